package dev.trawl.formats.output;

import dev.trawl.TrawlException;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.SelectionOutput;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prints the copies of inputs one after another. A line feed keeps two of their lines apart. */
public final class JoinedCopies implements SelectionOutput {
  private final Output out;
  private final Consumer<TrawlException> failures;
  private boolean inLine;
  private boolean lacksLineFeed;

  public JoinedCopies(Output out, Consumer<TrawlException> failures) {
    this.out = out;
    this.failures = failures;
  }

  @Override
  public void accept(TextRecord piece, boolean selected) {
    if (piece.start() == piece.end()) {
      return;
    }
    if (lacksLineFeed) {
      out.write('\n');
      lacksLineFeed = false;
    }
    out.write(piece.text(), piece.start(), piece.end() - piece.start());
    inLine = piece.text()[piece.end() - 1] != '\n';
  }

  @Override
  public void end(Input input, long replaced, @Nullable TrawlException failure) {
    lacksLineFeed = inLine;
    if (failure != null) {
      failures.accept(failure);
    }
  }

  @Override
  public void flush() {
    out.flush();
  }
}

package dev.trawl;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.sink.SelectionOutput;
import java.io.IOException;
import java.io.OutputStream;

/** Writes the selected lines or records, and a table's header, as they are. */
final class LineCopier implements SelectionOutput {
  private final OutputStream out;

  LineCopier(OutputStream out) {
    this.out = out;
  }

  @Override
  public boolean keepsStructure() {
    return true;
  }

  @Override
  public boolean isVerbatim() {
    return true;
  }

  @Override
  public void header(TextRecord header) {
    accept(header, false);
  }

  @Override
  public void accept(TextRecord line, boolean selected) {
    try {
      out.write(line.text(), line.start(), line.end() - line.start());
    } catch (IOException e) {
      throw Failures.of("output", e);
    }
  }
}

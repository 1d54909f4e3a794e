package dev.trawl.internal.sink;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.input.Input;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes the copies of inputs to an output, but holds them back until they are released. Records
 * that lack a field are copied as they are, so a misspelt field would otherwise let them all pass.
 */
final class HeldCopies extends OutputStream {
  private static final int STEP = 64 * Sizes.KIB;

  private final SelectionOutput output;
  private final long heapBytes;
  private final List<Copy> ended = new ArrayList<>();
  private Spool held;

  /** Null between inputs. */
  private @Nullable Input current;

  private long currentStart;
  private boolean passing;

  /** An input whose bytes are {@code [from, to)} of those that are held. */
  private record Copy(
      Input input, long from, long to, long replaced, @Nullable TrawlException failure) {}

  HeldCopies(SelectionOutput output, long heapBytes) {
    this.output = output;
    this.heapBytes = heapBytes;
    this.held = new Spool(heapBytes);
  }

  void begin(Input input) {
    current = input;
    currentStart = held.size();
    passing = false;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (passing) {
      pass(bytes, offset, length);
    } else {
      held.append(bytes, offset, length);
    }
  }

  /** What is still held of an input that has failed is dropped. */
  void end(Input input, long replaced, @Nullable TrawlException failure) {
    if (passing) {
      output.end(input, replaced, failure);
    } else {
      ended.add(
          new Copy(
              input,
              currentStart,
              failure == null ? held.size() : currentStart,
              replaced,
              failure));
    }
    current = null;
    passing = false;
  }

  /** Passes on all that is held, and from now on the rest of the current input. */
  void release() {
    if (passing) {
      return;
    }
    for (Copy copy : ended) {
      output.begin(copy.input());
      pass(copy.from(), copy.to());
      output.end(copy.input(), copy.replaced(), copy.failure());
    }
    ended.clear();
    if (current != null) {
      output.begin(current);
      pass(currentStart, held.size());
      passing = true;
    }
    held.close();
    held = new Spool(heapBytes);
  }

  /** Fails every input of which something is held. */
  void fail() {
    ended.replaceAll(
        copy ->
            copy.failure() != null || copy.from() == copy.to()
                ? copy
                : new Copy(
                    copy.input(),
                    0,
                    0,
                    0,
                    new TrawlException(
                        copy.input().name()
                            + ": not written, since a field is in none of the records that this search has read")));
  }

  @Override
  public void close() {
    held.close();
  }

  private void pass(long from, long to) {
    byte[] bytes = new byte[(int) Math.min(STEP, to - from)];
    for (long position = from; position < to; position += STEP) {
      int count = (int) Math.min(STEP, to - position);
      try {
        held.read(position, bytes, 0, count);
      } catch (IOException e) {
        throw Spool.failure(e);
      }
      pass(bytes, 0, count);
    }
  }

  private void pass(byte[] bytes, int offset, int length) {
    output.accept(
        new SelectionOutput.TextRecord(
            bytes, offset, offset + length, 0, 0, SelectionOutput.Highlights.NONE),
        true);
  }
}

package dev.trawl.formats.output;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.sink.OutputBuffer;
import java.io.IOException;
import java.io.OutputStream;

/** Buffered output of results, for one thread at a time. A failed write ends the run. */
public final class Output extends OutputBuffer {
  private static final int BUFFER_BYTES = 64 * Sizes.KIB;

  /** The JDK copies through a native buffer as large as the write, which should stay cached. */
  private static final int LARGEST_WRITE = 256 * Sizes.KIB;

  private final OutputStream target;
  private final String name;

  /** The reader closed the pipe, as {@code head} does. This is not an error. */
  public static final class Closed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Closed(IOException cause) {
      super(cause);
    }
  }

  public Output(OutputStream target) {
    this(target, "standard output");
  }

  Output(OutputStream target, String name) {
    super(BUFFER_BYTES);
    this.name = name;
    this.target = target;
  }

  @Override
  public void flush() {
    drain();
  }

  @Override
  protected void drain() {
    int count = size;
    size = 0;
    send(buffer, 0, count);
  }

  /** A long piece is not copied into the buffer. */
  @Override
  protected void overflow(byte[] bytes, int offset, int length) {
    if (length < BUFFER_BYTES / 4) {
      super.overflow(bytes, offset, length);
    } else {
      drain();
      send(bytes, offset, length);
    }
  }

  private void send(byte[] bytes, int offset, int length) {
    try {
      for (int done = 0, count; done < length; done += count) {
        count = Math.min(LARGEST_WRITE, length - done);
        target.write(bytes, offset + done, count);
      }
    } catch (IOException e) {
      // Java gives no error number. Windows says that "the pipe is being closed".
      if (Failures.cause(e).contains("pipe")) {
        throw new Closed(e);
      }
      throw Failures.of(name, e);
    }
  }
}

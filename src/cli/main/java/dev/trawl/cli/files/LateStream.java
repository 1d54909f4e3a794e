package dev.trawl.cli.files;

import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A pipe or device that is opened at its first read. Opening a FIFO waits for its writer, which
 * must not hold up the results of earlier files.
 */
final class LateStream extends BulkStream {
  private final Path path;
  private final Runnable onOpen;
  private @Nullable InputStream stream;

  LateStream(Path path, Runnable onOpen) {
    this.path = path;
    this.onOpen = onOpen;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (stream == null) {
      stream = Content.of(path).stream();
      onOpen.run();
    }
    return stream.read(into, offset, length);
  }

  @Override
  public void close() throws IOException {
    if (stream != null) {
      stream.close();
    }
  }
}

package dev.trawl.formats;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.trawl.internal.base.BulkStream;
import java.io.IOException;
import java.io.InputStream;

/** All the zstd frames up to the end of the source, since the library reads ahead. */
final class ZstdMember implements Member {
  /**
   * What {@code zstd --long=31} needs. The window is off the heap, and only touched as it fills.
   */
  private static final int LARGEST_WINDOW_BITS = 31;

  private final ZstdInputStreamNoFinalizer frames;

  ZstdMember(Lookahead source) throws IOException {
    InputStream leftOpen =
        new BulkStream() {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return source.read(into, offset, length);
          }
        };
    frames = new ZstdInputStreamNoFinalizer(leftOpen).setLongMax(LARGEST_WINDOW_BITS);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return frames.read(into, offset, length);
  }

  @Override
  public void close() throws IOException {
    frames.close();
  }
}

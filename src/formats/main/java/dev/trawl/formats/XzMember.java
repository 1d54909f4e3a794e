package dev.trawl.formats;

import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.SingleXZInputStream;

/** One xz stream. */
final class XzMember implements Member {
  private final SingleXZInputStream stream;

  XzMember(Lookahead source) throws IOException {
    // A header can ask for a dictionary of gigabytes.
    long limit = Math.min(Runtime.getRuntime().maxMemory() / 3, Sizes.GIB) / Sizes.KIB;
    // The cache spares each of many small files a new dictionary of 8 MiB or more.
    stream = new SingleXZInputStream(source, (int) limit, BasicArrayCache.getInstance());
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      // A read that reaches the end of a chunk can wait or fail with decoded bytes in hand.
      return stream.read(into, offset, Math.max(1, Math.min(length, stream.available() - 1)));
    } catch (MemoryLimitException e) {
      throw new Refusal(
          "the xz data needs "
              + Sizes.describe((long) e.getMemoryNeeded() * Sizes.KIB)
              + " of memory; raise --memory, or pipe it through 'xz -dc'");
    }
  }

  @Override
  public void close() throws IOException {
    stream.close(false);
  }
}

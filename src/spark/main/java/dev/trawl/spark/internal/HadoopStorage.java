package dev.trawl.spark.internal;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Storage;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * A Hadoop file, read as one forward stream where possible. Batches overlap a little, and on an
 * object store each step back would be a new request, so the latest bytes are kept.
 */
final class HadoopStorage implements Storage {
  private static final int PAGE = 256 * Sizes.KIB;
  private static final int PAGES_KEPT = 16;

  private final FSDataInputStream stream;
  private final long size;
  private final byte[][] pages = new byte[PAGES_KEPT][0];
  private final long[] pageStarts = new long[PAGES_KEPT];

  HadoopStorage(FSDataInputStream stream, long size) {
    this.stream = stream;
    this.size = size;
    Arrays.fill(pageStarts, -1);
  }

  @Override
  public synchronized void read(long position, byte[] into, int offset, int length)
      throws IOException {
    for (int done = 0; done < length; ) {
      int at = (int) ((position + done) % PAGE);
      int count = Math.min(length - done, PAGE - at);
      System.arraycopy(pageAt(position + done - at), at, into, offset + done, count);
      done += count;
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private byte[] pageAt(long start) throws IOException {
    int slot = (int) (start / PAGE % PAGES_KEPT);
    if (pageStarts[slot] != start) {
      int length = (int) Math.min(PAGE, size - start);
      pageStarts[slot] = -1;
      pages[slot] = pages[slot].length < length ? new byte[length] : pages[slot];
      if (stream.getPos() != start) {
        stream.seek(start);
      }
      stream.readFully(pages[slot], 0, length);
      pageStarts[slot] = start;
    }
    return pages[slot];
  }
}

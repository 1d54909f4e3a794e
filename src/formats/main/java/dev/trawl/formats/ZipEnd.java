package dev.trawl.formats;

import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.util.Arrays;

/** Reports data that ends like a zip but does not start like one, so its members are not read. */
final class ZipEnd implements Content.Observer {
  private static final int RECORD_BYTES = 22;

  /** The end record, and a comment of usual length. */
  private static final int TAIL_BYTES = 512;

  private final UndecodedListener listener;
  private final byte[] tail = new byte[TAIL_BYTES];

  ZipEnd(UndecodedListener listener) {
    this.listener = listener;
  }

  void inspect(Content.Seekable file) throws IOException {
    int count = (int) Math.min(file.size(), TAIL_BYTES);
    file.storage().read(file.origin() + file.size() - count, tail, TAIL_BYTES - count, count);
    ended();
  }

  @Override
  public void saw(byte[] bytes, int offset, int length) {
    int fresh = Math.min(length, TAIL_BYTES);
    System.arraycopy(tail, fresh, tail, 0, TAIL_BYTES - fresh);
    System.arraycopy(bytes, offset + length - fresh, tail, TAIL_BYTES - fresh, fresh);
  }

  @Override
  public void ended() throws IOException {
    for (int at = tail.length - RECORD_BYTES; at >= 0; at--) {
      if (tail[at + 2] == 5
          && tail[at + 3] == 6
          && tail[at] == 'P'
          && tail[at + 1] == 'K'
          && at + RECORD_BYTES + ((tail[at + 21] & 0xff) << 8 | (tail[at + 20] & 0xff))
              == tail.length) {
        boolean split = tail[at + 4] != 0 || tail[at + 5] != 0;
        // The end may be read again, and is reported once.
        Arrays.fill(tail, (byte) 0);
        listener.undecoded(
            (split
                    ? "a part of a split zip is not decoded: join the parts with zip -s 0"
                    : "a self-extracting zip, or one after other data, is not decoded: pipe it through unzip -p")
                + " (--raw takes its bytes as they are)");
        return;
      }
    }
  }
}

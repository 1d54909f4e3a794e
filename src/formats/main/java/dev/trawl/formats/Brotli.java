package dev.trawl.formats;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.brotli.dec.BrotliInputStream;

/** Brotli, whose library only decodes. Only a run that uses this class loads it. */
public final class Brotli {
  private static final int BLOCK_BYTES = 1 << 16;

  /** In a meta-block's header, the length follows three bits, and this flag follows the length. */
  private static final int UNCOMPRESSED = 1 << 19;

  private static final int EMPTY_LAST_BLOCK = 3;

  private Brotli() {}

  public static InputStream open(InputStream in) throws IOException {
    return new BrotliInputStream(in);
  }

  /** A stream of uncompressed meta-blocks, as in section 9.2 of RFC 7932. */
  public static byte[] store(byte[] bytes) {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    // The stream starts with a zero bit, which chooses the smallest header for the window's size.
    int shift = 1;
    for (int from = 0; from < bytes.length; from += BLOCK_BYTES, shift = 0) {
      int length = Math.min(BLOCK_BYTES, bytes.length - from);
      int header = ((length - 1) << 3 | UNCOMPRESSED) << shift;
      stored.writeBytes(new byte[] {(byte) header, (byte) (header >> 8), (byte) (header >> 16)});
      stored.write(bytes, from, length);
    }
    stored.write(EMPTY_LAST_BLOCK << shift);
    return stored.toByteArray();
  }
}

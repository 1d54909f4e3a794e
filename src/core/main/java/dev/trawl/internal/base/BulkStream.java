package dev.trawl.internal.base;

import java.io.IOException;
import java.io.InputStream;

/** A stream that implements only the bulk read. */
public abstract class BulkStream extends InputStream {
  protected BulkStream() {}

  @Override
  public abstract int read(byte[] into, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }
}

package dev.trawl.formats;

import java.io.IOException;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Decodes one gzip member (RFC 1952). The JDK's stream is not used because it treats a pause in a
 * pipe, or a damaged second header, as the end of the file.
 */
final class GzipDecoder implements Decoder {
  private static final int HAS_HEADER_CHECK = 2;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;
  private static final int RESERVED = 0xe0;

  private final Lookahead source;
  private final Inflater inflater;
  private final CRC32 crc = new CRC32();
  private boolean damaged;

  GzipDecoder(Lookahead source) throws IOException {
    this.source = source;
    skipHeader(source);
    this.inflater = new Inflater(true);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (damaged) {
      throw damage();
    }
    if (inflater.finished()) {
      if (source.readNumber(4) != crc.getValue()
          || source.readNumber(4) != (inflater.getBytesWritten() & 0xffffffffL)) {
        throw damage();
      }
      return -1;
    }
    long read = inflater.getBytesRead();
    long written = inflater.getBytesWritten();
    inflater.setInput(source.array(), source.position(), source.buffered());
    try {
      inflater.inflate(into, offset, length);
    } catch (DataFormatException e) {
      damaged = true;
    }
    source.consume((int) (inflater.getBytesRead() - read));
    int count = (int) (inflater.getBytesWritten() - written);
    crc.update(into, offset, count);
    if (count == 0 && !damaged && !inflater.finished()) {
      source.require(source.buffered() + 1);
    }
    return count;
  }

  @Override
  public void close() {
    inflater.end();
  }

  /** The CRC of the bytes that have been read. */
  long checksum() {
    return crc.getValue();
  }

  static FormatException damage() {
    return new FormatException("the gzip data is damaged");
  }

  static void skipHeader(Lookahead source) throws IOException {
    int flags = (int) (source.readNumber(4) >>> 24);
    if ((flags & RESERVED) != 0) {
      throw damage();
    }
    source.discard(6);
    if ((flags & HAS_EXTRA) != 0) {
      source.discard(source.readNumber(2));
    }
    for (int texts = Integer.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
      texts -= source.readNumber(1) == 0 ? 1 : 0;
    }
    if ((flags & HAS_HEADER_CHECK) != 0) {
      source.discard(2);
    }
  }
}

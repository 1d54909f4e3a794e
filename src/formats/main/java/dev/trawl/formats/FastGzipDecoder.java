package dev.trawl.formats;

import dev.trawl.internal.kernel.FastInflater;
import dev.trawl.internal.kernel.FastInflater.Status;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.CRC32;

/** Decodes one gzip member with a {@link FastInflater}. */
final class FastGzipDecoder implements Decoder {
  private final Lookahead source;
  private final FastInflater inflater;
  private final CRC32 crc = new CRC32();
  private long written;
  private Status status = Status.UNFINISHED;

  FastGzipDecoder(Lookahead source, FastInflater inflater) throws IOException {
    this.source = source;
    this.inflater = inflater;
    GzipDecoder.skipHeader(source);
    inflater.reset();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (status == Status.FINISHED) {
      GzipDecoder.checkTrailer(source, crc, written);
      return -1;
    }
    int from = source.position();
    status = inflater.inflate(source.array(), from, from + source.buffered(), into, offset, length);
    if (status == Status.DAMAGED) {
      throw GzipDecoder.damage();
    }
    source.consume(inflater.taken());
    int count = inflater.written();
    if (count == 0 && status == Status.UNFINISHED && !source.has(1)) {
      throw new EOFException();
    }
    crc.update(into, offset, count);
    written += count;
    return count;
  }
}

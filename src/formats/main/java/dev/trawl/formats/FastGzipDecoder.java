package dev.trawl.formats;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.FastInflater;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one gzip member with a {@link FastInflater}. If anything is wrong with a member of a
 * file, zlib decodes it again from its start and goes on from where this stopped. A cut or damaged
 * file thus gives zlib's bytes and zlib's error. A pipe cannot be read again, so it may lose the
 * last few symbols before the fault.
 */
final class FastGzipDecoder implements Decoder {
  private static final int TRAILER = 8;
  private static final int SKIP_BUFFER = 256 * Sizes.KIB;

  private final Lookahead source;
  private final FastInflater inflater;
  private final long start;
  private final CRC32 crc = new CRC32();
  private long written;
  private int status = FastInflater.UNFINISHED;

  private @Nullable GzipDecoder zlib;

  /** The inflater has taken the source's first bytes. They stay, as they may be the trailer's. */
  private int taken;

  FastGzipDecoder(Lookahead source, FastInflater inflater) throws IOException {
    this.source = source;
    this.inflater = inflater;
    this.start = source.offset();
    GzipDecoder.skipHeader(source);
    inflater.reset();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (zlib != null) {
      return zlib.read(into, offset, length);
    }
    if (status != FastInflater.UNFINISHED) {
      return checkTrailer();
    }
    int from = source.position() + taken;
    int to = source.position() + source.buffered();
    status = inflater.inflate(source.array(), from, to, into, offset, length);
    if (status == FastInflater.DAMAGED) {
      // The next call reports the damage of a pipe.
      return source.canRewind() ? changeToZlib() : inflater.written();
    }
    taken += inflater.taken();
    int passed = Math.max(0, taken - FastInflater.MOST_UNUSED);
    source.consume(passed);
    taken -= passed;
    int count = inflater.written();
    if (count == 0 && status == FastInflater.UNFINISHED && !hasMoreFor(inflater.taken())) {
      return fail(source.buffered() == taken);
    }
    crc.update(into, offset, count);
    written += count;
    return count;
  }

  @Override
  public void close() {
    if (zlib != null) {
      zlib.close();
    }
  }

  /** Whether a call that took these bytes and wrote none can be followed by one that does more. */
  private boolean hasMoreFor(int justTaken) {
    return source.buffered() == taken ? source.has(taken + 1) : justTaken > 0;
  }

  private int checkTrailer() throws IOException {
    if (status == FastInflater.DAMAGED || status > taken) {
      return fail(false);
    }
    source.consume(taken - status);
    if (!source.has(TRAILER)) {
      return fail(true);
    }
    return source.readNumber(4) == crc.getValue() && source.readNumber(4) == (written & 0xffffffffL)
        ? -1
        : fail(false);
  }

  private int fail(boolean cut) throws IOException {
    if (source.canRewind()) {
      return changeToZlib();
    }
    throw cut ? new EOFException() : GzipDecoder.damage();
  }

  /** Has zlib pass over the bytes that were returned, which it must agree with. */
  private int changeToZlib() throws IOException {
    source.rewind(start);
    GzipDecoder again = new GzipDecoder(source);
    zlib = again;
    byte[] skipped = new byte[SKIP_BUFFER];
    for (long left = written; left > 0; ) {
      int count = again.read(skipped, 0, (int) Math.min(left, skipped.length));
      if (count < 0) {
        throw GzipDecoder.damage();
      }
      left -= count;
    }
    if (again.checksum() != crc.getValue()) {
      throw GzipDecoder.damage();
    }
    return 0;
  }
}

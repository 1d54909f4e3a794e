package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.MemoryLimitException;

/** One lzma stream, the format that came before xz. */
final class LzmaDecoder implements Decoder {
  /** No decoded byte takes more stored bytes than this. */
  private static final int MOST_PER_BYTE = 20;

  private static final int TRIAL_BYTES = 64;
  private static final int TRIAL_DICTIONARY = 64 * Sizes.KIB;

  private final Lookahead source;
  private final LZMAInputStream stream;
  private @Nullable IOException failure;

  LzmaDecoder(Lookahead source, int depth) throws IOException {
    this.source = source;
    try {
      stream =
          new LZMAInputStream(source, XzDecoder.memoryLimit(depth), BasicArrayCache.getInstance());
    } catch (MemoryLimitException e) {
      throw XzDecoder.tooLarge(Compression.LZMA, (long) e.getMemoryNeeded() * Sizes.KIB);
    }
    // Some writers give both the size and an end mark.
    stream.enableRelaxedEndCondition();
  }

  /** Whether the first bytes of {@code source} decode. It consumes none. */
  static boolean startDecodes(Lookahead source) {
    int length = source.has(TRIAL_BYTES) ? TRIAL_BYTES : source.buffered();
    byte[] head = Arrays.copyOfRange(source.array(), source.position(), source.position() + length);
    ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).putInt(1, TRIAL_DICTIONARY);
    try (LZMAInputStream trial = new LZMAInputStream(new Lookahead(head))) {
      trial.enableRelaxedEndCondition();
      trial.readNBytes(TRIAL_DICTIONARY);
      return true;
    } catch (IOException e) {
      return e instanceof EOFException && length > 2 * LzmaHeader.BYTES;
    }
  }

  /**
   * The library's read can block or fail before it returns bytes that it has decoded, so this asks
   * only for as many as the buffered input is certain to produce.
   */
  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    int count = 0;
    try {
      do {
        int sure = Math.max(1, source.buffered() / MOST_PER_BYTE);
        int step = stream.read(into, offset + count, Math.min(length - count, sure));
        if (step < 0) {
          return count > 0 ? count : -1;
        }
        count += step;
      } while (count < length && source.buffered() >= MOST_PER_BYTE);
    } catch (IOException e) {
      failure = e;
    }
    return count;
  }
}

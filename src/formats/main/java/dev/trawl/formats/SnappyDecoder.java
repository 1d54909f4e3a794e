package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import org.xerial.snappy.Snappy;

/** The chunks of framed snappy, which has no end mark. */
final class SnappyDecoder extends BlockDecoder {
  static final int COMPRESSED = 0;
  static final int UNCOMPRESSED = 1;
  private static final int FIRST_SKIPPABLE = 0x80;
  private static final int IDENTIFIER = 0xff;
  private static final int IDENTIFIER_BYTES = 10;
  private static final int CHECKSUM_BYTES = 4;
  private static final int CHECKSUM_MASK = 0xa282ead8;
  static final int LARGEST_BLOCK = 64 * Sizes.KIB;

  /** A chunk is held both stored and decoded. */
  static final int BLOCK_BYTES = 4 * LARGEST_BLOCK;

  SnappyDecoder(Lookahead source, boolean live, Parallelism parallelism) throws IOException {
    super(source, Compression.SNAPPY, live, parallelism, BLOCK_BYTES);
    SnappyLibrary.load();
    source.discard(IDENTIFIER_BYTES);
  }

  @Override
  boolean readBlock(Job job) throws IOException {
    int type = source.peek(0);
    if (type >= FIRST_SKIPPABLE && type != IDENTIFIER && source.compression() == null) {
      source.discard(source.readNumber(4) >> 8);
      return true;
    }
    if (type != COMPRESSED && type != UNCOMPRESSED) {
      return false;
    }
    source.require(4);
    int length = (int) source.peekNumber(1, 3);
    if (type == COMPRESSED && length == 0) {
      // These zeros are padding.
      return false;
    }
    check(length >= CHECKSUM_BYTES && length <= 2 * LARGEST_BLOCK, "wrong chunk size");
    job.take(4 + length, Math.max(length, LARGEST_BLOCK));
    return true;
  }

  @Override
  void decode(Job job) throws IOException {
    byte[] stored = job.stored;
    for (int start = 0, end; start < job.storedLength; start = end) {
      int from = start + 4 + CHECKSUM_BYTES;
      end = start + 4 + (Bytes.intAt(stored, start) >>> 8);
      int at = job.decodedLength;
      int size = end - from;
      if (stored[start] == UNCOMPRESSED) {
        System.arraycopy(stored, from, job.decoded, at, size);
      } else {
        // The library writes as many bytes as the chunk declares, whatever the array holds.
        int declared = Snappy.uncompressedLength(stored, from, size);
        check(declared >= 0 && declared <= LARGEST_BLOCK, "a block is too large");
        size = Snappy.uncompress(stored, from, size, job.decoded, at);
      }
      check(checksum(job.decoded, at, size) == Bytes.intAt(stored, start + 4), "wrong checksum");
      job.decodedLength += size;
    }
  }

  static int checksum(byte[] bytes, int offset, int length) {
    return Integer.rotateRight(Bytes.checksum(bytes, offset, length), 15) + CHECKSUM_MASK;
  }
}

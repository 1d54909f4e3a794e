package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.Lz4Codec;
import java.io.IOException;

/** What {@code lz4 -l} writes: blocks with no checksum and no end mark. */
final class LegacyLz4Decoder extends BlockDecoder {
  static final int LARGEST_BLOCK = 8 * Sizes.MIB;
  private static final int LARGEST_STORED = LARGEST_BLOCK + LARGEST_BLOCK / 255 + 16;

  private final Lz4Codec codec = JavaLz4Codec.orLinked();

  LegacyLz4Decoder(Lookahead source, boolean live, Parallelism parallelism) throws IOException {
    super(source, Compression.LEGACY_LZ4, live, parallelism, LARGEST_STORED + LARGEST_BLOCK);
    source.discard(4);
  }

  /** As in lz4 itself, a number too large for a block's size ends the frame. */
  @Override
  boolean readBlock(Job job) throws IOException {
    if (!source.has(1)) {
      return false;
    }
    source.require(4);
    int storedSize = Bytes.intAt(source.array(), source.position());
    if (storedSize <= 0 || storedSize > LARGEST_STORED) {
      return false;
    }
    job.take(4 + storedSize, Lz4Decoder.room(storedSize, LARGEST_BLOCK));
    return true;
  }

  @Override
  void decode(Job job) throws IOException {
    for (int start = 0, end; start < job.storedLength; start = end) {
      int size = Bytes.intAt(job.stored, start);
      int room = Lz4Decoder.room(size, LARGEST_BLOCK);
      end = start + 4 + size;
      job.decodedLength +=
          codec.decompress(job.stored, start + 4, end, job.decoded, job.decodedLength, room);
    }
  }
}

package dev.trawl.formats;

import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.util.function.Predicate;

/**
 * The stored bytes of consecutive zstd frames (RFC 8878). It detects truncation, which the library
 * misses when one read gives it both the end of a frame and the start of the next. Closing this
 * leaves the source open.
 */
final class ZstdFrames extends BulkStream {
  private static final int BLOCK_HEADER = 3;
  private static final int REPEATED_BYTE_BLOCK = 1;
  private static final int COMPRESSED_BLOCK = 2;
  private static final int LARGEST_BLOCK = 128 * Sizes.KIB;

  private final Lookahead source;
  private final Predicate<MemberSize> goesOn;
  private boolean inFrame;
  private int checksumBytes;
  private long contentBytes;
  private long storedBytes;
  private long blockBytes;

  /** What remains of the current frame header or block. */
  private int left;

  /**
   * Where a frame follows another, the bytes end unless {@code goesOn} accepts the first's size.
   */
  ZstdFrames(Lookahead source, Predicate<MemberSize> goesOn) {
    this.source = source;
    this.goesOn = goesOn;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (left == 0) {
      if (inFrame) {
        left = startBlock();
      } else if (hasFrame() && (storedBytes == 0 || goesOn.test(size()))) {
        left = startFrame();
      } else {
        return -1;
      }
    }
    source.require(1);
    int count = source.read(into, offset, Math.min(length, left));
    left -= count;
    storedBytes += count;
    return count;
  }

  boolean isBetweenFrames() {
    return left == 0 && !inFrame;
  }

  /** That of the latest frame, as far as it has been read. */
  MemberSize size() {
    return new MemberSize(storedBytes, Math.min(blockBytes, contentBytes));
  }

  private boolean hasFrame() throws IOException {
    SkippableFrame.skip(source);
    return source.compression() == Compression.ZSTD;
  }

  private int startFrame() throws IOException {
    source.require(ZstdHeader.FLAGS + 1);
    checksumBytes = ZstdHeader.checksumBytes(source);
    contentBytes = ZstdHeader.contentBytes(source);
    storedBytes = 0;
    blockBytes = 0;
    inFrame = true;
    return ZstdHeader.length(source);
  }

  private int startBlock() throws IOException {
    source.require(BLOCK_HEADER);
    int header = (int) source.peekNumber(0, BLOCK_HEADER);
    int type = (header >> 1) & 3;
    int stored = type == REPEATED_BYTE_BLOCK ? 1 : header >> 3;
    blockBytes += type == COMPRESSED_BLOCK ? LARGEST_BLOCK : header >> 3;
    inFrame = (header & 1) == 0;
    return BLOCK_HEADER + stored + (inFrame ? 0 : checksumBytes);
  }
}

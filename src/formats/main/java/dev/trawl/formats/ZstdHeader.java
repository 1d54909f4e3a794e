package dev.trawl.formats;

/** The header of the zstd frame that starts at a source's next byte (RFC 8878, 3.1.1.1). */
final class ZstdHeader {
  static final int FLAGS = 4;

  private static final int SINGLE_SEGMENT = 0x20;
  private static final int HAS_CHECKSUM = 4;

  private ZstdHeader() {}

  static int length(Lookahead source) {
    int flags = source.peek(FLAGS);
    int dictionaryIdBytes = (1 << (flags & 3)) >> 1;
    return FLAGS + 1 + (isSingleSegment(flags) ? 0 : 1) + dictionaryIdBytes + sizeBytes(flags);
  }

  static int checksumBytes(Lookahead source) {
    return (source.peek(FLAGS) & HAS_CHECKSUM) == 0 ? 0 : 4;
  }

  /** The size of the frame's content, or {@link Long#MAX_VALUE} if it is huge or not given. */
  static long contentBytes(Lookahead source) {
    int bytes = sizeBytes(source.peek(FLAGS));
    if (bytes == 0 || bytes == Long.BYTES) {
      return Long.MAX_VALUE;
    }
    return source.peekNumber(length(source) - bytes, bytes) + (bytes == 2 ? 256 : 0);
  }

  /** How much of the content a decoder must hold. */
  static long windowBytes(Lookahead source) {
    long window = 1L << 31;
    if (!isSingleSegment(source.peek(FLAGS))) {
      int code = Math.max(0, source.peek(FLAGS + 1));
      window = (8L + (code & 7)) << (7 + (code >> 3));
    }
    return Math.min(window, contentBytes(source));
  }

  private static boolean isSingleSegment(int flags) {
    return (flags & SINGLE_SEGMENT) != 0;
  }

  private static int sizeBytes(int flags) {
    int code = (flags >> 6) & 3;
    return code > 0 ? 1 << code : isSingleSegment(flags) ? 1 : 0;
  }
}

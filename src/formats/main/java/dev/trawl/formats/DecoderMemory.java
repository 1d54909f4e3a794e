package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;

/**
 * Estimates from a file's first bytes how much memory its decoders take, without loading a codec.
 * Later members and inner layers may take more, and parallel decoding has a share of its own.
 */
final class DecoderMemory {
  /** The buffers of any file, with a small window such as gzip's. */
  private static final long BUFFERS = Sizes.MIB;

  /** For formats with blocks of up to 8 MiB, and where the header does not tell. */
  private static final long UNKNOWN = 16 * Sizes.MIB;

  private static final int LARGEST_XZ_DICTIONARY_CODE = 40;

  private DecoderMemory() {}

  static long of(Lookahead head) {
    Compression format = head.compression();
    if (format == null) {
      return ZipArchive.startsAt(head) ? UNKNOWN : BUFFERS;
    }
    return BUFFERS
        + switch (format) {
          case GZIP -> Bgzf.startsAt(head) ? BlockDecoder.jobBytes(BgzfDecoder.BLOCK_BYTES) : 0;
          case SNAPPY -> BlockDecoder.jobBytes(SnappyDecoder.BLOCK_BYTES);
          case ZSTD -> Compression.isSkippableFrame(head) ? UNKNOWN : ZstdHeader.windowBytes(head);
          case XZ -> xzDictionary(head);
          case LZMA -> head.peekNumber(1, 4);
          case BZIP2 -> 5 * Sizes.MIB;
          case LZ4, LEGACY_LZ4 -> UNKNOWN;
        };
  }

  /** A block's header ends with the dictionary's code, zeros for padding, and four bytes of CRC. */
  private static long xzDictionary(Lookahead head) {
    int at = XzBlocks.STREAM_HEADER + 4 * head.peek(XzBlocks.STREAM_HEADER) - 1;
    while (at > XzBlocks.STREAM_HEADER && head.peek(at) == 0) {
      at--;
    }
    int code = head.peek(at);
    return code < 0 || code > LARGEST_XZ_DICTIONARY_CODE
        ? UNKNOWN
        : (2L + code % 2) << (code / 2 + 11);
  }
}

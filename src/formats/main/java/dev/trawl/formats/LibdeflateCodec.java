package dev.trawl.formats;

import com.fulcrumgenomics.jlibdeflate.DecompressionResult;
import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;

/** libdeflate, which is much quicker than zlib but is not built for every platform. */
final class LibdeflateCodec implements BlockCodec {
  private LibdeflateCodec() {}

  /** A separate class, because the outer class cannot be linked without the library's jar. */
  static final class Loader {
    static final BlockCodec OR_FALLBACK = load();

    private Loader() {}

    private static BlockCodec load() {
      try {
        new LibdeflateDecompressor().close();
        return new LibdeflateCodec();
      } catch (LinkageError unavailable) {
        return JDK;
      }
    }
  }

  @Override
  public boolean inflate(byte[] stored, int from, int to, byte[] into, int at, int size) {
    try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
      DecompressionResult result =
          decompressor.deflateDecompressEx(stored, from, to - from, into, at, size);
      return result.inputBytesConsumed() == to - from && result.outputBytesProduced() == size;
    } catch (LibdeflateException e) {
      return false;
    }
  }

  @Override
  public int deflate(byte[] plain, int from, int to, byte[] into, int at, int room) {
    try (LibdeflateCompressor compressor = new LibdeflateCompressor(LEVEL)) {
      return compressor.deflateCompress(plain, from, to - from, into, at, room);
    }
  }
}

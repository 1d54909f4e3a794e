package dev.trawl.formats;

import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Raw DEFLATE on whole blocks, for any number of threads. */
sealed interface BlockCodec permits BlockCodec.Jdk, LibdeflateCodec {
  BlockCodec JDK = new Jdk();

  /** On sequencing reads, higher levels take several times as long to save a few per cent. */
  int LEVEL = 4;

  /** By this many blocks, libdeflate would have saved the time that it takes to load. */
  int BLOCKS_BEFORE_LIBDEFLATE = 256;

  /** The codec to use once {@code blocks} blocks of a file have been processed. */
  static BlockCodec after(long blocks) {
    return blocks < BLOCKS_BEFORE_LIBDEFLATE ? JDK : LibdeflateCodec.Loader.OR_FALLBACK;
  }

  /** Whether {@code [from, to)} inflates to exactly {@code size} bytes, which go to {@code at}. */
  boolean inflate(byte[] stored, int from, int to, byte[] into, int at, int size);

  /**
   * Deflates {@code [from, to)} into the {@code room} bytes at {@code at}, and returns the size.
   */
  int deflate(byte[] plain, int from, int to, byte[] into, int at, int room);

  /** The zlib that every JDK has. */
  final class Jdk implements BlockCodec {
    @Override
    public boolean inflate(byte[] stored, int from, int to, byte[] into, int at, int size) {
      Inflater inflater = new Inflater(true);
      try {
        inflater.setInput(stored, from, to - from);
        return inflater.inflate(into, at, size) == size
            && inflater.finished()
            && inflater.getRemaining() == 0;
      } catch (DataFormatException e) {
        return false;
      } finally {
        inflater.end();
      }
    }

    @Override
    public int deflate(byte[] plain, int from, int to, byte[] into, int at, int room) {
      Deflater deflater = new Deflater(LEVEL, true);
      try {
        deflater.setInput(plain, from, to - from);
        deflater.finish();
        return deflater.deflate(into, at, room);
      } finally {
        deflater.end();
      }
    }
  }
}

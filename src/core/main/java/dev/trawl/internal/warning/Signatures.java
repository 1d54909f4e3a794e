package dev.trawl.internal.warning;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Tells from an input's first bytes that it should have been decoded before the search. */
final class Signatures {
  /** Gzip, zstd, xz and lz4. */
  private static final byte[][] COMPRESSED =
      parse("1f8b08", "28b52ffd", "fd377a585a00", "04224d18");

  /** Bzip2 has "BZh" and a level, which could be text, and then this. */
  private static final byte[][] BZIP2_BLOCK = parse("314159265359");

  /** UTF-32LE starts with the mark of UTF-16LE. */
  private static final byte[][] WIDE = parse("fffe", "feff", "0000feff");

  private Signatures() {}

  static @Nullable Cause causeAt(byte[] text, int from, int to) {
    if (startsWithAny(COMPRESSED, text, from, to)
        || startsWithAny(BZIP2_BLOCK, text, from + 4, to)) {
      return Cause.COMPRESSED_TEXT;
    }
    return startsWithAny(WIDE, text, from, to) ? Cause.MARKED_TEXT : null;
  }

  private static boolean startsWithAny(byte[][] signatures, byte[] text, int from, int to) {
    for (byte[] signature : signatures) {
      int length = signature.length;
      if (to - from >= length && Arrays.equals(signature, 0, length, text, from, from + length)) {
        return true;
      }
    }
    return false;
  }

  private static byte[][] parse(String... hex) {
    byte[][] signatures = new byte[hex.length][];
    for (int i = 0; i < hex.length; i++) {
      signatures[i] = HexFormat.of().parseHex(hex[i]);
    }
    return signatures;
  }
}

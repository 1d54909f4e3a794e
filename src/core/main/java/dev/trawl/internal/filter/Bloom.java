package dev.trawl.internal.filter;

/**
 * A Bloom filter in which a hash sets four bits of one word, so that a probe is one load. A gate
 * rotates those bits by a rotation number, and one probe then tests all 64 rotations.
 *
 * <p>Example: with a stride of 3, the window "abcdefgh" adds the grams "abcdef", "bcdefg" and
 * "cdefgh" in rotations 0, 1 and 2. If the hash of "bcdefg" selects bits 3, 10, 20 and 63, rotation
 * 1 sets bits 4, 11, 21 and 0. In the text "xxabcdefgh", the probe at position 3 reads "bcdefg".
 * {@link #rotations} rotates the word right by 3, 10, 20 and 63, and only bit 1 is set in all four
 * results. Rotation 1 has offset 1, so the window to test starts at position 2.
 */
public final class Bloom {
  private static final int BITS_SET = 4;

  private Bloom() {}

  public static int slot(long hash, int words) {
    return (int) (((hash >>> 32) * words) >>> 32);
  }

  public static long bits(long hash) {
    int low = (int) hash;
    return 1L << (low >>> 8) | 1L << (low >>> 14) | 1L << (low >>> 20) | 1L << (low >>> 26);
  }

  /** Bit {@code i} is set if the hash may have been added in rotation {@code i}. */
  static long rotations(long word, long hash) {
    int low = (int) hash;
    return Long.rotateRight(word, low >>> 8)
        & Long.rotateRight(word, low >>> 14)
        & Long.rotateRight(word, low >>> 20)
        & Long.rotateRight(word, low >>> 26);
  }

  public static boolean contains(long[] words, long hash) {
    return (bits(hash) & ~words[slot(hash, words.length)]) == 0;
  }

  /**
   * The chance that an absent key passes in one rotation, with this many distinct keys to a word.
   */
  public static double falsePositiveRate(double keysPerWord) {
    if (keysPerWord > 100) {
      return 1;
    }
    // Words differ in load, by a Poisson law, and the fullest ones cause most false positives.
    double rate = 0;
    double chanceOfLoad = Math.exp(-keysPerWord);
    double bitMissed = Math.pow(63.0 / 64, BITS_SET);
    double bitClear = 1;
    for (int load = 1; load < 12 + 3 * keysPerWord; load++) {
      chanceOfLoad *= keysPerWord / load;
      bitClear *= bitMissed;
      double fill = 1 - bitClear;
      rate += chanceOfLoad * fill * fill * fill * fill;
    }
    return rate;
  }
}

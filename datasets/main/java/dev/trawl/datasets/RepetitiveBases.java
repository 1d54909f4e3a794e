package dev.trawl.datasets;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Makes bases with about the repeats of a human genome. Of all bases, a tenth are copies of one
 * short element, a sixth of one long element and a fifth of 500 older ones. Satellites,
 * microsatellites and duplications take another 8%. Elements are in lower case, as in a soft-masked
 * assembly.
 */
final class RepetitiveBases {
  private static final byte[] LETTERS = {'A', 'C', 'T', 'G'};
  private static final int LOWER_CASE = 0x20;

  private final SplittableRandom random;
  private final byte[] shortElement;
  private final byte[] longElement;
  private final byte[][] oldElements = new byte[500][];
  private final byte[] monomer;

  RepetitiveBases(SplittableRandom random) {
    this.random = random;
    shortElement = element(300);
    longElement = element(6000);
    Arrays.setAll(oldElements, family -> element(random.nextInt(200, 1400)));
    monomer = element(171);
  }

  /** Fills {@code [0, count)} with unique bases and repeats in turn. */
  void fill(byte[] bases, int count) {
    for (int at = 0; at < count; ) {
      int end = Math.min(count, at + random.nextInt(1, 800));
      fillUniformly(random, bases, at, end);
      byte[] repeat = repeat(bases, end);
      at = Math.min(count, end + repeat.length);
      System.arraycopy(repeat, 0, bases, end, at - end);
    }
  }

  static void fillUniformly(SplittableRandom random, byte[] bases, int from, int to) {
    for (int start = from; start < to; start += 32) {
      long bits = random.nextLong();
      for (int at = start; at < Math.min(to, start + 32); at++, bits >>>= 2) {
        bases[at] = LETTERS[(int) bits & 3];
      }
    }
  }

  /** Keeps each letter's case, and N as it is. */
  static byte[] reverseComplement(byte[] bases) {
    byte[] other = new byte[bases.length];
    for (int at = 0; at < bases.length; at++) {
      int base = bases[bases.length - 1 - at];
      // Bit 3 is set in N alone, and bit 1 in C and G.
      other[at] =
          (byte) ((base & 8) != 0 ? base : base ^ ((base & 2) != 0 ? 'C' ^ 'G' : 'A' ^ 'T'));
    }
    return other;
  }

  /** One repeat comes in every 900 bases, and the odds are out of 100,000. */
  private byte[] repeat(byte[] earlier, int earlierCount) {
    int draw = random.nextInt(100_000);
    if (draw < 30_000) {
      return copy(shortElement, 0, shortElement.length, 0.05, 0.15);
    }
    if (draw < 45_000) {
      // Most copies of the long element have only its end.
      int length = (int) Math.min(longElement.length, 50 + 950 * random.nextExponential());
      return copy(longElement, longElement.length - length, longElement.length, 0.02, 0.25);
    }
    if (draw < 67_000) {
      byte[] element = oldElements[random.nextInt(1 + random.nextInt(oldElements.length))];
      return copy(element, 0, element.length, 0.1, 0.3);
    }
    if (draw < 99_777) {
      return tandem(element(random.nextInt(1, 7)), random.nextInt(10, 50), 0.01);
    }
    if (draw < 99_827) {
      // A satellite repeats a unit of several diverged monomers.
      byte[] unit = tandem(monomer, monomer.length * random.nextInt(2, 13), 0.2);
      return tandem(unit, random.nextInt(10_000, 100_000), 0.01);
    }
    if (draw < 99_990) {
      int from = random.nextInt(earlierCount);
      int to = Math.min(earlierCount, from + random.nextInt(1000, 40_000));
      return copy(earlier, from, to, 0.005, 0.05);
    }
    byte[] gap = new byte[100 << random.nextInt(13)];
    Arrays.fill(gap, (byte) 'N');
    return gap;
  }

  /** A copy on either strand, which differs in a share of its bases between the two bounds. */
  private byte[] copy(byte[] source, int from, int to, double least, double most) {
    byte[] copy = mutate(Arrays.copyOfRange(source, from, to), random.nextDouble(least, most));
    return random.nextBoolean() ? copy : reverseComplement(copy);
  }

  private byte[] tandem(byte[] unit, int length, double divergence) {
    byte[] array = Arrays.copyOf(unit, length);
    for (int at = unit.length; at < length; at++) {
      array[at] = array[at - unit.length];
    }
    return mutate(array, divergence);
  }

  private byte[] mutate(byte[] bases, double divergence) {
    double meanGap = -1 / Math.log1p(-divergence);
    for (int at = gap(meanGap); at < bases.length; at += 1 + gap(meanGap)) {
      if (bases[at] != 'N') {
        int other = ((bases[at] >> 1) + random.nextInt(1, 4)) & 3;
        bases[at] = (byte) (LETTERS[other] | (bases[at] & LOWER_CASE));
      }
    }
    return bases;
  }

  private int gap(double mean) {
    return (int) (mean * random.nextExponential());
  }

  private byte[] element(int length) {
    byte[] element = new byte[length];
    fillUniformly(random, element, 0, length);
    for (int at = 0; at < length; at++) {
      element[at] = (byte) (element[at] | LOWER_CASE);
    }
    return element;
  }
}

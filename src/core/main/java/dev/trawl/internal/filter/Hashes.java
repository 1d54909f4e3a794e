package dev.trawl.internal.filter;

import dev.trawl.internal.base.Bytes;

/** The filter's hash functions. The kernels and stored dictionaries depend on every bit of them. */
public final class Hashes {
  private static final long GRAM = 0x9e3779b97f4a7c15L;
  private static final long MIX = 0xd6e8feb86659fd93L;
  private static final long SECOND = 0xc2b2ae3d27d4eb4fL;

  /** The two bits that tell A, C, G and T apart, in either case. */
  private static final long BASE_BITS = 0x0606060606060606L;

  private Hashes() {}

  /** The hash of a gram of any length up to 16, or up to 32 if packed. */
  public static long gram(byte[] text, int at, int length, boolean packed) {
    if (packed) {
      return packedGram(text, at, length);
    }
    return length <= 8
        ? Bytes.word(text, at) * narrowMultiplier(length)
        : wideGram(text, at, length);
  }

  /** The multiplier is shifted so that the bytes beyond the gram do not affect the product. */
  private static long narrowMultiplier(int length) {
    return GRAM << (64 - 8 * length);
  }

  private static long wideGram(byte[] text, int at, int length) {
    long tail = Long.rotateLeft(Bytes.word(text, at + length - 8) * MIX, 32);
    return (Bytes.word(text, at) + tail) * GRAM;
  }

  /** Four loads that cover the gram, each giving two bits of every byte of one word. */
  private static long packedGram(byte[] text, int at, int length) {
    int last = length - 8;
    int second = Math.min(8, last);
    int third = Math.min(16, last);
    return (((Bytes.word(text, at) & BASE_BITS) >>> 1)
            | ((Bytes.word(text, at + second) & BASE_BITS) << 1)
            | ((Bytes.word(text, at + third) & BASE_BITS) << 3)
            | ((Bytes.word(text, at + last) & BASE_BITS) << 5))
        * GRAM;
  }

  /** Where a gram's hash falls in a front of {@code length} bytes, a power of two above 1. */
  static int frontSlot(long gramHash, int length) {
    return (int) (gramHash >>> (64 - Integer.numberOfTrailingZeros(length)));
  }

  /** A product's low bits are weak; after this, all but the lowest eight can be used. */
  public static long mix(long hash) {
    return (hash ^ (hash >>> 32)) * MIX;
  }

  /** The key of a window of one or more bytes. */
  public static long key(byte[] text, int at, int length) {
    return mix((length < 8 ? shortKey(text, at, length) : longKey(text, at, length)) * GRAM);
  }

  private static long shortKey(byte[] text, int at, int length) {
    return (length * SECOND) ^ (Bytes.word(text, at) << (64 - 8 * length) >>> (64 - 8 * length));
  }

  /** Lengths vary unpredictably, so the first two steps use masks instead of branches. */
  private static long longKey(byte[] text, int at, int length) {
    long hash = absorbIf(length - 8, length * SECOND, text, at);
    hash = absorbIf(length - 16, hash, text, at + 8);
    int last = at + length - 8;
    for (int i = at + 16; i < last; i += 8) {
      hash = absorb(hash, text, i);
    }
    return hash ^ Bytes.word(text, last);
  }

  private static long absorbIf(int positive, long hash, byte[] text, int at) {
    return hash ^ ((hash ^ absorb(hash, text, at)) & (-positive >> 31));
  }

  private static long absorb(long hash, byte[] text, int at) {
    return Long.rotateLeft((hash ^ Bytes.word(text, at)) * GRAM, 29);
  }

  /** A key's hash in the second filter, independent of its place in the first. */
  static long second(long key) {
    return mix(Long.rotateLeft(key, 23) * SECOND);
  }
}

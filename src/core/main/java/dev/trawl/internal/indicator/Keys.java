package dev.trawl.internal.indicator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Bytes;
import java.util.Arrays;

/**
 * The keys of indicators and tokens, as {@code kernels/cpu/tokens.h} also computes them. That of an
 * IPv4 network is its prefix length plus one, above its address. Any other is a negative hash.
 */
final class Keys {
  private static final long FIRST = 0x9e3779b97f4a7c15L;
  private static final long SECOND = 0xd6e8feb86659fd93L;
  private static final long LOWER_CASE = 0x20 * Bytes.ONES;

  private Keys() {}

  /** The key of a hash or of a name in ASCII, in any case. Padding must follow the text. */
  static long ofText(byte[] text, int from, int to) {
    long hash = (to - from) * FIRST;
    for (int at = from; at < to; at += Long.BYTES) {
      long word = Bytes.word(text, at) | LOWER_CASE;
      hash = mix(hash, to - at >= Long.BYTES ? word : word & ~(-1L << (Byte.SIZE * (to - at))));
    }
    return hash | Long.MIN_VALUE;
  }

  static long ofText(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return ofText(Arrays.copyOf(bytes, bytes.length + Long.BYTES), 0, bytes.length);
  }

  /** The key of the network that has the first {@code bits} of an address's 128. */
  static long ofNetwork(Address address, int bits) {
    Address first = address.first(bits);
    return first.isV4()
        ? (bits - Address.MAPPED_BITS + 1L) << 32 | (first.low() & 0xffffffffL)
        : mix(mix(bits * FIRST, first.high()), first.low()) | Long.MIN_VALUE;
  }

  /** The key of a URL, from that of its host or of the URL without its last byte. */
  static long extended(long key, int nextByte) {
    return mix(key, nextByte & 0xff) | Long.MIN_VALUE;
  }

  /** The bits that place a key in the table and in its filter. */
  static long spread(long key) {
    long hash = key * FIRST;
    hash = (hash ^ hash >>> 32) * SECOND;
    return hash ^ hash >>> 32;
  }

  private static long mix(long hash, long word) {
    long product = (hash ^ word) * SECOND;
    return product ^ product >>> 29;
  }
}

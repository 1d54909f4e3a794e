package dev.trawl.internal.indicator;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An IP address. One of IPv4 is held as the IPv6 address that maps it, so the two are equal. */
record Address(long high, long low) implements Comparable<Address> {
  static final int BITS = 128;

  /** How many bits precede an IPv4 address in the one that maps it. */
  static final int MAPPED_BITS = 96;

  private static final long MAPPED = 0xffffL << 32;
  private static final int GROUPS = 8;

  static Address ofV4(int bits) {
    return new Address(0, MAPPED | Integer.toUnsignedLong(bits));
  }

  /** An address of either family, or null if the bytes are none. */
  static @Nullable Address parse(byte[] text, int from, int to) {
    Address address = parseV4(text, from, to);
    return address != null ? address : parseV6(text, from, to);
  }

  /** Leading zeros are padding, as in the feeds and logs that align their columns. */
  static @Nullable Address parseV4(byte[] text, int from, int to) {
    int value = 0;
    int at = from;
    for (int group = 0; group < 4; group++) {
      if (group > 0 && (at == to || text[at++] != '.')) {
        return null;
      }
      int start = at;
      int number = 0;
      for (; at < to && at - start < 3 && Ascii.isDigit(text[at]); at++) {
        number = 10 * number + text[at] - '0';
      }
      if (at == start || number > 255) {
        return null;
      }
      value = value << 8 | number;
    }
    return at == to ? ofV4(value) : null;
  }

  static @Nullable Address parseV6(byte[] text, int from, int to) {
    int[] groups = new int[GROUPS];
    int count = 0;
    int gap = to - from >= 2 && text[from] == ':' && text[from + 1] == ':' ? 0 : -1;
    for (int at = gap == 0 ? from + 2 : from; at < to; ) {
      int start = at;
      int number = 0;
      for (; at < to && at - start < 4 && HexFormat.isHexDigit(text[at]); at++) {
        number = number << 4 | HexFormat.fromHexDigit(text[at]);
      }
      if (at == start || count == GROUPS) {
        return null;
      }
      if (at < to && text[at] == '.') {
        Address tail = parseV4(text, start, to);
        if (tail == null || count == GROUPS - 1) {
          return null;
        }
        groups[count++] = (char) (tail.low >>> 16);
        groups[count++] = (char) tail.low;
        break;
      }
      groups[count++] = number;
      if (at < to && (text[at++] != ':' || at == to)) {
        return null;
      }
      if (at < to && text[at] == ':' && gap < 0) {
        gap = count;
        at++;
      }
    }
    return (gap < 0) == (count == GROUPS) ? joined(groups, count, gap) : null;
  }

  /** The groups from {@code gap} on go to the end. */
  private static Address joined(int[] groups, int count, int gap) {
    long high = 0;
    long low = 0;
    for (int i = 0; i < count; i++) {
      int place = i < gap ? i : i + GROUPS - count;
      long bits = (long) groups[i] << (16 * (3 - place % 4));
      high |= place < 4 ? bits : 0;
      low |= place < 4 ? 0 : bits;
    }
    return new Address(high, low);
  }

  boolean isV4() {
    return high == 0 && low >>> 32 == MAPPED >>> 32;
  }

  /** The first address that shares this many leading bits. */
  Address first(int bits) {
    return new Address(high & leading(bits), low & leading(bits - Long.SIZE));
  }

  /** The last one. */
  Address last(int bits) {
    return new Address(high | ~leading(bits), low | ~leading(bits - Long.SIZE));
  }

  int bitsSharedWith(Address other) {
    return high != other.high
        ? Long.numberOfLeadingZeros(high ^ other.high)
        : Long.SIZE + Long.numberOfLeadingZeros(low ^ other.low);
  }

  @Override
  public int compareTo(Address other) {
    return high != other.high
        ? Long.compareUnsigned(high, other.high)
        : Long.compareUnsigned(low, other.low);
  }

  private static long leading(int bits) {
    return bits <= 0 ? 0 : -1L << Math.max(0, Long.SIZE - bits);
  }
}

package dev.trawl.internal.indicator;

import dev.trawl.internal.text.MatchRules;
import org.jspecify.annotations.Nullable;

/** What an entry of a list means. */
public abstract sealed class Indicator {
  /** The most bytes beside an entry's own that a match may cover or depend on. */
  public static final int MARGIN = 2 * Names.LONGEST;

  /** The meaning of an entry that {@link FeedLine} gave, or null if it is no indicator. */
  public static @Nullable Indicator parse(byte[] entry, MatchRules rules) {
    return new IndicatorParser(entry, rules).parse();
  }

  /** Every token that it covers leads to this one of the {@link Keys}. */
  public abstract long key();

  /** Addresses of one family. Its key is that of the smallest network that holds them all. */
  static final class Range extends Indicator {
    final Address first;
    final Address last;

    Range(Address first, Address last) {
      this.first = first;
      this.last = last;
    }

    /** The IPv4 network that has this key. */
    static Range ofKey(long key) {
      Address first = Address.ofV4((int) key);
      return new Range(first, first.last(Address.MAPPED_BITS + (int) (key >>> 32) - 1));
    }

    /** Whether it has all the addresses of its prefix. */
    boolean isNetwork() {
      return covers(first.first(prefixBits())) && covers(first.last(prefixBits()));
    }

    boolean isV4() {
      return first.isV4() && last.isV4();
    }

    int prefixBits() {
      return first.bitsSharedWith(last);
    }

    boolean covers(Address address) {
      return first.compareTo(address) <= 0 && address.compareTo(last) <= 0;
    }

    @Override
    public long key() {
      return Keys.ofNetwork(first, prefixBits());
    }
  }

  /** A canonical name and those below it, or only those. */
  static final class Name extends Indicator {
    final String name;
    final boolean onlyBelow;

    Name(String name, boolean onlyBelow) {
      this.name = name;
      this.onlyBelow = onlyBelow;
    }

    @Override
    public long key() {
      return Keys.ofText(name);
    }
  }

  /** A path and what lies below it, on one host and any port. */
  static final class Url extends Indicator {
    /** A canonical name, or else an address. */
    private final @Nullable String name;

    private final @Nullable Address address;

    /** With any query, folded as the text is, and without a slash at its end. */
    final byte[] path;

    Url(@Nullable String name, @Nullable Address address, byte[] path) {
      this.name = name;
      this.address = address;
      this.path = path;
    }

    boolean isOn(@Nullable String otherName, @Nullable Address otherAddress) {
      return address == null
          ? name != null && name.equals(otherName)
          : otherAddress != null && address.compareTo(otherAddress) == 0;
    }

    boolean isOnV6() {
      return address != null && !address.isV4();
    }

    long hostKey() {
      return address == null
          ? Keys.ofText(String.valueOf(name))
          : Keys.ofNetwork(address, Address.BITS);
    }

    @Override
    public long key() {
      long key = hostKey();
      for (byte next : path) {
        key = Keys.extended(key, next);
      }
      return key;
    }
  }

  /** Hex digits, in lower case. */
  static final class Hash extends Indicator {
    final String digits;

    Hash(String digits) {
      this.digits = digits;
    }

    /** Those of MD5, SHA-1, SHA-256 and SHA-512. */
    static boolean hasLength(int digits) {
      return digits == 32 || digits == 40 || digits == 64 || digits == 128;
    }

    @Override
    public long key() {
      return Keys.ofText(digits);
    }
  }
}

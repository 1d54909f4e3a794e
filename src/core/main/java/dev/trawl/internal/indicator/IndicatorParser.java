package dev.trawl.internal.indicator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.indicator.Indicator.Hash;
import dev.trawl.internal.indicator.Indicator.Name;
import dev.trawl.internal.indicator.Indicator.Range;
import dev.trawl.internal.indicator.Indicator.Url;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Parses one entry. Each method gives null unless the entry has its form. */
final class IndicatorParser {
  private final byte[] bytes;

  /** With a character for each byte. */
  private final String entry;

  private final MatchRules rules;

  IndicatorParser(byte[] bytes, MatchRules rules) {
    this.bytes = bytes;
    this.entry = new String(bytes, ISO_8859_1);
    this.rules = rules;
  }

  @Nullable Indicator parse() {
    int end = bytes.length;
    if (entry.startsWith("||") && entry.endsWith("^")) {
      Address address = Address.parse(bytes, 2, end - 1);
      return address != null ? new Range(address, address) : domain(2, end - 1);
    }
    if (entry.startsWith("*.") || entry.startsWith(".")) {
      return domain(0, end);
    }
    if (isHash()) {
      return new Hash(entry.toLowerCase(Locale.ROOT));
    }
    int slash = entry.indexOf('/');
    Address network = slash < 0 ? null : Address.parse(bytes, 0, slash);
    if (network != null && isNumber(slash + 1)) {
      return network(network, slash);
    }
    Range range = span();
    return range != null ? range : hostOrUrl();
  }

  private boolean isHash() {
    boolean digits = Hash.hasLength(bytes.length);
    for (int at = 0; digits && at < bytes.length; at++) {
      digits = HexFormat.isHexDigit(bytes[at]);
    }
    return digits;
  }

  /** A name that is marked as one, and so may be a top-level domain. */
  private @Nullable Name domain(int from, int to) {
    boolean onlyBelow = entry.startsWith("*.", from);
    int start = from + (onlyBelow ? 2 : entry.startsWith(".", from) ? 1 : 0);
    String name = Names.parse(bytes, start, to);
    return name == null ? null : new Name(name, onlyBelow);
  }

  /** Whether the rest is a prefix length or a mask, valid or not. */
  private boolean isNumber(int from) {
    return (from < bytes.length && Ascii.digitsEnd(bytes, from, bytes.length) == bytes.length)
        || Address.parseV4(bytes, from, bytes.length) != null;
  }

  private @Nullable Range network(Address address, int slash) {
    int before = entry.indexOf(':') < 0 ? Address.MAPPED_BITS : 0;
    Address mask = Address.parseV4(bytes, slash + 1, bytes.length);
    int length;
    if (mask != null) {
      length = Integer.bitCount((int) mask.low());
      if (before == 0 || length != Integer.numberOfLeadingZeros(~(int) mask.low())) {
        return null;
      }
    } else if (bytes.length - slash > 4) {
      return null;
    } else {
      length = Integer.parseInt(entry, slash + 1, bytes.length, 10);
    }
    int bits = before + length;
    return bits > Address.BITS ? null : new Range(address.first(bits), address.last(bits));
  }

  /** One address, or two with a hyphen between them, in either order. */
  private @Nullable Range span() {
    int hyphen = entry.indexOf('-');
    Address one = Address.parse(bytes, 0, hyphen < 0 ? bytes.length : hyphen);
    Address other =
        one == null || hyphen < 0 ? one : Address.parse(bytes, hyphen + 1, bytes.length);
    if (one == null || other == null || one.isV4() != other.isV4()) {
      return null;
    }
    return one.compareTo(other) <= 0 ? new Range(one, other) : new Range(other, one);
  }

  /** {@code [SCHEME://[USER@]]HOST[:PORT][PATH]}, which is a URL if it has a scheme or a path. */
  private @Nullable Indicator hostOrUrl() {
    int start = afterScheme();
    int end = start;
    while (end < bytes.length && "/?#".indexOf(bytes[end]) < 0) {
      end++;
    }
    boolean isUrl = start > 0 || end < bytes.length;
    if (start > 0) {
      start = Math.max(start, entry.lastIndexOf('@', end - 1) + 1);
    }
    int colon = entry.lastIndexOf(':', end - 1);
    int hostEnd = colon > start && Ascii.digitsEnd(bytes, colon + 1, end) == end ? colon : end;
    Address address =
        hostEnd > start && bytes[start] == '[' && bytes[hostEnd - 1] == ']'
            ? Address.parse(bytes, start + 1, hostEnd - 1)
            : Address.parseV4(bytes, start, hostEnd);
    if (address != null) {
      return isUrl ? new Url(null, address, path(end)) : new Range(address, address);
    }
    String name = Names.parse(bytes, start, hostEnd);
    if (name == null || name.indexOf('.') < 0) {
      return null;
    }
    return isUrl ? new Url(name, null, path(end)) : new Name(name, false);
  }

  private int afterScheme() {
    int at = 0;
    while (at < bytes.length && (Ascii.isInName(bytes[at]) || bytes[at] == '+')) {
      at++;
    }
    return entry.startsWith("://", at) ? at + 3 : entry.startsWith("//") ? 2 : 0;
  }

  /** A fragment is never sent, so no log has it. */
  private byte[] path(int from) {
    int fragment = entry.indexOf('#', from);
    byte[] path =
        FoldedText.of(
            Arrays.copyOfRange(bytes, from, fragment < 0 ? bytes.length : fragment), rules);
    int end = path.length;
    while (end > 0 && (path[end - 1] == '/' || path[end - 1] == '?')) {
      end--;
    }
    // "host?query" is "host/?query", and the scanner passes over that slash too.
    int start = end > 1 && path[0] == '/' && path[1] == '?' ? 1 : 0;
    return Arrays.copyOfRange(path, start, end);
  }
}

package dev.trawl.internal.indicator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.indicator.IndicatorTable.Entry;
import dev.trawl.internal.text.Utf8;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives a match for each entry that covers a token, which is {@code text[start, end)}. */
final class TokenLookup {
  /** A colon and five digits. */
  private static final int LONGEST_PORT = 6;

  private final IndicatorTable table;
  private final TokenScanner.Receiver receiver;

  TokenLookup(IndicatorTable table, TokenScanner.Receiver receiver) {
    this.table = table;
    this.receiver = receiver;
  }

  void hash(byte[] text, int start, int end) {
    for (Entry entry : table.find(Keys.ofText(text, start, end))) {
      if (entry.indicator() instanceof Indicator.Hash hash
          && hash.digits.equals(Names.canonical(text, start, end))) {
        receiver.match(start, end, entry.id());
      }
    }
  }

  void address(byte[] text, int start, int end, Address address, int ceiling) {
    for (int bits = table.nextPrefix(address, 0);
        bits >= 0;
        bits = table.nextPrefix(address, bits + 1)) {
      for (Entry entry : table.find(Keys.ofNetwork(address, bits))) {
        if (entry.indicator() instanceof Indicator.Range range && range.covers(address)) {
          receiver.match(start, end, entry.id());
        }
      }
    }
    long key = Keys.ofNetwork(address, Address.BITS);
    if (table.longestPath() >= 0 && table.mayHave(key)) {
      int after = end < ceiling && text[end] == ']' ? end + 1 : end;
      urls(new Host(key, null, address, start, end), text, after, ceiling);
    }
  }

  void name(byte[] text, int start, int end, int ceiling) {
    byte[] ascii = text;
    int from = start;
    int to = end;
    if (!isAscii(text, start, end)) {
      byte[] canonical = Names.canonical(text, start, end).getBytes(UTF_8);
      ascii = Arrays.copyOf(canonical, canonical.length + Long.BYTES);
      from = 0;
      to = canonical.length;
    }
    for (int label = from; label < to; label++) {
      if (label == from || ascii[label - 1] == '.') {
        for (Entry entry : table.find(Keys.ofText(ascii, label, to))) {
          if (entry.indicator() instanceof Indicator.Name name
              && (label > from || !name.onlyBelow)
              && name.name.equals(Names.canonical(ascii, label, to))) {
            receiver.match(start, end, entry.id());
          }
        }
      }
    }
    long key = table.longestPath() < 0 ? 0 : Keys.ofText(ascii, from, to);
    if (key != 0 && table.mayHave(key)) {
      int after = end < ceiling && text[end] == '.' ? end + 1 : end;
      urls(new Host(key, Names.canonical(ascii, from, to), null, start, end), text, after, ceiling);
    }
  }

  private record Host(
      long key, @Nullable String name, @Nullable Address address, int start, int end) {}

  /** Tries each beginning of what follows the host and its port. */
  private void urls(Host host, byte[] text, int after, int ceiling) {
    url(host, host.key(), text, host.end(), host.end());
    int path = after;
    if (path < ceiling && text[path] == ':') {
      path = Ascii.digitsEnd(text, path + 1, Math.min(ceiling, path + LONGEST_PORT));
    }
    if (path + 1 < ceiling && text[path] == '/' && text[path + 1] == '?') {
      path++;
    }
    if (path == ceiling || (text[path] != '/' && text[path] != '?')) {
      return;
    }
    long key = host.key();
    int limit = path + Math.min(table.longestPath(), ceiling - path);
    for (int at = path; at < limit && text[at] != '\n' && text[at] != 0; at++) {
      key = Keys.extended(key, text[at]);
      // An entry that ends with "=" leaves the value open.
      if (text[at] == '=' || endsPath(text, at + 1, ceiling)) {
        url(host, key, text, path, at + 1);
      }
    }
  }

  private void url(Host host, long key, byte[] text, int path, int end) {
    for (Entry entry : table.find(key)) {
      if (entry.indicator() instanceof Indicator.Url url
          && url.isOn(host.name(), host.address())
          && Arrays.equals(url.path, 0, url.path.length, text, path, end)) {
        receiver.match(host.start(), end, entry.id());
      }
    }
  }

  /** Whether a segment or a value ends here. A dot or a colon ends one unless more follows. */
  private static boolean endsPath(byte[] text, int at, int ceiling) {
    int next = at < ceiling && (text[at] == '.' || text[at] == ':') ? at + 1 : at;
    if (next == ceiling) {
      return true;
    }
    int character = Utf8.at(text, next, ceiling);
    return character == '.' || !(Names.mayHold(character) || "~%+=@".indexOf(text[next]) >= 0);
  }

  private static boolean isAscii(byte[] text, int from, int to) {
    int bits = 0;
    for (int at = from; at < to; at++) {
      bits |= text[at];
    }
    return bits >= 0;
  }
}

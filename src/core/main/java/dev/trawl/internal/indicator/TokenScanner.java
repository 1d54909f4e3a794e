package dev.trawl.internal.indicator;

import dev.trawl.internal.kernel.IndicatorKernels;
import dev.trawl.internal.text.Unspaced;
import dev.trawl.internal.text.Utf8;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tokens of a text: its hashes, addresses and names. Each lies in a <em>run</em> of
 * letters, digits, {@code .-_:} and bytes beyond ASCII. A kernel tells which runs may hold a match,
 * and only those are read here. For one thread.
 */
public final class TokenScanner {
  private static final int SHORTEST_HASH = 32;
  private static final int LONGEST_PORT = 5;
  private static final boolean[] IN_RUN = new boolean[256];

  static {
    for (int value = 0; value < IN_RUN.length; value++) {
      IN_RUN[value] = value >= 0x80 || value == ':' || Ascii.isInName(value);
    }
  }

  /** Takes matches. Those of one run come in any order, and before those of the next. */
  public interface Receiver {
    void match(int start, int end, int id);
  }

  private final IndicatorKernels.TokenFilter filter;
  private final TokenLookup lookup;
  private long[] marks = {};

  public TokenScanner(IndicatorTable table, Receiver receiver) {
    this.filter = table.tokenFilter();
    this.lookup = new TokenLookup(table, receiver);
  }

  /** Where the run that holds the byte before {@code at} starts, or else {@code at}. */
  public static int runStart(byte[] text, int floor, int at) {
    int start = at;
    while (start > floor && IN_RUN[text[start - 1] & 0xff]) {
      start--;
    }
    return start;
  }

  /** Where the run that holds the byte at {@code at} ends, or else {@code at}. */
  public static int runEnd(byte[] text, int at, int ceiling) {
    int end = at;
    while (end < ceiling && IN_RUN[text[end] & 0xff]) {
      end++;
    }
    return end;
  }

  /**
   * Gives the matches that start in {@code [from, to)}, whose ends no run may cross. A URL may go
   * on up to {@code ceiling}, which padding must follow.
   */
  public void scan(@Nullable IndicatorKernels kernels, byte[] text, int from, int to, int ceiling) {
    if (kernels == null) {
      for (int at = from, end; at < to; at = end + 1) {
        end = runEnd(text, at, to);
        readRun(text, at, end, ceiling);
      }
      return;
    }
    int words = (to - from) / Long.SIZE + 1;
    marks = marks.length < words ? new long[words + words / 8] : marks;
    kernels.markTokens(filter, text, from, to, marks);
    int done = from;
    for (int word = nextMarked(marks, 0, words);
        word < words;
        word = nextMarked(marks, word + 1, words)) {
      for (long bits = marks[word]; bits != 0; bits &= bits - 1) {
        int at = from + Long.SIZE * word + Long.numberOfTrailingZeros(bits);
        if (at > done) {
          done = runEnd(text, at, to);
          readRun(text, runStart(text, from, at), done, ceiling);
        }
      }
    }
  }

  private static int nextMarked(long[] marks, int from, int words) {
    int word = from;
    while (word < words && marks[word] == 0) {
      word++;
    }
    return word;
  }

  private void readRun(byte[] text, int from, int to, int ceiling) {
    int dots = 0;
    int colons = 0;
    for (int at = from; at < to; at++) {
      dots += text[at] == '.' ? 1 : 0;
      colons += text[at] == ':' ? 1 : 0;
    }
    if (to - from >= SHORTEST_HASH) {
      readHashes(text, from, to);
    }
    if (dots >= 3) {
      readV4(text, from, to, ceiling);
    }
    if (colons >= 2) {
      readV6(text, from, to, ceiling);
    }
    if (dots >= 1) {
      readNames(text, from, to, ceiling);
    }
  }

  private void readHashes(byte[] text, int from, int to) {
    for (int start = from, end; start < to; start = end + 1) {
      end = start;
      while (end < to && HexFormat.isHexDigit(text[end])) {
        end++;
      }
      if (Indicator.Hash.hasLength(end - start)) {
        lookup.hash(text, start, end);
      }
    }
  }

  /** An address is all of a series of letters and digits that single dots join. */
  private void readV4(byte[] text, int from, int to, int ceiling) {
    for (int start = from, end; start < to; start = end + 1) {
      end = dottedEnd(text, start, to);
      Address address = Address.parseV4(text, start, end);
      if (address != null) {
        lookup.address(text, start, end, address, ceiling);
      }
    }
  }

  private static int dottedEnd(byte[] text, int from, int to) {
    int at = from;
    while (at < to
        && (Ascii.isLetterOrDigit(text[at])
            || (text[at] == '.'
                && at > from
                && at + 1 < to
                && Ascii.isLetterOrDigit(text[at + 1])))) {
      at++;
    }
    return at;
  }

  private void readV6(byte[] text, int from, int to, int ceiling) {
    for (int start = from, end; start < to; start = end + 1) {
      end = start;
      while (end < to && (text[end] == ':' || HexFormat.isHexDigit(text[end]))) {
        end++;
      }
      if (end - start < 2) {
        continue;
      }
      // In "src:2001:db8::7:error", the "c" and the "e" belong to the words beside the address.
      int first = start;
      if (start > from && Ascii.isLetterOrDigit(text[start - 1])) {
        do {
          first++;
        } while (first < end && text[first - 1] != ':');
      }
      int last = end < to && Ascii.isLetterOrDigit(text[end]) ? lastColon(text, first, end) : end;
      if (last - first >= 2) {
        readV6At(text, first, last, to, ceiling);
      }
    }
  }

  /** The hex digits and colons in {@code [from, to)} may have a colon at an end, or a port. */
  private void readV6At(byte[] text, int from, int to, int runEnd, int ceiling) {
    int start = text[from] == ':' && text[from + 1] != ':' ? from + 1 : from;
    int end = text[to - 1] == ':' && text[to - 2] != ':' ? to - 1 : to;
    int colon = lastColon(text, start, end);
    int dotted = dottedEnd(text, colon + 1, runEnd);
    Address address = dotted > to ? Address.parseV6(text, start, dotted) : null;
    if (address != null) {
      // The end of a mapped address is a token of its own, and one match is enough.
      if (!address.isV4()) {
        lookup.address(text, start, dotted, address, ceiling);
      }
      return;
    }
    address = Address.parseV6(text, start, end);
    boolean hasPort =
        end - colon <= 1 + LONGEST_PORT && Ascii.digitsEnd(text, colon + 1, end) == end;
    if (address == null && hasPort) {
      end = colon;
      address = Address.parseV6(text, start, end);
    }
    if (address != null) {
      lookup.address(text, start, end, address, ceiling);
    }
  }

  /** The last colon in {@code [from, to)}, or {@code from}. */
  private static int lastColon(byte[] text, int from, int to) {
    int at = Math.max(from, to - 1);
    while (at > from && text[at] != ':') {
      at--;
    }
    return at;
  }

  /** Two dots end a name, as does a change between ASCII and a script that has no spaces. */
  private void readNames(byte[] text, int from, int to, int ceiling) {
    int start = from;
    int before = 0;
    for (int at = from; at < to; ) {
      int next = Utf8.at(text, at, to);
      int after = at + Utf8.length(next);
      if (!Names.mayHold(next) || (next == '.' && before == '.')) {
        readName(text, start, at, ceiling);
        start = after;
      } else if ((next | before) >= 0x80 && changesScript(before, next)) {
        readName(text, start, at, ceiling);
        start = at;
      }
      before = next;
      at = after;
    }
    readName(text, start, to, ceiling);
  }

  private static boolean changesScript(int before, int after) {
    return Ascii.isLetterOrDigit(before)
        ? Unspaced.includes(after)
        : Ascii.isLetterOrDigit(after) && Unspaced.includes(before);
  }

  /** Dots and hyphens at its ends are punctuation, as in "a.test->b.test." */
  private void readName(byte[] text, int from, int to, int ceiling) {
    if (to - from > Names.LONGEST) {
      return;
    }
    int start = from;
    int end = to;
    while (start < end && (text[start] == '.' || text[start] == '-')) {
      start++;
    }
    while (start < end && (text[end - 1] == '.' || text[end - 1] == '-')) {
      end--;
    }
    int label = end;
    while (label > start && text[label - 1] != '.') {
      label--;
    }
    if (label > start && Names.startsTopLevel(text[label])) {
      lookup.name(text, start, end, ceiling);
    }
  }
}

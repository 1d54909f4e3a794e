package dev.trawl.internal.warning;

import static dev.trawl.internal.kernel.BytePairs.setOf;
import static dev.trawl.internal.kernel.EndRules.BEFORE_LAST;
import static dev.trawl.internal.kernel.EndRules.LAST;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.indicator.FeedLine;
import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.kernel.EndRules;
import dev.trawl.internal.kernel.ListKernels;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Utf8;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Recognises the lines of a pattern file that hold more than the string that is meant. */
final class PatternFaults {
  /** The bytes from 0x10 on. The CR of a CRLF lies between the patterns, and is no fault. */
  private static final int NOT_LINE_END = 0xfffe_ffff;

  /** The pairs of bytes that may show a fault inside a pattern. */
  static final BytePairs INNER_PAIRS =
      new BytePairs()
          .add(setOf('['), setOf('.', ':', '@', 'd'))
          .add(setOf('('), setOf('.'))
          .add(setOf('x', 'X'), setOf('x', 'X'))
          .add(setOf('\r'), NOT_LINE_END)
          .add(setOf(' ', '\t'), setOf('#'))
          .add(setOf(0xc2), setOf(0xa0))
          .add(setOf(0x80), setOf(0xaf));

  /** Comments, quotes, padding, JSON, Adblock rules and the addresses of a hosts file. */
  private static final EndRules SUSPECT_ENDS =
      new EndRules()
          .or()
          .upTo(0, '#', ':', '|', '\'')
          .or()
          .upTo(LAST, ' ')
          .or()
          .is(BEFORE_LAST, 0xc2)
          .is(LAST, 0xa0)
          .or()
          .is(0, 0xc2)
          .is(1, 0xa0)
          .or()
          .upTo(0, -1, '{', '[')
          .upTo(LAST, -1, '}', ']')
          .or()
          .is(0, '0')
          .is(1, '.')
          .or()
          .is(0, '1')
          .is(2, '7')
          .is(3, '.');

  // Lines are held with a character for each byte.
  private static final String NO_BREAK = "\u00c2\u00a0";
  private static final String NARROW_NO_BREAK = "\u00e2\u0080\u00af";

  private static final int SAMPLED_ENTRIES = 8;
  private static final int LONGEST_EXAMPLE = 60;
  private static final List<String> ADDRESSES = List.of("127.0.0.1", "0.0.0.0", "::1", "::");
  private static final List<String> DEFANGINGS =
      List.of("[.]", "(.)", "[:]", "[://]", "[@]", "[dot]", "xxp://", "xxps://", "XXP", "XXp");

  /** These tell a list of domains from one of files, classes or users, which have dots too. */
  private static final String TOP_LEVEL_DOMAINS =
      ".com.net.org.info.biz.io.xyz.top.site.online.br.cn.de.fr.jp.ru.uk.example.test.";

  private PatternFaults() {}

  /** The first pattern from {@code index} on whose ends suggest a fault, or the block's size. */
  static int nextCandidate(PatternBlock block, int index) {
    return ListKernels.of(block.size()).findByEnds(block.ranges(), index, SUSPECT_ENDS);
  }

  /** The fault at a pattern's ends, or if it holds one of {@link #INNER_PAIRS}, the one inside. */
  static @Nullable Cause faultOf(PatternBlock block, int index, boolean inside) {
    String line = text(block, index);
    if (inside) {
      return innerFaultOf(line);
    }
    char first = line.charAt(0);
    char last = line.charAt(line.length() - 1);
    // #include and #hashtag are patterns.
    if (first == '#' && (line.length() == 1 || " \t#".indexOf(line.charAt(1)) >= 0)) {
      return Cause.COMMENTS;
    }
    if (line.startsWith("||") && line.indexOf('^') > 2) {
      return Cause.INDICATORS;
    }
    if (line.startsWith("{\"") && last == '}' && line.contains("\":")) {
      return Cause.JSON_LIST;
    }
    // Among other patterns, [] and ["key"] are more likely pieces of code.
    if (block.size() == 1 && first == '[' && last == ']') {
      String elements = line.substring(1).stripLeading();
      if (elements.startsWith("{\"")) {
        return Cause.JSON_LIST;
      }
      if (elements.startsWith("\"") || elements.equals("]")) {
        return Cause.JSON_ARRAY;
      }
    }
    if (isHostsLine(line)) {
      return Cause.HOSTS;
    }
    if (first == '\r' || last == '\r') {
      return Cause.STRAY_CR;
    }
    if (isBlank(first) || isBlank(last) || line.startsWith(NO_BREAK) || line.endsWith(NO_BREAK)) {
      return Cause.PADDING;
    }
    if (first == '"' && last == '"' && line.length() > 2) {
      return Cause.QUOTES;
    }
    return isStringLiteral(line) ? Cause.STRING_LITERALS : null;
  }

  /** Whether a file that is named as a table has several cells in its first two lines. */
  static boolean isTable(PatternBlock block, String file) {
    String name = file.toLowerCase(Locale.ROOT);
    if (block.size() < 2 || !(name.contains(".csv") || name.contains(".tsv"))) {
      return false;
    }
    for (char delimiter : ",;\t".toCharArray()) {
      if (text(block, 0).indexOf(delimiter) >= 0 && text(block, 1).indexOf(delimiter) >= 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * If most of a sample of the block are indicators, one that could not match as it is written, and
   * otherwise -1.
   */
  static int unreadIndicator(PatternBlock block) {
    int step = Math.max(1, block.size() / SAMPLED_ENTRIES);
    int found = 0;
    while (found < block.size()
        && !mayBeUnread(block.bytes(), block.start(found), block.end(found))) {
      found += step;
    }
    if (found >= block.size() || !parsed(block, found).hasIndicators()) {
      return -1;
    }
    int lead = 0;
    for (int index = 0; index < block.size(); index += step) {
      FeedLine line = parsed(block, index);
      lead += line.hasIndicators() ? 1 : -line.entries().size();
    }
    return lead > 0 ? found : -1;
  }

  /**
   * If most of a sample of the block have the shape of addresses, names or URLs, one that surely is
   * such, and otherwise -1. Every list is tested, so this does not load the parser of indicators.
   */
  static int plainIndicator(PatternBlock block) {
    int step = Math.max(1, block.size() / SAMPLED_ENTRIES);
    int found = -1;
    int lead = 0;
    for (int index = 0; index < block.size(); index += step) {
      String host = hostOf(block.bytes(), block.start(index), block.end(index));
      if (!host.isEmpty()) {
        lead++;
        found = found < 0 && isSurelyHost(host) ? index : found;
      } else if (block.length(index) > 0 && block.bytes()[block.start(index)] != '#') {
        lead--;
      }
    }
    return lead > 0 ? found : -1;
  }

  /** A pattern up to any path, if that has only a host's characters, and else the empty string. */
  private static String hostOf(byte[] bytes, int from, int to) {
    boolean divided = false;
    int at = from;
    for (; at < to && bytes[at] != '/'; at++) {
      boolean divides = bytes[at] == '.' || bytes[at] == ':';
      if (!divides && bytes[at] != '-' && !MatchRules.isAsciiWordCharacter(bytes[at])) {
        return "";
      }
      divided |= divides;
    }
    return divided ? new String(bytes, from, at - from, ISO_8859_1).toLowerCase(Locale.ROOT) : "";
  }

  /** Whether it is a URL's scheme, an address, or a name under a usual top-level domain. */
  private static boolean isSurelyHost(String host) {
    int dots = 0;
    int colons = 0;
    boolean decimal = true;
    boolean hex = true;
    for (int i = 0; i < host.length(); i++) {
      char next = host.charAt(i);
      dots += next == '.' ? 1 : 0;
      colons += next == ':' ? 1 : 0;
      decimal &= next == '.' || next == ':' || Character.isDigit(next);
      hex &= next == ':' || HexFormat.isHexDigit(next);
    }
    int dot = host.lastIndexOf('.');
    return host.equals("http:")
        || host.equals("https:")
        || (decimal && dots == 3)
        || (hex && (colons == 7 || host.contains("::")))
        || (dot > 0 && TOP_LEVEL_DOMAINS.contains(host.substring(dot).concat(".")));
  }

  private static FeedLine parsed(PatternBlock block, int index) {
    return FeedLine.parse(text(block, index), FeedLine.Kind.LINE);
  }

  /**
   * Whether a line starts like a wildcard, a rule of dnsmasq, a range, or an entry with a remark.
   */
  private static boolean mayBeUnread(byte[] bytes, int from, int to) {
    int dots = 0;
    int colons = 0;
    int at = from;
    for (;
        at < to && (bytes[at] == '.' || bytes[at] == ':' || HexFormat.isHexDigit(bytes[at]));
        at++) {
      dots += bytes[at] == '.' ? 1 : 0;
      colons += bytes[at] == ':' ? 1 : 0;
    }
    if (to - at >= 2 && (dots == 3 || colons >= 2 || at - from >= 32)) {
      return "/-,;\t ".indexOf(bytes[at]) >= 0
          && !isHostsLine(new String(bytes, from, to - from, ISO_8859_1));
    }
    for (at = from; at < to - 1 && bytes[at] > ' '; at++) {
      if ((bytes[at] == '*' && at == from && bytes[at + 1] == '.')
          || (bytes[at] == '=' && bytes[at + 1] == '/')) {
        return true;
      }
    }
    return to - at > 2 && bytes[at] == '\t' && bytes[at + 1] == 'I';
  }

  private static @Nullable Cause innerFaultOf(String line) {
    if (line.indexOf('\r') >= 0) {
      return Cause.STRAY_CR;
    }
    if (hasTrailingComment(line)) {
      return Cause.TRAILING_COMMENTS;
    }
    if (joinsWords(line, NO_BREAK) || joinsWords(line, NARROW_NO_BREAK)) {
      return Cause.LIST_NO_BREAK_SPACES;
    }
    return isDefanged(line) ? Cause.INDICATORS : null;
  }

  /** One quoted string, which only commas or semicolons follow. */
  private static boolean isStringLiteral(String line) {
    char quote = line.charAt(0);
    int end = line.length() - 1;
    while (end > 0 && (line.charAt(end) == ',' || line.charAt(end) == ';')) {
      end--;
    }
    return (quote == '"' || quote == '\'') && end > 1 && line.indexOf(quote, 1) == end;
  }

  /** "Room # 5" and "go #team" are patterns, and a comment line has a cause of its own. */
  private static boolean hasTrailingComment(String line) {
    int at = line.indexOf('#');
    if (at < 2 || !isBlank(line.charAt(at - 1)) || isHostsLine(line)) {
      return false;
    }
    String entry = line.substring(0, at).strip();
    String comment = line.substring(at + 1).stripTrailing();
    boolean isAddress = entry.indexOf(' ') < 0 && entry.indexOf('.') > 0 && !entry.endsWith(".");
    return isAddress
        || (!entry.isEmpty()
            && comment.length() > 1
            && isBlank(comment.charAt(0))
            && Character.isLetter(comment.charAt(1)));
  }

  /** Typography puts a no-break space beside punctuation, and the text then has it too. */
  private static boolean joinsWords(String line, String space) {
    int at = line.indexOf(space);
    if (at <= 0 || at + space.length() == line.length()) {
      return false;
    }
    char next = line.charAt(at + space.length());
    return !line.startsWith("\u00c2\u00ab", at - 2)
        && (next > 0xc2 || (next < 0x80 && Character.isLetterOrDigit(next)));
  }

  private static boolean isDefanged(String line) {
    for (String defanging : DEFANGINGS) {
      int at = line.indexOf(defanging);
      if (at > 0
          && at + defanging.length() < line.length()
          && (defanging.charAt(0) == 'X'
              ? at == 1 && line.contains("://")
              : Character.isLetterOrDigit(line.charAt(at - 1)))) {
        return true;
      }
    }
    return false;
  }

  /** The start of a pattern, in quotes and fit for a terminal. */
  static String example(PatternBlock block, int index) {
    return example(block.copy(index));
  }

  static String example(byte[] pattern) {
    int length = Math.min(pattern.length, LONGEST_EXAMPLE);
    while (length > 1 && length < pattern.length && Utf8.isContinuation(pattern[length])) {
      length--;
    }
    String shown = new String(pattern, 0, length, UTF_8);
    shown = shown.replace("\t", "\\t").replace("\r", "\\r").replaceAll("\\p{C}", "?");
    return "'" + shown + (length < pattern.length ? "...'" : "'");
  }

  private static boolean isHostsLine(String line) {
    for (String address : ADDRESSES) {
      if (line.startsWith(address + " ") || line.startsWith(address + "\t")) {
        String names = line.substring(address.length()).strip();
        return !names.isEmpty() && Character.isLetterOrDigit(names.charAt(0));
      }
    }
    return false;
  }

  private static boolean isBlank(char character) {
    return character == ' ' || character == '\t';
  }

  private static String text(PatternBlock block, int index) {
    return new String(block.bytes(), block.start(index), block.length(index), ISO_8859_1);
  }
}

package dev.trawl.internal.indicator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/**
 * The entries of one line of a feed, restored and without what surrounds them. Together they are no
 * longer than the line, and each gives itself if it is parsed again as a {@link Kind#VALUE}. Lines
 * are held with a character for each byte, so that any bytes pass unchanged.
 */
public final class FeedLine {
  /** Where a line is from. */
  public enum Kind {
    /** A cell or a string. It holds one entry, in which a comma or a semicolon may lie. */
    VALUE,
    LINE,
    /** A line of a file that starts as Adblock's lists do. */
    ADBLOCK_LINE
  }

  private static final String BLANKS = " \t\r\n\f\u000b";
  private static final String SEPARATORS = BLANKS + ",;";
  private static final String NO_BREAK_SPACE = "\u00c2\u00a0";
  private static final List<String> BULLETS = List.of("-", "*", "\u00e2\u0080\u00a2");
  private static final String ZEEK_TYPE = "Intel::";

  private final List<String> entries = new ArrayList<>(1);
  private final Kind kind;
  private boolean skipped;
  private boolean hasIndicators;

  private FeedLine(Kind kind) {
    this.kind = kind;
  }

  public static FeedLine parse(String line, Kind kind) {
    FeedLine parsed = new FeedLine(kind);
    // A list that was copied from a page may have no-break spaces for spaces.
    parsed.read(trimmed(line.replace(NO_BREAK_SPACE, " ")));
    if (kind == Kind.VALUE && parsed.entries.size() > 1) {
      // A value has one ID and one label.
      parsed.entries.clear();
      parsed.skipped = true;
    }
    return parsed;
  }

  /** Whether a file that starts with this line is one of Adblock's. */
  public static boolean startsAdblockFile(String line) {
    return line.startsWith("!") || line.regionMatches(true, 0, "[Adblock", 0, 8);
  }

  public List<String> entries() {
    return entries;
  }

  /** Whether the line has a rule that cannot be honoured. */
  public boolean isSkipped() {
    return skipped;
  }

  public boolean hasIndicators() {
    return hasIndicators;
  }

  private void read(String whole) {
    String first = upTo(whole, BLANKS);
    if (!whole.startsWith("!") && BlockingRules.isCosmetic(first)) {
      skipped = true;
      return;
    }
    if (whole.isEmpty() || isComment(whole, first)) {
      return;
    }
    String line = withoutComment(whole);
    if (line.contains("\t" + ZEEK_TYPE) || (line.startsWith(ZEEK_TYPE) && line.contains("\t"))) {
      readZeek(line);
    } else if ((line.startsWith("[") || line.startsWith("(")) && Stix.isPattern(line)) {
      readStix(line);
    } else if (line.startsWith("||")) {
      addOrSkip(BlockingRules.ofAdblock(Defanging.restore(first)));
    } else if (BlockingRules.isDnsmasq(line)) {
      List<String> names = BlockingRules.ofDnsmasq(first);
      skipped = names.isEmpty();
      names.forEach(this::addOrSkip);
    } else if (BlockingRules.isUnbound(line)) {
      addOrSkip(BlockingRules.ofUnbound(line));
    } else if (!readHosts(line, first) && !readIndicator(line, first) && !readItem(line, first)) {
      readOther(line, first);
    }
  }

  private static boolean isComment(String line, String first) {
    return "#;!".indexOf(line.charAt(0)) >= 0
        || first.equals("//")
        || withoutComment(line).equals("server:")
        || startsAdblockFile(line);
  }

  /** The indicator is the cell before its type, unless that is the first. */
  private void readZeek(String line) {
    int type = line.indexOf("\t" + ZEEK_TYPE);
    int start = type < 0 ? line.indexOf('\t') + 1 : line.lastIndexOf('\t', type - 1) + 1;
    take(parse(upTo(line.substring(start), "\t"), Kind.VALUE));
  }

  private void readStix(String pattern) {
    String value = Stix.valueOf(pattern);
    if (value == null) {
      skipped = true;
    } else {
      take(parse(value, Kind.VALUE));
    }
  }

  /** Any other address is an entry, and a name after it only describes it. */
  private boolean readHosts(String line, String first) {
    StringTokenizer names = new StringTokenizer(upTo(line.substring(first.length()), "#"), BLANKS);
    if (!names.hasMoreTokens()) {
      return false;
    }
    String name = names.nextToken();
    if (!BlockingRules.isSink(first)) {
      return BlockingRules.isLocal(name)
          && !BlockingRules.isSink(name)
          && isAddress(upTo(first, "%"));
    }
    boolean isName = Ascii.isLetter(name.charAt(0)) || isIndicator(Defanging.restore(name));
    if (!isName) {
      return false;
    }
    for (; !name.isEmpty(); name = names.hasMoreTokens() ? names.nextToken() : "") {
      if (!BlockingRules.isLocal(name)) {
        take(parse(name, Kind.VALUE));
      }
    }
    return true;
  }

  private boolean readIndicator(String line, String first) {
    String rest = trimmed(line.substring(first.length()));
    if (rest.startsWith("-")) {
      String last = upTo(trimmed(rest.substring(1)), SEPARATORS);
      String range = Defanging.restore(first + "-" + last);
      if (isAddress(upTo(range, "-")) && add(range)) {
        return true;
      }
    }
    return (kind == Kind.VALUE && add(restored(first)))
        || add(restored(upTo(first, SEPARATORS)))
        || (kind != Kind.VALUE && add(restored(upTo(first, "|"))));
  }

  /** A report puts a bullet or a caption, such as "SHA256:", before an indicator. */
  private boolean readItem(String line, String first) {
    String rest = trimmed(line.substring(first.length()));
    boolean isCaption = first.endsWith(":") && Ascii.isLetter(first.charAt(0));
    return kind != Kind.VALUE
        && (isCaption || BULLETS.contains(first))
        && readIndicator(rest, upTo(rest, BLANKS));
  }

  /** An entry that is no indicator may be a phrase, so a space alone does not end it. */
  private void readOther(String line, String first) {
    String word = upTo(first, SEPARATORS);
    boolean isJson = line.startsWith("{") || line.startsWith("[");
    boolean badRange = word.contains("/") && isAddress(upTo(restored(word), "/"));
    if (badRange
        || (first.length() == line.length()
            && BlockingRules.isAdblockPattern(first, kind == Kind.ADBLOCK_LINE))) {
      skipped = true;
    } else if (kind == Kind.VALUE || isJson) {
      String restored = Defanging.restore(line);
      boolean isMail = !restored.equals(line) && restored.contains("@") && first.equals(line);
      if (isMail) {
        take(parse(restored, Kind.VALUE));
      } else {
        entries.add(line);
      }
    } else if (hasIndicatorInLaterCell(line)
        || isJsonMember(line)
        || isDefangedPhrase(line, first)) {
      skipped = true;
    } else {
      take(parse(word.length() < first.length() ? word : upTo(line, "\t"), Kind.VALUE));
    }
  }

  private static boolean isJsonMember(String line) {
    return line.startsWith("\"") && line.startsWith("\":", line.indexOf('"', 1));
  }

  /** No log has such a phrase, and which of its words are meant is not known. */
  private static boolean isDefangedPhrase(String line, String first) {
    String phrase = upTo(line, "\t");
    return phrase.length() > first.length()
        && upTo(first, SEPARATORS).equals(first)
        && !Defanging.restore(phrase).equals(phrase);
  }

  /** Such a line is the row of a table, whose first cell may be a date that every log has. */
  private static boolean hasIndicatorInLaterCell(String line) {
    StringTokenizer cells = new StringTokenizer(line, ",;|\t");
    boolean found = false;
    for (boolean later = false; cells.hasMoreTokens() && !found; later = true) {
      String cell = cells.nextToken();
      found = later && isIndicator(restored(trimmed(cell)));
    }
    return found;
  }

  private void take(FeedLine part) {
    entries.addAll(part.entries);
    skipped |= part.skipped;
    hasIndicators |= part.hasIndicators;
  }

  private void addOrSkip(String entry) {
    skipped |= !add(entry);
  }

  private boolean add(String entry) {
    // On a line of its own, such an entry would be read as a rule.
    boolean valid = isIndicator(entry) && !BlockingRules.isCosmetic(entry);
    if (valid) {
      entries.add(entry);
      hasIndicators = true;
    }
    return valid;
  }

  private static boolean isIndicator(String entry) {
    return Indicator.parse(entry.getBytes(ISO_8859_1), MatchRules.EXACT) != null;
  }

  private static boolean isAddress(String word) {
    return Address.parse(word.getBytes(ISO_8859_1), 0, word.length()) != null;
  }

  /** Without any quotes around it, and not defanged. */
  private static String restored(String word) {
    int last = word.length() - 1;
    boolean quoted =
        last > 1 && "\"'".indexOf(word.charAt(0)) >= 0 && word.charAt(last) == word.charAt(0);
    return Defanging.restore(quoted ? word.substring(1, last) : word);
  }

  /** A comment starts with {@code #} or {@code ;} after a blank. */
  private static String withoutComment(String line) {
    for (int at = 1; at < line.length(); at++) {
      char next = line.charAt(at);
      if ((next == '#' || next == ';') && BLANKS.indexOf(line.charAt(at - 1)) >= 0) {
        return trimmed(line.substring(0, at));
      }
    }
    return line;
  }

  private static String upTo(String text, String stops) {
    int at = 0;
    while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(0, at);
  }

  private static String trimmed(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text, start)) {
      start++;
    }
    while (start < end && isBlank(text, end - 1)) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isBlank(String text, int at) {
    return BLANKS.indexOf(text.charAt(at)) >= 0;
  }
}

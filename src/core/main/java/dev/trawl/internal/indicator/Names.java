package dev.trawl.internal.indicator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Utf8;
import java.net.IDN;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Domain names, whose <em>canonical</em> form is in lower case and in Punycode. */
final class Names {
  /** The most bytes of a name. That is twice what DNS allows, to leave room for UTF-8. */
  static final int LONGEST = MatchRules.LONGEST_NAME;

  private Names() {}

  /** The canonical form of a name of one label or more, or null if the bytes are none. */
  static @Nullable String parse(byte[] text, int from, int to) {
    int end = to > from && text[to - 1] == '.' ? to - 1 : to;
    if (end == from || end - from > LONGEST || text[from] == '-' || text[end - 1] == '-') {
      return null;
    }
    int label = from;
    for (int at = from; at < end; ) {
      int character = Utf8.at(text, at, end);
      if (!mayHold(character) || (character == '.' && at == label)) {
        return null;
      }
      at += Utf8.length(character);
      label = character == '.' ? at : label;
    }
    return label < end && startsTopLevel(text[label]) ? canonical(text, from, end) : null;
  }

  static boolean mayHold(int codePoint) {
    return codePoint < 0x80
        ? Ascii.isInName(codePoint)
        : MatchRules.EXACT.isWordCharacter(codePoint);
  }

  /** A last label that starts with a digit belongs to a number, such as a version. */
  static boolean startsTopLevel(byte first) {
    return first < 0 || Ascii.isLetter(first);
  }

  static String canonical(byte[] text, int from, int to) {
    String name = new String(text, from, to - from, UTF_8);
    if (name.length() == to - from) {
      return name.toLowerCase(Locale.ROOT);
    }
    StringJoiner labels = new StringJoiner(".");
    for (String label : name.split("\\.", -1)) {
      labels.add(inPunycode(label).toLowerCase(Locale.ROOT));
    }
    return labels.toString();
  }

  /** A label that has no such form stands for itself, so that the names above it still match. */
  private static String inPunycode(String label) {
    try {
      return IDN.toASCII(label, IDN.ALLOW_UNASSIGNED);
    } catch (IllegalArgumentException tooLongOrProhibited) {
      return label;
    }
  }
}

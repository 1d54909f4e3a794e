package dev.trawl.internal.indicator;

import java.util.Locale;

/** Undoes the spellings that keep an indicator from being a link, such as {@code hxxp://a[.]b}. */
final class Defanging {
  private static final String OPENING = "[({";
  private static final String CLOSING = "])}";

  /** The length of the longest word in brackets. */
  private static final int LONGEST = 3;

  private Defanging() {}

  static String restore(String word) {
    StringBuilder restored = new StringBuilder(word.length());
    for (int at = 0; at < word.length(); at++) {
      restored.append(word.charAt(at));
      int bracket = CLOSING.indexOf(word.charAt(at));
      if (bracket >= 0) {
        replaceBrackets(restored, OPENING.charAt(bracket));
      }
    }
    int scheme = restored.indexOf("://");
    String start = scheme < 3 ? "" : restored.substring(0, scheme).toLowerCase(Locale.ROOT);
    if (start.equals("hxxp") || start.equals("hxxps") || start.equals("fxp")) {
      restored.replace(0, scheme, start.replace('x', 't'));
    }
    return restored.toString();
  }

  /** The text ends with the closing bracket. */
  private static void replaceBrackets(StringBuilder text, char opening) {
    int close = text.length() - 1;
    for (int open = close - 2; open >= Math.max(0, close - 1 - LONGEST); open--) {
      if (text.charAt(open) == opening) {
        String inside = text.substring(open + 1, close).toLowerCase(Locale.ROOT);
        String meant =
            switch (inside) {
              case ".", "dot" -> ".";
              case "@", "at" -> "@";
              case ":", "/", "://" -> inside;
              default -> text.substring(open);
            };
        text.replace(open, close + 1, meant);
        return;
      }
    }
  }
}

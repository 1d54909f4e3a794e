package dev.trawl.internal.text;

/**
 * Finds the dot that tcpdump puts before a port, as in {@code 192.0.2.7.443 > a.test.51234:}. Only
 * the arrow tells such an address from a longer series of numbers.
 */
final class DottedPorts {
  /** The longest name, with a port. */
  private static final int LONGEST = 280;

  private DottedPorts() {}

  /** The port's dot in the word that ends at {@code end}, or -1. */
  static int before(byte[] text, int floor, int end) {
    int start = end;
    while (start > floor && end - start <= LONGEST && isInWord(text[start - 1])) {
      start--;
    }
    return dot(text, start, end);
  }

  /** The port's dot in the word that starts at {@code start}, or -1. */
  static int after(byte[] text, int start, int ceiling) {
    int end = start;
    while (end < ceiling && end - start <= LONGEST && isInWord(text[end])) {
      end++;
    }
    return dot(text, start, end);
  }

  /** A port may be a service's name after an address. After a host's name it must be a number. */
  private static int dot(byte[] text, int start, int end) {
    int dots = 0;
    int last = -1;
    int firstLetter = end;
    int lastLetter = -1;
    for (int at = start; at < end; at++) {
      if (text[at] == '.') {
        dots++;
        last = at;
      } else if (text[at] < '0' || text[at] > '9') {
        firstLetter = Math.min(firstLetter, at);
        lastLetter = at;
      }
    }
    boolean afterAddress = dots == 4 && firstLetter > last;
    boolean afterName = dots >= 2 && lastLetter == last - 1;
    return end - start <= LONGEST && last < end - 1 && (afterAddress || afterName) ? last : -1;
  }

  private static boolean isInWord(byte value) {
    return value == '.' || value == '-' || MatchRules.isAsciiWordCharacter(value);
  }
}

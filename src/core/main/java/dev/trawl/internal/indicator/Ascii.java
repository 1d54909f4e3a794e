package dev.trawl.internal.indicator;

/** The classes of characters that indicators are made of. */
final class Ascii {
  private Ascii() {}

  static boolean isDigit(int character) {
    return character >= '0' && character <= '9';
  }

  static boolean isLetter(int character) {
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
  }

  static boolean isLetterOrDigit(int character) {
    return isDigit(character) || isLetter(character);
  }

  /** Whether a name may hold it. */
  static boolean isInName(int character) {
    return isLetterOrDigit(character) || character == '.' || character == '-' || character == '_';
  }

  /** Where the digits from {@code from} on end. */
  static int digitsEnd(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isDigit(text[at])) {
      at++;
    }
    return at;
  }
}

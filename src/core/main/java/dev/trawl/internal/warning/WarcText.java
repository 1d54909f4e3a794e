package dev.trawl.internal.warning;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.text.Terminators;
import java.util.Locale;

/** What shows a web archive in text that is searched as it is. */
public final class WarcText {
  /** How many bytes {@link #startsAt} needs. */
  public static final int VERSION_BYTES = 10;

  private WarcText() {}

  /** Whether a record's first line starts here, such as {@code WARC/1.1} or {@code WARC/0.18}. */
  public static boolean startsAt(byte[] text, int from, int to) {
    if (to - from < VERSION_BYTES || text[from] != 'W') {
      return false;
    }
    String line = new String(text, from, VERSION_BYTES, ISO_8859_1);
    int end = line.charAt(8) >= '0' && line.charAt(8) <= '9' ? 9 : 8;
    return (line.startsWith("WARC/1.") || line.startsWith("WARC/0."))
        && (line.charAt(end) == '\r' || line.charAt(end) == '\n');
  }

  /** Whether an HTTP header says that a body is compressed or in chunks. */
  static boolean hasEncodedBody(byte[] text, int from, int to) {
    // Headers follow a CR, which most bodies lack.
    for (int at = from; (at = Terminators.CARRIAGE_RETURN.find(text, at, to) + 2) < to; ) {
      int letter = text[at] | 0x20;
      if (letter == 'c' || letter == 't') {
        int end = Terminators.NEWLINE.next(text, at, at + Math.min(to - at, 64));
        String line = new String(text, at, end - at, ISO_8859_1).toLowerCase(Locale.ROOT);
        if ((line.startsWith("content-encoding:") || line.startsWith("transfer-encoding:"))
            && !line.contains("identity")) {
          return true;
        }
      }
    }
    return false;
  }
}

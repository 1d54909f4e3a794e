package dev.trawl.formats.lists;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.TrawlException;
import dev.trawl.internal.pattern.ListEntries;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.List;
import java.util.StringTokenizer;

/**
 * Lines with {@code #} comments. Each is one pattern, or in a hosts file an address and its names.
 * Lines are held with a character for each byte, so that any bytes pass unchanged.
 */
record CommentedList(String name, InputStream in, boolean hosts) implements ListEntries {
  private static final String BLANKS = " \t\u000b\f";

  /** The UTF-8 of a no-break space and of a byte-order mark, which joined files have inside. */
  private static final List<String> WIDE_PADDING = List.of("\u00c2\u00a0", "\u00ef\u00bb\u00bf");

  @Override
  public void forEach(Receiver receiver) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(in, ISO_8859_1));
    long number = 0;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      number++;
      String entry = trimmed(withoutComment(trimmed(line)));
      if (!entry.isEmpty() && hosts) {
        addNames(entry, number, receiver);
      } else if (!entry.isEmpty()) {
        receiver.entry(number, entry.getBytes(ISO_8859_1), null);
      }
    }
  }

  /** Some blocklists have a name alone on a line, among lines with an address. */
  private void addNames(String entry, long number, Receiver receiver) {
    // No host name has a #, so here it starts a comment wherever it is.
    int comment = entry.indexOf('#');
    StringTokenizer words =
        new StringTokenizer(comment < 0 ? entry : entry.substring(0, comment), BLANKS);
    String first = words.nextToken();
    if (!isAddress(first)) {
      if (words.hasMoreTokens()) {
        throw new TrawlException(
            name + ":" + number + ": the line does not start with an address, as in a hosts file");
      }
      receiver.entry(number, first.getBytes(ISO_8859_1), null);
    } else if (!words.hasMoreTokens()) {
      throw new TrawlException(
          name
              + ":"
              + number
              + ": no name follows the address; for a list of addresses use --pattern-format"
              + " commented");
    }
    while (words.hasMoreTokens()) {
      receiver.entry(number, words.nextToken().getBytes(ISO_8859_1), null);
    }
  }

  private static boolean isAddress(String word) {
    boolean numeric = true;
    for (int i = 0; i < word.length() && numeric; i++) {
      numeric = word.charAt(i) == '.' || (word.charAt(i) >= '0' && word.charAt(i) <= '9');
    }
    return numeric || word.indexOf(':') != word.lastIndexOf(':');
  }

  private static String withoutComment(String line) {
    int at = line.indexOf('#');
    while (at > 0 && paddingBefore(line, at) == 0) {
      at = line.indexOf('#', at + 1);
    }
    return at < 0 ? line : line.substring(0, at);
  }

  private static String trimmed(String line) {
    int end = line.length();
    while (end > 0 && paddingBefore(line, end) > 0) {
      end -= paddingBefore(line, end);
    }
    int start = 0;
    while (start < end && paddingAt(line, start) > 0) {
      start += paddingAt(line, start);
    }
    return line.substring(start, end);
  }

  /** The length of the blank character that starts at {@code at}, or 0. */
  private static int paddingAt(String line, int at) {
    for (int i = 0; i < WIDE_PADDING.size() && line.charAt(at) > 0x7f; i++) {
      if (line.startsWith(WIDE_PADDING.get(i), at)) {
        return WIDE_PADDING.get(i).length();
      }
    }
    return BLANKS.indexOf(line.charAt(at)) < 0 ? 0 : 1;
  }

  /** The length of the blank character that ends at {@code end}, or 0. */
  private static int paddingBefore(String line, int end) {
    for (int length = 1; length <= Math.min(3, end); length++) {
      if (paddingAt(line, end - length) == length) {
        return length;
      }
    }
    return 0;
  }
}

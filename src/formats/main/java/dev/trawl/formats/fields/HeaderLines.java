package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.text.Terminators;
import java.util.Locale;
import java.util.StringJoiner;

/** The lines {@code Name: value} below a first line, up to a blank one, as in HTTP and WARC. */
final class HeaderLines {
  /** For each header, the start and end of its name, and those of its value. */
  private final IntList bounds = new IntList();

  private final byte[] text;
  private int end = -1;
  private boolean wellFormed = true;

  /** Reads from the start of the first line. Lines end with CRLF or LF. */
  HeaderLines(byte[] text, int from, int to) {
    this.text = text;
    int at = Terminators.NEWLINE.next(text, from, to) + 1;
    for (int feed; at < to && (feed = Terminators.NEWLINE.next(text, at, to)) < to; at = feed + 1) {
      if (feed == at || (feed == at + 1 && text[at] == '\r')) {
        end = feed + 1;
        return;
      }
      addLine(at, feed);
    }
  }

  private void addLine(int from, int feed) {
    int last = feed;
    while (last > from && isBlank(text[last - 1])) {
      last--;
    }
    if (isBlank(text[from]) && count() > 0) {
      // A folded line continues the value above it.
      if (last > from) {
        bounds.set(bounds.size() - 1, last);
      }
      return;
    }
    int colon = from;
    while (colon < last && text[colon] != ':') {
      colon++;
    }
    if (colon == last) {
      wellFormed = false;
      return;
    }
    int value = colon + 1;
    while (value < last && isBlank(text[value])) {
      value++;
    }
    bounds.add(from);
    bounds.add(colon);
    bounds.add(value);
    bounds.add(last);
  }

  private static boolean isBlank(byte value) {
    return value == ' ' || value == '\t' || value == '\r';
  }

  /** The position after the blank line, or -1 if the text has none. */
  int end() {
    return end;
  }

  /** Whether each line has a name. */
  boolean isWellFormed() {
    return wellFormed;
  }

  int count() {
    return bounds.size() / 4;
  }

  String name(int header) {
    return part(4 * header);
  }

  /** Whether a header has this name, in any case. */
  boolean isNamed(int header, String name) {
    return bounds.get(4 * header + 1) - bounds.get(4 * header) == name.length()
        && name(header).equalsIgnoreCase(name);
  }

  int nameStart(int header) {
    return bounds.get(4 * header);
  }

  int valueStart(int header) {
    return bounds.get(4 * header + 2);
  }

  int valueEnd(int header) {
    return bounds.get(4 * header + 3);
  }

  /** The values of all headers with this name, in lower case and joined by commas. */
  String values(String name) {
    StringJoiner values = new StringJoiner(",");
    for (int header = 0; header < count(); header++) {
      if (isNamed(header, name)) {
        values.add(part(4 * header + 2));
      }
    }
    return values.toString().toLowerCase(Locale.ROOT);
  }

  private String part(int bound) {
    return new String(
        text, bounds.get(bound), bounds.get(bound + 1) - bounds.get(bound), ISO_8859_1);
  }
}

package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.WarcText;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What comes before an input's records, and the layout that it tells.
 *
 * @param end where the records start
 * @param lines how many lines come before them
 */
public record Preamble(RecordLayout layout, @Nullable Header header, int end, int lines) {
  /** Detection reads no line that starts further than this after the first that is not blank. */
  private static final int WINDOW = Sizes.MIB;

  private static final String TAR_MAGIC = "ustar";
  private static final int TAR_MAGIC_AT = 257;

  /**
   * A table's header row.
   *
   * @param line how many lines come before it
   * @param assumed whether it only looks like a header, as the query has no names to look for
   */
  public record Header(int start, int end, int line, boolean assumed) {}

  /**
   * Reads the first lines of an input. The result does not depend on how many it is given.
   *
   * @param end follows a line feed or else is the index of one, which is followed by padding
   * @param last whether the input ends there
   * @return null if more lines are needed
   * @throws IOException if the input is not of a kind that has the query's fields
   */
  public static @Nullable Preamble detect(
      RecordQuery query, byte[] text, int from, int end, boolean last) throws IOException {
    boolean unterminated = last && from < end && text[end - 1] != '\n';
    int to = unterminated ? end + 1 : Terminators.NEWLINE.lineStart(text, from, end);
    int start = from + 2 < end ? skipMark(text, from) : from;
    int first = start;
    while (first < to && isSkipped(query, text, first)) {
      first = Terminators.NEWLINE.next(text, first, to) + 1;
    }
    boolean hasLine = first < to;
    if (!hasLine && last) {
      // An input of blank lines has no records in any format.
      return new Preamble(new JsonLayout(query), null, start, 0);
    }
    if (!hasLine && end - first < JsonDetector.WINDOW) {
      return null;
    }
    int firstEnd = Terminators.NEWLINE.find(text, first, end);
    if (query.format() == RecordFormat.WARC) {
      return new Preamble(new WarcLayout(query), null, start, 0);
    }
    if (query.format() == null && text[first] == 'W') {
      if (end - first < WarcText.VERSION_BYTES
          && !last
          && firstEnd - first >= "WARC/1.0".length()) {
        return null;
      }
      if (WarcText.startsAt(text, first, end)) {
        return new Preamble(new WarcLayout(query), null, start, 0);
      }
    }
    if (Terminators.NUL.count(text, first, Math.min(firstEnd, first + JsonDetector.WINDOW)) > 1) {
      throw new IOException(
          isTar(text, from, end)
              ? "this is a tar; search its members with --archives, or unpack it"
              : "this is binary data, or UTF-16 without a byte-order mark, which needs its encoding named");
    }
    if (query.format() == RecordFormat.JSONL && query.recordsKey() == null) {
      return new Preamble(new JsonLayout(query), null, start, 0);
    }
    if (query.format() != RecordFormat.CSV && query.format() != RecordFormat.TSV) {
      JsonDetector json = new JsonDetector(query, text, first, end, last);
      if (query.format() != null || query.recordsKey() != null || json.isJson()) {
        RecordLayout layout = json.detect();
        // A list's comments are no JSON.
        int records =
            layout != null && !layout.isInLines() && query.skipsComments() ? first : start;
        return layout == null
            ? null
            : new Preamble(layout, null, records, Terminators.NEWLINE.count(text, start, records));
      }
      // The first line of a log may have lost its start.
      if (query.skipsMalformed() && json.lacksSecondLine()) {
        return null;
      }
      if (query.skipsMalformed() && json.continuesInLines()) {
        return new Preamble(new JsonLayout(query), null, start, 0);
      }
    }
    return hasLine ? ofTable(query, text, start, first, to, last) : null;
  }

  /** The lines {@code [start, to)} are blank before {@code first}. */
  private static @Nullable Preamble ofTable(
      RecordQuery query, byte[] text, int start, int first, int to, boolean last)
      throws IOException {
    int firstEnd = Terminators.NEWLINE.find(text, first, to) + 1;
    boolean fillsWindow = to - first > WINDOW;
    int end = fillsWindow ? Terminators.NEWLINE.find(text, first + WINDOW, to) + 1 : to;
    boolean endsAtCr = hasLoneCr(text, start, firstEnd);
    TableHead head = new TableHead(text, start, end, endsAtCr, last || fillsWindow, query.escape());
    try {
      Preamble found = new TableDetector(query, head).detect();
      return head.ranOut() ? null : found;
    } catch (IOException e) {
      if (head.ranOut()) {
        return null;
      }
      throw e;
    }
  }

  /** Passes a byte-order mark at the start of a line. */
  static int skipMark(byte[] text, int at) {
    return (Bytes.word(text, at) & 0xffffff) == 0xbfbbef ? at + 3 : at;
  }

  private static boolean isTar(byte[] text, int from, int to) {
    return to - from > TAR_MAGIC_AT + TAR_MAGIC.length()
        && new String(text, from + TAR_MAGIC_AT, TAR_MAGIC.length(), ISO_8859_1).equals(TAR_MAGIC);
  }

  private static boolean isSkipped(RecordQuery query, byte[] text, int line) {
    if (query.skipsComments() && text[line] == '#') {
      return !hasLoneCr(text, line, Terminators.NEWLINE.next(text, line, text.length) + 1);
    }
    return text[JsonScanner.skipSpace(text, line)] == '\n';
  }

  /** Whether a CR outside quotes is followed by more of its line. */
  private static boolean hasLoneCr(byte[] text, int from, int to) {
    boolean quoted = false;
    for (int at = from; at < to; at++) {
      quoted ^= text[at] == '"';
      if (!quoted && text[at] == '\r' && text[at + 1] != '\r' && text[at + 1] != '\n') {
        return true;
      }
    }
    return false;
  }
}

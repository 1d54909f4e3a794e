package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells JSON Lines from JSON in another layout, and finds the array that holds its records. */
final class JsonDetector {
  /** How much is read, from the first line that is not blank. */
  static final int WINDOW = 4 * Sizes.MIB;

  /** CloudTrail and other services of AWS put their records under this key. */
  private static final String AWS_KEY = "Records";

  private final RecordQuery query;
  private final byte[] text;
  private final int from;
  private final int to;
  private final int lineEnd;

  /** Whether the window is full, and else whether the input ends in it. */
  private final boolean full;

  private final boolean complete;
  private final RecordTable scanned = new RecordTable();

  /** The text must hold the first line, or fill the window. */
  JsonDetector(RecordQuery query, byte[] input, int first, int end, boolean last) {
    this.query = query;
    full = end - first >= WINDOW;
    complete = last && !full;
    text = full ? Arrays.copyOfRange(input, first, first + WINDOW + Bytes.PADDING) : input;
    from = full ? 0 : first;
    to = full ? WINDOW : end;
    if (full) {
      text[to] = '\n';
    }
    lineEnd = Terminators.NEWLINE.find(text, from, to);
  }

  /** Whether it starts as JSON does, and not as a row that starts with a bracket. */
  boolean isJson() {
    int first = JsonScanner.skipSpace(text, from);
    if (text[first] != '{' && text[first] != '[') {
      return false;
    }
    // A record that is cut, or in Python's quotes, should get the error of JSON.
    String seconds = text[first] == '{' ? "\"'}\n" : full && lineEnd == to ? "{[\"" : "{\n";
    return seconds.indexOf(text[JsonScanner.skipSpace(text, first + 1)]) >= 0 || isWholeLine(from);
  }

  /** Whether more text is needed to see the second line. */
  boolean lacksSecondLine() {
    return !full
        && !complete
        && Terminators.NEWLINE.find(text, Math.min(to, lineEnd + 1), to) == to;
  }

  /** Whether the second line is a record of JSON Lines, whatever the first is. */
  boolean continuesInLines() {
    return lineEnd + 1 < to && text[lineEnd + 1] == '{' && isWholeLine(lineEnd + 1);
  }

  /** The layout, or null if more text is needed. */
  @Nullable RecordLayout detect() {
    if (query.recordsKey() != null) {
      return JsonDocumentLayout.of(query, false);
    }
    boolean isArray = text[JsonScanner.skipSpace(text, from)] == '[';
    boolean mayBeLines = query.format() == null;
    if (isArray && !mayBeLines) {
      return JsonDocumentLayout.of(query, false);
    }
    RecordScanner scanner = readFirstValue(Math.min(to, lineEnd + 1), false);
    if (scanned.count() == 0) {
      scanner = readFirstValue(to, complete);
    }
    boolean hasFields = !scanner.seenFields().isEmpty();
    if (scanned.count() > 0) {
      return afterValue(scanned.end(0), isArray, hasFields);
    }
    if (scanner.fault() == null && !full && !complete) {
      return null;
    }
    RecordQuery inner = isArray ? query : unwrapped(to, hasFields, true);
    if (scanner.fault() == null) {
      boolean oneLine = mayBeLines && lineEnd == to;
      return oneLine && !isArray && inner.recordsKey() == null
          ? new JsonLayout(query)
          : JsonDocumentLayout.of(inner, oneLine);
    }
    if (mayBeLines && lacksSecondLine()) {
      return null;
    }
    boolean opensOnly =
        JsonScanner.skipSpace(text, JsonScanner.skipSpace(text, from) + 1) == lineEnd;
    boolean cutLine =
        isArray
            ? lineEnd + 1 < to && isWholeLine(lineEnd + 1)
            : continuesInLines() || (scanner.lines() == 0 && inner.recordsKey() == null);
    return mayBeLines && cutLine && !(isArray && opensOnly)
        ? new JsonLayout(query)
        : JsonDocumentLayout.of(inner, false);
  }

  /** The layout of an input whose first value is well-formed, and ends here. */
  private @Nullable RecordLayout afterValue(int end, boolean isArray, boolean hasFields) {
    int next = JsonDocumentLayout.skipWhiteSpace(text, end, to);
    boolean alone = next == to;
    boolean isLine =
        query.format() == null
            && end <= lineEnd
            && (next >= lineEnd || (text[next] != '{' && text[next] != '['));
    RecordQuery inner = isArray ? query : unwrapped(end, hasFields, alone && !isLine);
    boolean dependsOnRest = isArray || (hasFields && inner.recordsKey() != null);
    if (dependsOnRest && alone && !full && !complete) {
      return null;
    }
    if (!isLine || (dependsOnRest ? alone : inner.recordsKey() != null)) {
      return JsonDocumentLayout.of(inner, isLine && dependsOnRest && full);
    }
    return new JsonLayout(query, isArray ? null : keyAboveFields(end, 2));
  }

  /**
   * The query for the array that the first object wraps, or else the query as it is.
   *
   * @param alone whether that object is all of the input, and cannot be one of JSON Lines
   */
  private RecordQuery unwrapped(int end, boolean hasFields, boolean alone) {
    String start = new String(text, from, Math.min(64, end - from), ISO_8859_1);
    boolean isAws =
        start.contains(AWS_KEY)
            && start.matches("(?s)\\s*\\{\\s*\"" + AWS_KEY + "\"\\s*:\\s*\\[.*");
    String key =
        isAws && leadsToAllFields(AWS_KEY)
            ? AWS_KEY
            : alone && query.format() == null ? keyAboveFields(end, 1) : null;
    if (key == null || query.fields().isEmpty()) {
      return isAws && (!hasFields || key != null) ? query.under(AWS_KEY) : query;
    }
    List<String> inner = new ArrayList<>();
    for (String field : query.fields()) {
      inner.add(field.substring(key.length() + 1));
    }
    return query.withFields(inner).under(key);
  }

  /**
   * The outermost key that leads to all the fields through an array of so many objects, or null.
   */
  private @Nullable String keyAboveFields(int end, int objects) {
    String field = query.fields().isEmpty() ? "" : query.fields().get(0);
    for (int dot = field.indexOf('.', 1); dot >= 0; dot = field.indexOf('.', dot + 1)) {
      String key = field.substring(0, dot);
      if (leadsToAllFields(key)) {
        RecordLayout layout = JsonDocumentLayout.of(query.under(key), false);
        scanned.truncate(0);
        layout.scanner().scan(null, text, from, end, false, scanned);
        if (scanned.count() >= objects && text[layout.textStart(text, scanned.start(0))] == '{') {
          return key;
        }
      }
    }
    return null;
  }

  private boolean leadsToAllFields(String key) {
    for (String field : query.fields()) {
      if (!field.startsWith(key + ".") || field.length() == key.length() + 1) {
        return false;
      }
    }
    return true;
  }

  private RecordScanner readFirstValue(int end, boolean last) {
    RecordScanner scanner = JsonDocumentLayout.of(query, false).recordScanner();
    scanned.truncate(0);
    scanner.scan(null, text, from, end, last, scanned);
    return scanner;
  }

  private boolean isWholeLine(int start) {
    int end = Math.min(to, Terminators.NEWLINE.find(text, start, to) + 1);
    scanned.truncate(0);
    new JsonLayout(query).scanner().scan(null, text, start, end, true, scanned);
    return scanned.count() > 0;
  }
}

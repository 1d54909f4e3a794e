package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.JoinedText;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads some fields of any record format, a record at a time. Call {@link #next}, and then ask for
 * each field by its index. Any fault is a {@link TrawlException} that names the input. That a field
 * occurs in no record is known only at the end.
 */
public final class ValueReader {
  private static final int STEP = 256 * Sizes.KIB;
  private static final int LONGEST_RECORD = RecordScanner.LONGEST_RECORD;

  private final InputStream in;
  private final String name;
  private final RecordQuery query;
  private final Sections sections;
  private final List<Field> fields = new ArrayList<>();
  private byte[] buffer = new byte[Bytes.PADDING];
  private int length;

  private boolean ended;

  /** Where the text starts that has not been scanned. */
  private int position;

  /** Whether that text starts another section, and so can be scanned without reading more. */
  private boolean atSection;

  private boolean anyRecord;
  private int record;
  private long mergedRowsAt;
  private long commentedRows;
  private long firstCommentedRow;

  /** Whether the current section has had a header or a record, above which comments are usual. */
  private boolean belowTop;

  // What came before the buffer, and before the records in the tables.
  private long offset;
  private long lines;
  private long linesBeforeTables;

  /** What is wrong with the record after those in the tables. */
  private @Nullable String fault;

  /** The arrays of the current record, if it has any. They are found at the first need. */
  private @Nullable JsonElements elements;

  /** Each field is scanned by itself, so that its table holds its values alone. */
  private record Field(RecordLayout layout, RecordTable table, FieldCensus census) {}

  /** Reads UTF-8 from {@code in}, and leaves it open. The query needs at least one field. */
  public ValueReader(InputStream in, String name, RecordQuery query) {
    Objects.checkIndex(0, query.fields().size());
    this.in = in;
    this.name = name;
    this.query = query;
    this.sections = new Sections(query, JoinedText.of(in));
  }

  /** Moves to the next record, and returns whether there is one. */
  public boolean next() {
    while (advance()) {
      if (!isEmptyArray()) {
        anyRecord = true;
        return true;
      }
    }
    return false;
  }

  /** A feed with no entries is often {@code []}, which is no record that lacks the fields. */
  private boolean isEmptyArray() {
    int start = fields.get(0).layout().textStart(buffer, table(0).start(record));
    return count(0) == 0
        && buffer[start] == '['
        && new String(buffer, start, table(0).end(record) - start, ISO_8859_1)
            .matches("\\[\\s*]\\s*");
  }

  private boolean advance() {
    record++;
    elements = null;
    try {
      while (fields.isEmpty() || record >= table(0).count()) {
        if (fault != null) {
          throw new IOException("line " + (lines + 1) + ": " + fault);
        }
        if (!atSection) {
          if (ended) {
            requireAllFields();
            return false;
          }
          fill();
        }
        scan();
      }
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
    return true;
  }

  /** The line on which the record starts, from 1. */
  public long line() {
    return linesBeforeTables + table(0).line(record) + 1;
  }

  /** How many values a field has: none if it is null or absent, and several in an array. */
  public int count(int field) {
    return table(field).firstValue(record + 1) - table(field).firstValue(record);
  }

  /** A copy of one of a field's decoded values. */
  public byte[] value(int field, int index) {
    RecordTable table = table(field);
    int value = table.firstValue(record) + Objects.checkIndex(index, count(field));
    return Arrays.copyOfRange(table.bytes(), table.valueStart(value), table.valueEnd(value));
  }

  /**
   * The indexes of a field's values that go with one value of the field {@code of}: all but those
   * in another element of a JSON array that holds it.
   */
  public int[] beside(int of, int index, int field) {
    int start = fields.get(0).layout().textStart(buffer, table(0).start(record));
    int end = table(0).end(record);
    if (elements == null && JsonElements.mayHaveArray(fields.get(0).layout(), buffer, start, end)) {
      elements = new JsonElements(fields.stream().map(Field::layout).toList(), buffer, start, end);
    }
    if (elements != null) {
      return elements.beside(of, index, field);
    }
    int[] all = new int[count(field)];
    Arrays.setAll(all, value -> value);
    return all;
  }

  /** The line of the first record so far that may be several rows with stray quotes, or 0. */
  public long mergedRowsAt() {
    return mergedRowsAt;
  }

  /** How many lines so far were skipped as comments although they have all the cells of a row. */
  public long commentedRows() {
    return commentedRows;
  }

  /** The line of the first of those. */
  public long firstCommentedRow() {
    return firstCommentedRow;
  }

  private RecordTable table(int field) {
    return fields.get(field).table();
  }

  private void fill() throws IOException {
    offset += position;
    length -= position;
    System.arraycopy(buffer, position, buffer, 0, length);
    position = 0;
    if (length >= LONGEST_RECORD) {
      throw new IOException(
          "line " + (lines + 1) + ": a record is longer than " + Sizes.describe(LONGEST_RECORD));
    }
    // An unfinished record is scanned again after each read, so the reads grow with it.
    int wanted = Math.max(STEP, Math.min(length, LONGEST_RECORD - length));
    buffer = Bytes.withRoom(buffer, length + wanted + 1);
    int count = in.readNBytes(buffer, length, wanted);
    length += count;
    ended = count < wanted;
    buffer[length] = '\n';
  }

  private void scan() throws IOException {

    Sections.Part part;
    try {
      part = sections.next(buffer, position, length, offset, ended);
    } catch (IOException e) {
      throw Sections.unreadable(e, lines);
    }
    atSection = false;
    if (part == null) {
      return;
    }
    if (part.preamble() != null) {
      begin(part.preamble());
    }
    RecordScanner scanner = null;
    for (int i = 0; i < fields.size(); i++) {
      Field field = new Field(part.layout().only(i), table(i), fields.get(i).census());
      fields.set(i, field);
      RecordTable table = field.table();
      table.truncate(0);
      scanner = field.layout().scanner();
      scanner.place(offset, LONGEST_RECORD);
      position = scanner.scan(buffer, part.from(), part.to(), part.last(), table);
      RecordRange range = new RecordRange(buffer, offset, 0, table.count(), 0, 0);
      field.census().add(field.layout(), scanner, table, range);
      int merged = mergedRowsAt > 0 ? -1 : field.layout().firstMergedRows(table, range);
      mergedRowsAt = merged < 0 ? mergedRowsAt : lines + table.line(merged) + 1;
    }
    fault = requireNonNull(scanner).fault();
    countCommentedRows(scanner);
    record = 0;
    linesBeforeTables = lines;
    lines += scanner.lines();
    atSection = sections.endsAt(scanner) || part.to() < length;
  }

  private void countCommentedRows(RecordScanner scanner) {
    boolean hasRows = table(0).count() > 0;
    for (int line : scanner.commentedRows()) {
      if ((belowTop || (hasRows && line > table(0).line(0))) && commentedRows++ == 0) {
        firstCommentedRow = lines + line + 1;
      }
    }
    belowTop |= hasRows;
  }

  /** Takes the layout of a new section. */
  private void begin(Preamble preamble) throws IOException {
    for (int i = 0; i < query.fields().size(); i++) {
      RecordLayout layout = preamble.layout().only(i);
      if (layout.rulesOut(0)) {
        throw Sections.unreadable(new IOException(layout.lacking(0, List.of())), lines);
      }
      if (i == fields.size()) {
        fields.add(new Field(layout, new RecordTable(), new FieldCensus(1)));
      }
    }
    lines += preamble.lines();
    belowTop = preamble.header() != null;
  }

  private void requireAllFields() throws IOException {
    for (Field field : fields) {
      String complaint = field.census().complaint(field.layout());
      if (anyRecord && complaint != null) {
        throw new IOException(complaint);
      }
    }
  }
}

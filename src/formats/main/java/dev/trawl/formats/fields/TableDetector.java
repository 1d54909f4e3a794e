package dev.trawl.formats.fields;

import dev.trawl.formats.fields.TableHead.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a table's delimiter and its header. The query decides first, and then what the table
 * declares. Where the content leaves two readings, the error names the option that settles it.
 */
final class TableDetector {
  private final RecordQuery query;
  private final TableHead head;
  private final List<String> names = new ArrayList<>();
  private final List<Delimiter> candidates;
  private final int start;

  /** What to tell the user if only spaces divide the rows, or else null. */
  private @Nullable String spacesHint;

  TableDetector(RecordQuery query, TableHead head) {
    this.query = query;
    this.head = head;
    for (String field : query.fields()) {
      if (FieldNames.number(field) < 0) {
        names.add(field);
      }
    }
    Delimiter declared = head.declaredDelimiter();
    start = declared == null ? head.start() : head.nextLine(head.start());
    Delimiter known = query.delimiter() != null ? query.delimiter() : declared;
    candidates = known == null ? candidatesFor(query.format()) : List.of(known);
  }

  private static List<Delimiter> candidatesFor(@Nullable RecordFormat format) {
    if (format == RecordFormat.TSV) {
      return List.of(Delimiter.TAB);
    }
    return format == RecordFormat.CSV
        ? List.of(Delimiter.COMMA, Delimiter.SEMICOLON, Delimiter.TAB, Delimiter.BAR)
        : List.of(Delimiter.TAB, Delimiter.COMMA, Delimiter.SEMICOLON, Delimiter.BAR);
  }

  Preamble detect() throws IOException {
    if (Boolean.FALSE.equals(query.header())) {
      if (!names.isEmpty()) {
        throw new IOException(
            "without a header no column is named "
                + FieldNames.shown(names.get(0))
                + "; give its number");
      }
      return withoutHeader(delimiter());
    }
    LogHeader log = LogHeader.find(head, start, query.delimiter());
    if (log != null) {
      return below(log.row(), log.dialect().with(query.escape()), false);
    }
    if (!names.isEmpty()) {
      return withNames();
    }
    Delimiter delimiter = delimiter();
    boolean assumed = query.header() == null;
    Row header = assumed ? assumedHeader(delimiter) : firstRow(delimiter);
    return header == null
        ? withoutHeader(delimiter)
        : below(header, dialect(delimiter, hasCommentBefore(header.end())), assumed);
  }

  private Delimiter delimiter() throws IOException {
    List<Delimiter> best =
        candidates.size() == 1 ? candidates : DelimiterSniffer.best(head, start, candidates);
    if (best.isEmpty()) {
      if (query.format() == null && DelimiterSniffer.spacesDivide(head, start)) {
        spacesHint = "if spaces divide the columns, give " + query.option("delimiter") + " space";
        Row row = head.rows(start, Delimiter.COMMA, 1).get(0);
        if (row.fault() != null) {
          throw new IOException(malformed(row) + "; " + spacesHint);
        }
      }
      return Delimiter.COMMA;
    }
    // Values rarely hold tabs, and the format CSV means commas or semicolons.
    Delimiter first = best.get(0);
    if (best.size() == 1
        || first.equals(Delimiter.TAB)
        || (query.format() == RecordFormat.CSV && !best.get(1).equals(Delimiter.SEMICOLON))) {
      return first;
    }
    throw new IOException(
        first.describe()
            + " and "
            + best.get(1).describe()
            + " divide the rows equally well; name the delimiter with "
            + query.option("delimiter"));
  }

  private Preamble withNames() throws IOException {
    Row header = new HeaderFinder(head, candidates, names, names.size()).find(start);
    if (header == null && names.size() > 1) {
      header = new HeaderFinder(head, candidates, names, 1).find(start);
    }
    if (header == null) {
      throw unknownName();
    }
    boolean oneColumn = header.width() == 1 && candidates.size() > 1;
    Delimiter ofRows = oneColumn ? Delimiter.TAB : header.delimiter();
    boolean longer = lacksOneName(header, ofRows);
    if (longer && query.header() == null) {
      throw new IOException(
          "each row has one cell more than the header has names; if the names belong to the first"
              + " cells, add "
              + query.option("header")
              + "; if each row starts with its own name, as R writes it, give the columns by number, with "
              + query.option("header"));
    }
    Delimiter delimiter = oneColumn && !longer ? Delimiter.NONE : ofRows;
    return below(header, dialect(delimiter, hasCommentBefore(header.end())), false);
  }

  /** Whether each of the first rows has one more cell, which may be its first or its last. */
  private boolean lacksOneName(Row header, Delimiter delimiter) {
    List<Row> first = head.rows(header.end(), delimiter, 1);
    if (first.isEmpty() || first.get(0).width() != header.width() + 1) {
      return false;
    }
    for (Row row : head.rows(header.end(), delimiter, TableHead.SAMPLED_ROWS)) {
      if (row.fault() == null && row.width() != header.width() + 1) {
        return false;
      }
    }
    return true;
  }

  /** The first row, or the comment directly above it if that has as many cells. */
  private @Nullable Row firstRow(Delimiter delimiter) {
    Row comment = null;
    for (int at = start; head.hasLineAt(at); at = head.nextLine(at)) {
      if (head.isComment(at)) {
        comment = head.comment(at, delimiter);
      } else if (!head.mayBeAboveRows(at)) {
        Row row = head.row(at, delimiter);
        if (comment != null && row.width() > 1 && comment.width() == row.width()) {
          return comment;
        }
        // A malformed row is left to the scanner, which reports it.
        return row.fault() == null ? row : null;
      }
    }
    return comment;
  }

  /** Without fields, the first line if it could name all columns and has no number or date. */
  private @Nullable Row assumedHeader(Delimiter delimiter) {
    List<Row> rows = query.fields().isEmpty() ? head.rows(start, delimiter, 1) : List.of();
    if (rows.isEmpty() || rows.get(0).filled() == 0 || hasCommentBefore(rows.get(0).start())) {
      return null;
    }
    Row first = rows.get(0);
    for (Row row : first.filled() > 1 ? List.<Row>of() : head.rows(start, delimiter, 2)) {
      if (row.width() > 1) {
        return null;
      }
    }
    for (String cell : first.cells()) {
      if (cell.matches("(?s) *-?\\d.*")) {
        return null;
      }
    }
    return first;
  }

  private Preamble withoutHeader(Delimiter delimiter) throws IOException {
    List<Row> first = head.rows(start, delimiter, 1);
    TableLayout layout =
        TableLayout.of(
            dialect(delimiter, startsWithProse()),
            query.fields(),
            first.isEmpty() ? List.of() : first.get(0).cells(),
            false,
            spacesHint);
    return new Preamble(layout, null, start, head.linesBefore(start));
  }

  private Preamble below(Row header, Dialect dialect, boolean assumed) throws IOException {
    return new Preamble(
        TableLayout.of(dialect, query.fields(), header.cells(), true, spacesHint),
        new Preamble.Header(
            header.start(), header.end(), head.linesBefore(header.start()), assumed),
        header.end(),
        head.linesBefore(header.end()));
  }

  private Dialect dialect(Delimiter delimiter, boolean commented) {
    return new Dialect(
        delimiter,
        Dialect.Kind.TABLE,
        head.endsAtCr(),
        query.skipsComments() && commented,
        query.escape());
  }

  /** In a table without comments at its top, a row that starts with # is data, such as a tag. */
  private boolean hasCommentBefore(int end) {
    for (int at = start; at < end; at = head.nextLine(at)) {
      if (head.isComment(at)) {
        return true;
      }
    }
    return false;
  }

  /** Without a header, only a # that no word follows directly shows that a table has comments. */
  private boolean startsWithProse() {
    for (int at = start; head.hasLineAt(at) && head.mayBeAboveRows(at); at = head.nextLine(at)) {
      if (head.isProse(at)) {
        return true;
      }
    }
    return false;
  }

  private String malformed(Row row) {
    return "line " + (head.linesBefore(row.start()) + 1) + ": " + row.fault();
  }

  private IOException unknownName() {
    List<Delimiter> best = DelimiterSniffer.best(head, start, candidates);
    Delimiter delimiter = best.isEmpty() ? candidates.get(0) : best.get(0);
    Row likeliest = null;
    for (Row row : head.rows(start, delimiter, TableHead.SAMPLED_ROWS)) {
      if (query.format() == null && head.startsObject(row.start())) {
        return new IOException("line 1: malformed JSON: JSON Lines may have no title or comment");
      }
      if (likeliest == null && row.fault() != null) {
        return new IOException(malformed(row));
      }
      if (likeliest == null || (likeliest.filled() < 2 && row.filled() > 1)) {
        likeliest = row;
      }
    }
    List<String> cells = likeliest == null ? List.of() : likeliest.cells();
    return new IOException(
        FieldNames.noColumn(names.get(0), cells)
            + (cells.size() == 1 ? "; if that is several, give " + query.option("delimiter") : ""));
  }
}

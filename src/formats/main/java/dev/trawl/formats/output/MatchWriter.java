package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.MatchPlace;
import dev.trawl.internal.sink.OutputBuffer;
import org.jspecify.annotations.Nullable;

/** Writes the {@link MatchRows} of one slice. */
abstract class MatchWriter implements LocateSink.BlockReceiver {
  /** Fewer rows of one line do not repay a template. */
  private static final int LEAST_FOR_TEMPLATE = 8;

  final MatchPlace place;
  private final OutputBuffer out;
  private final RowEndings endings;

  // What precedes the start and the end.
  private final byte[] startKey;
  private final byte[] endKey;

  private final RowBuffer row = new RowBuffer();
  private @Nullable RowTemplate template;
  private long templateLine;

  private MatchWriter(
      String startKey, String endKey, MatchPlace place, RowEndings endings, OutputBuffer out) {
    this.startKey = startKey.getBytes(US_ASCII);
    this.endKey = endKey.getBytes(US_ASCII);
    this.place = place;
    this.endings = endings;
    this.out = out;
  }

  /** Writes what a row has before its offsets. */
  abstract void writePlace(OutputBuffer into);

  @Override
  public final boolean match(long start, long end, Matches cursor) {
    endings.makeRoom();
    write(start, end, cursor);
    return true;
  }

  @Override
  public final void matches(MatchBlock block, int from, int to, long shift) {
    endings.makeRoom();
    boolean many = to - from >= LEAST_FOR_TEMPLATE;
    int[] places = endings.placesOf(block, from, many ? to : from);
    for (int i = from; i < to; i++) {
      long start = block.starts()[i] + shift;
      if (many && start >= RowTemplate.RANGE) {
        i = templateFor(start).write(block, i, to, shift, places, endings.bytes(), out);
      }
      if (i < to) {
        write(block.starts()[i] + shift, block.ends()[i] + shift, block.cursorAt(i));
      }
    }
  }

  private void write(long start, long end, Matches cursor) {
    writePlace(out);
    out.write(startKey);
    out.number(start);
    out.write(endKey);
    out.number(end);
    endings.write(cursor, out);
  }

  private RowTemplate templateFor(long start) {
    if (template == null || !template.covers(start) || templateLine != place.line()) {
      long base = start - start % RowTemplate.RANGE;
      writePlace(row);
      row.write(startKey);
      row.number(base);
      int startEnd = row.size();
      row.write(endKey);
      row.number(base);
      template = new RowTemplate(row.take(), startEnd, base);
      templateLine = place.line();
    }
    return template;
  }

  /** A table has room only for the record's number or the line's, and none for the field. */
  static final class Table extends MatchWriter {
    private final byte[] file;

    Table(byte[] file, MatchPlace place, RowEndings endings, OutputBuffer out) {
      super("\t", "\t", place, endings, out);
      this.file = Fields.escaped(file);
    }

    @Override
    void writePlace(OutputBuffer into) {
      into.write(file);
      if (place.line() > 0) {
        into.write('\t');
        into.number(place.record() > 0 ? place.record() : place.line());
      }
    }
  }

  static final class JsonLines extends MatchWriter {
    private static final byte[] LINE = ",\"line\":".getBytes(US_ASCII);
    private static final byte[] RECORD = ",\"record\":".getBytes(US_ASCII);

    private final RowBuffer object = new RowBuffer();
    private final Json json = new Json(object);
    private final byte[] beginning;

    // The latest field, and how it is written.
    private @Nullable String field;
    private byte[] writtenField = {};

    JsonLines(byte[] file, MatchPlace place, RowEndings endings, OutputBuffer out) {
      super(",\"start\":", ",\"end\":", place, endings, out);
      beginning = unclosed(fields -> Json.bytesField(fields, "file", file));
    }

    @Override
    void writePlace(OutputBuffer into) {
      into.write(beginning);
      if (place.line() > 0) {
        into.write(LINE);
        into.number(place.line());
      }
      if (place.record() > 0) {
        into.write(RECORD);
        into.number(place.record());
      }
      String name = place.field();
      if (name != null) {
        into.write(written(name));
      }
    }

    private byte[] written(String name) {
      if (!name.equals(field)) {
        field = name;
        writtenField = unclosed(fields -> fields.writeStringField("field", name));
        writtenField[0] = ',';
      }
      return writtenField;
    }

    /** An object without its closing brace and newline. */
    private byte[] unclosed(Json.Fields fields) {
      json.line(fields);
      object.setSize(object.size() - 2);
      return object.take();
    }
  }
}

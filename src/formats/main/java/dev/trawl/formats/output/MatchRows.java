package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.MatchPlace;
import dev.trawl.internal.sink.MatchRowSink;
import dev.trawl.internal.sink.OutputBuffer;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rows of {@code find}, as tab-separated fields or as JSON. A row is its input's name, a few
 * numbers, and an ending that depends only on the pattern, which is formatted once for many rows.
 */
public final class MatchRows implements MatchRowSink.Format {
  private final PatternList list;
  private final boolean json;
  private final boolean namesFields;
  private final Function<Input, byte[]> names;
  private final ThreadLocal<RowEndings> endings;

  /** {@code names} gives an input's name, on any thread. */
  public MatchRows(Arguments arguments, PatternList list, Function<Input, byte[]> names) {
    this.list = list;
    this.json = arguments.has(Rows.JSON);
    this.namesFields = json && RecordOptions.areGiven(arguments);
    this.names = names;
    this.endings =
        ThreadLocal.withInitial(() -> new RowEndings(json ? jsonEndings() : tableEndings()));
  }

  @Override
  public LocateSink.Detail detail() {
    return namesFields ? LocateSink.Detail.FIELDS : LocateSink.Detail.NOTHING;
  }

  @Override
  public boolean numbersRecords() {
    return true;
  }

  @Override
  public LocateSink.Receiver open(MatchPlace place, OutputBuffer out) {
    byte[] file = names.apply(place.input());
    return json
        ? new JsonWriter(file, place, endings.get(), out)
        : new TableWriter(file, place, endings.get(), out);
  }

  private RowEndings.Format tableEndings() {
    IntFunction<byte @Nullable []> labels = list.labels();
    return (id, pattern) -> {
      ByteArrayOutputStream ending = new ByteArrayOutputStream();
      ending.write('\t');
      ending.writeBytes(Integer.toString(id).getBytes(US_ASCII));
      ending.write('\t');
      ending.writeBytes(
          TableRows.lastFields(Fields.shown(pattern, list.isHex()), labels.apply(id)));
      return ending.toByteArray();
    };
  }

  private RowEndings.Format jsonEndings() {
    ByteArrayOutputStream object = new ByteArrayOutputStream();
    JsonRows rows = new JsonRows(new Json(object), list.isHex(), list.labels());
    return (id, pattern) -> {
      object.reset();
      rows.out().line(fields -> rows.writePattern(fields, id, pattern));
      byte[] ending = object.toByteArray();
      ending[0] = ',';
      return ending;
    };
  }

  /** A table has room only for the record's number or the line's, and none for the field. */
  private static final class TableWriter implements LocateSink.Receiver {
    private final byte[] beginning;
    private final MatchPlace place;
    private final RowEndings endings;
    private final OutputBuffer out;

    TableWriter(byte[] file, MatchPlace place, RowEndings endings, OutputBuffer out) {
      byte[] escaped = Fields.escaped(file);
      beginning = Arrays.copyOf(escaped, escaped.length + 1);
      beginning[escaped.length] = '\t';
      this.place = place;
      this.endings = endings;
      this.out = out;
    }

    @Override
    public boolean match(long start, long end, Matches cursor) {
      out.write(beginning);
      if (place.line() > 0) {
        out.number(place.record() > 0 ? place.record() : place.line());
        out.write('\t');
      }
      out.number(start);
      out.write('\t');
      out.number(end);
      endings.write(cursor, out);
      return true;
    }
  }

  private static final class JsonWriter implements LocateSink.Receiver {
    private static final byte[] LINE = ",\"line\":".getBytes(US_ASCII);
    private static final byte[] RECORD = ",\"record\":".getBytes(US_ASCII);
    private static final byte[] START = ",\"start\":".getBytes(US_ASCII);
    private static final byte[] END = ",\"end\":".getBytes(US_ASCII);

    private final ByteArrayOutputStream object = new ByteArrayOutputStream();
    private final Json json = new Json(object);
    private final byte[] beginning;
    private final MatchPlace place;
    private final RowEndings endings;
    private final OutputBuffer out;

    // The latest field, and how it is written.
    private @Nullable String field;
    private byte[] writtenField = {};

    JsonWriter(byte[] file, MatchPlace place, RowEndings endings, OutputBuffer out) {
      beginning = unclosed(fields -> Json.bytesField(fields, "file", file));
      this.place = place;
      this.endings = endings;
      this.out = out;
    }

    @Override
    public boolean match(long start, long end, Matches cursor) {
      out.write(beginning);
      if (place.line() > 0) {
        number(LINE, place.line());
      }
      if (place.record() > 0) {
        number(RECORD, place.record());
      }
      String name = place.field();
      if (name != null) {
        field(name);
      }
      number(START, start);
      number(END, end);
      endings.write(cursor, out);
      return true;
    }

    private void number(byte[] key, long value) {
      out.write(key);
      out.number(value);
    }

    private void field(String name) {
      if (!name.equals(field)) {
        field = name;
        writtenField = unclosed(fields -> fields.writeStringField("field", name));
        writtenField[0] = ',';
      }
      out.write(writtenField);
    }

    /** An object without its closing brace and newline. */
    private byte[] unclosed(Json.Fields fields) {
      object.reset();
      json.line(fields);
      return Arrays.copyOf(object.toByteArray(), object.size() - 2);
    }
  }
}

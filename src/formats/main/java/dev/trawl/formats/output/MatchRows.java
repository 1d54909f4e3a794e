package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.MatchPlace;
import dev.trawl.internal.sink.MatchRowSink;
import dev.trawl.internal.sink.OutputBuffer;
import java.io.ByteArrayOutputStream;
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
        ? new MatchWriter.JsonLines(file, place, endings.get(), out)
        : new MatchWriter.Table(file, place, endings.get(), out);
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
}

package dev.trawl.formats.output;

import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.MatchPlace;
import dev.trawl.internal.sink.MatchRowSink;
import dev.trawl.internal.sink.OutputBuffer;
import java.util.function.Function;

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
  public boolean mayBeDense() {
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
    RowBuffer ending = new RowBuffer();
    TableRows rows = new TableRows(ending, list.isHex(), list.labels());
    return (id, pattern) -> {
      ending.write('\t');
      ending.number(id);
      ending.write('\t');
      rows.lastFields(id, pattern);
      return ending.take();
    };
  }

  private RowEndings.Format jsonEndings() {
    RowBuffer object = new RowBuffer();
    JsonRows rows = new JsonRows(new Json(object), list.isHex(), list.labels());
    return (id, pattern) -> {
      rows.out().line(fields -> rows.writePattern(fields, id, pattern));
      byte[] ending = object.take();
      ending[0] = ',';
      return ending;
    };
  }
}

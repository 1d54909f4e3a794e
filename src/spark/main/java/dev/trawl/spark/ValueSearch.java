package dev.trawl.spark;

import dev.trawl.Dictionary;
import dev.trawl.MatchHandler;
import dev.trawl.MatchKind;
import dev.trawl.Text;
import dev.trawl.TrawlException;
import dev.trawl.formats.output.Fields;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.text.MatchRules;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Searches the values of rows by the rules for records: a match lies within one value, and {@code
 * -x} means the whole of it. Each task has a copy.
 */
final class ValueSearch implements Serializable {
  private static final long serialVersionUID = 1;

  private final BroadcastFile broadcast;
  private final JobLine line;
  private transient @Nullable Opened opened;

  /** What an executor's tasks share. */
  private record Tables(Dictionary dictionary, PatternList list) implements AutoCloseable {
    @Override
    public void close() {
      dictionary.close();
      list.close();
    }
  }

  /** With the readers of one task. */
  private record Opened(
      Dictionary dictionary,
      PatternList list,
      IntFunction<byte[]> patterns,
      IntFunction<byte @Nullable []> labels) {}

  ValueSearch(BroadcastFile broadcast, JobLine line) {
    this.broadcast = broadcast;
    this.line = line;
  }

  boolean containsAny(Row fields) {
    PatternList list = opened().list();
    if (list.hasEmptyPattern() && list.rules().boundary() == MatchRules.Boundary.NONE) {
      return true;
    }
    for (byte[] value : valuesOf(fields)) {
      if (matches(value)) {
        return true;
      }
    }
    return false;
  }

  /** The label, or else the pattern, of the leftmost and then longest match. */
  byte[] firstLabel(Row fields) {
    for (byte[] value : valuesOf(fields)) {
      long[] best = {Long.MAX_VALUE, 0, 0};
      forEachMatch(
          value,
          (start, end, id) -> {
            long[] match = {start, -end, id};
            if (Arrays.compare(match, best) < 0) {
              System.arraycopy(match, 0, best, 0, best.length);
            }
            return true;
          });
      int id = (int) best[2];
      if (id != 0) {
        byte[] label = opened().labels().apply(id);
        return label != null
            ? label
            : Fields.shown(opened().patterns().apply(id), opened().list().isHex());
      }
    }
    return new byte[0];
  }

  /** The IDs of the patterns that occur, each with its count. */
  Iterator<Tuple2<Integer, Long>> count(Iterator<Row> rows) {
    Map<Integer, Long> counts = new HashMap<>();
    while (rows.hasNext()) {
      for (byte[] value : valuesOf(rows.next())) {
        forEachMatch(value, (start, end, id) -> counts.merge(id, 1L, Long::sum) > 0);
      }
    }
    return counts.entrySet().stream()
        .map(count -> new Tuple2<>(count.getKey(), count.getValue()))
        .iterator();
  }

  private boolean matches(byte[] value) {
    if (!wantsWholeValues()) {
      return opened().dictionary().containsMatch(Text.of(value));
    }
    boolean[] found = {value.length == 0 && opened().list().hasEmptyPattern()};
    forEachMatch(
        value,
        (start, end, id) -> {
          found[0] = true;
          return false;
        });
    return found[0];
  }

  private void forEachMatch(byte[] value, MatchHandler handler) {
    boolean whole = wantsWholeValues();
    opened()
        .dictionary()
        .forEachMatch(
            Text.of(value),
            (start, end, id) ->
                (whole && end - start != value.length) || handler.onMatch(start, end, id));
  }

  private boolean wantsWholeValues() {
    return opened().list().rules().boundary() == MatchRules.Boundary.LINE;
  }

  private Opened opened() {
    if (opened == null) {
      Tables tables = broadcast.shared(Tables.class, this::open);
      opened =
          new Opened(
              tables.dictionary(), tables.list(), tables.list().reader(), tables.list().labels());
    }
    return opened;
  }

  private Tables open(java.nio.file.Path file) {
    Searcher.Options options = JobLine.searchOptions(line.arguments(), 1, warning -> {});
    PatternList list = PatternList.open(file, options);
    if (list.hasEmptyPattern() && list.rules().boundary() == MatchRules.Boundary.WORD) {
      throw new TrawlException("the empty pattern cannot go with -w in Parquet or ORC files");
    }
    Dictionary dictionary =
        Dictionary.builder()
            .threads(1)
            .memoryBudget(options.settings().memory())
            .matchKind(MatchKind.OVERLAPPING)
            .open(file);
    return new Tables(dictionary, list);
  }

  private static List<byte[]> valuesOf(Row fields) {
    List<byte[]> values = new ArrayList<>();
    addValues(fields, values);
    return values;
  }

  private static void addValues(@Nullable Object nested, List<byte[]> values) {
    if (nested instanceof byte[] value) {
      values.add(value);
    } else if (nested instanceof Row struct) {
      for (int i = 0; i < struct.length(); i++) {
        addValues(struct.get(i), values);
      }
    } else if (nested instanceof Tuple2<?, ?> entry) {
      addValues(entry._2(), values);
    } else if (nested instanceof scala.collection.Iterable<?> elements) {
      for (scala.collection.Iterator<?> each = elements.iterator(); each.hasNext(); ) {
        addValues(each.next(), values);
      }
    }
  }
}

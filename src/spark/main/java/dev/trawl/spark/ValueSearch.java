package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.output.Fields;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.text.MatchRules;
import java.io.Serializable;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * Searches the values of rows by the rules for records: a match lies within one value, and {@code
 * -x} means the whole of it. Each task has a copy.
 */
final class ValueSearch implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(ValueSearch.class);
  private static final Input ROWS = Input.of("rows", Content.of(ByteBuffer.allocate(0)));
  private static final int BATCH_BYTES = Sizes.MIB;
  private static final int BATCH_ROWS = 64 * 1024;

  private final BroadcastFile broadcast;
  private final JobLine line;
  private transient @Nullable RowSelector selector;
  private transient @Nullable RowSelector labeller;

  /** What an executor's tasks share. */
  private record Tables(Searcher searcher) implements AutoCloseable {
    @Override
    public void close() {
      searcher.list().close();
    }
  }

  /** Selects one row at a time, for one task. */
  private static final class RowSelector implements SelectionOutput {
    private final Searcher searcher;
    private final boolean findsPattern;
    private final BatchSink sink;
    private final IntFunction<byte @Nullable []> labels;
    private final RecordTable table = new RecordTable();
    private boolean matches;
    private byte[] label = {};

    RowSelector(Searcher searcher, Arguments arguments, boolean findsPattern) {
      this.searcher = searcher;
      this.findsPattern = findsPattern;
      this.sink =
          searcher
              .list()
              .lineSink(
                  VerdictOptions.applyTo(Selection.all(false), arguments),
                  new Selection.LineOptions(true, false, Selection.Binary.TEXT, false),
                  this);
      this.labels = searcher.list().labels();
    }

    void search(Row fields) {
      matches = false;
      label = new byte[0];
      table.truncate(0);
      addRow(fields, table);
      searcher.searchBatch(Batch.of(ROWS, table), sink);
    }

    @Override
    public boolean usesHighlights() {
      return findsPattern;
    }

    @Override
    public void accept(TextRecord row, boolean selected) {
      matches = true;
      if (findsPattern && row.highlights().firstId() != 0) {
        byte[] own = labels.apply(row.highlights().firstId());
        label =
            own != null
                ? own
                : Fields.shown(row.highlights().firstPattern(), searcher.list().isHex());
      }
    }
  }

  ValueSearch(BroadcastFile broadcast, JobLine line) {
    this.broadcast = broadcast;
    this.line = line;
  }

  boolean containsAny(Row fields) {
    return searched(fields).matches;
  }

  /** The counts for each file, of rows that hold its URI and then their fields. */
  Iterator<Tuple2<String, JobSummary.Part>> summarize(Iterator<Row> rows) {
    boolean inverts = line.arguments().has(JobLine.INVERT);
    Map<String, long[]> sums = new HashMap<>();
    while (rows.hasNext()) {
      Row row = rows.next();
      RowSelector result = searched(row.getStruct(1));
      long[] sum = sums.computeIfAbsent(row.getString(0), uri -> new long[3]);
      sum[0]++;
      sum[1] += result.matches != inverts ? 1 : 0;
      // A separator follows each value.
      sum[2] += result.table.size() - result.table.firstValue(1);
    }
    List<Tuple2<String, JobSummary.Part>> parts = new ArrayList<>();
    sums.forEach(
        (uri, sum) -> {
          String file = new Path(URI.create(uri)).toString();
          parts.add(new Tuple2<>(file, new JobSummary.Part(file, 0, sum[0], sum[1], sum[2], null)));
        });
    return parts.iterator();
  }

  private RowSelector searched(Row fields) {
    if (selector == null) {
      selector = new RowSelector(searcher(), line.arguments(), false);
    }
    selector.search(fields);
    return selector;
  }

  /** The label, or else the pattern, of the leftmost and then longest match. */
  byte[] firstLabel(Row fields) {
    if (labeller == null) {
      labeller = new RowSelector(searcher(), line.arguments(), true);
    }
    labeller.search(fields);
    return labeller.label;
  }

  /** The rows of {@link PartialCounts}. */
  Iterator<Tuple2<Integer, Tuple2<Integer, Long>>> count(Iterator<Row> rows) {
    PartialCounts counts = new PartialCounts(line.arguments());
    RecordTable table = new RecordTable();
    // Spark's rows must be read on the task's own thread.
    while (rows.hasNext()) {
      table.truncate(0);
      while (rows.hasNext() && table.size() < BATCH_BYTES && table.count() < BATCH_ROWS) {
        addRow(rows.next(), table);
      }
      searcher().searchBatch(Batch.of(ROWS, table), counts.sink());
    }
    return counts.rows();
  }

  private Searcher searcher() {
    return broadcast.shared(Tables.class, this::open).searcher();
  }

  private Tables open(java.nio.file.Path file) {
    Searcher.Options options = JobLine.searchOptions(line.arguments(), 1, LOG::warn);
    PatternList list = PatternList.open(file, options);
    if (list.hasEmptyPattern() && list.rules().boundary() == MatchRules.Boundary.WORD) {
      throw new TrawlException("the empty pattern cannot go with -w in Parquet or ORC files");
    }
    return new Tables(Searcher.reusable(list, options, RecordTable.SEPARATOR));
  }

  private static void addRow(Row fields, RecordTable table) {
    addValues(fields, table);
    table.endRecord(0, 0, 0);
  }

  private static void addValues(@Nullable Object nested, RecordTable values) {
    if (nested instanceof byte[] value) {
      values.addValue(value, 0, value.length);
    } else if (nested instanceof BigDecimal decimal) {
      addValues(decimal.toPlainString().getBytes(StandardCharsets.US_ASCII), values);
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

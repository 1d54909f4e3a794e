package dev.trawl.spark;

import dev.trawl.MatchKind;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.CoverageSink;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import scala.Tuple2;

/**
 * What one task counts. Each row has a pattern's ID, and then its covered n-grams and its count.
 * The count is of records with {@code --coverage}, and otherwise of matches.
 */
final class PartialCounts {
  private final BatchSink sink;

  PartialCounts(Arguments arguments) {
    sink =
        arguments.has(VerdictOptions.COVERAGE)
            ? new CoverageSink(VerdictOptions.shareToCount(arguments), Failures::raise)
            : CountSink.ofEach(MatchKind.OVERLAPPING, Failures::raise);
  }

  /** Joins two tasks' rows for one pattern. No record is in both. */
  static Tuple2<Integer, Long> merge(Tuple2<Integer, Long> one, Tuple2<Integer, Long> other) {
    return new Tuple2<>(Math.max(one._1(), other._1()), one._2() + other._2());
  }

  BatchSink sink() {
    return sink;
  }

  /** After the search, those of the patterns that occur. */
  Iterator<Tuple2<Integer, Tuple2<Integer, Long>>> rows() {
    List<Tuple2<Integer, Tuple2<Integer, Long>>> rows = new ArrayList<>();
    if (sink instanceof CoverageSink coverage) {
      coverage.forEachFound(
          (id, covered, total, records) ->
              rows.add(new Tuple2<>(id, new Tuple2<>(covered, records))));
    } else {
      ((CountSink) sink)
          .counts()
          .forEach((id, count) -> rows.add(new Tuple2<>(id, new Tuple2<>(0, count))));
    }
    return rows.iterator();
  }
}

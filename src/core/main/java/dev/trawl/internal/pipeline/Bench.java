package dev.trawl.internal.pipeline;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.Suspects;
import dev.trawl.internal.search.Course;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Runner;
import dev.trawl.internal.search.Search;
import dev.trawl.internal.text.View;
import dev.trawl.spi.FilterScanner;
import org.jspecify.annotations.Nullable;

/** The reusable buffers with which one batch is scanned, kept until it is delivered. */
final class Bench<B extends Batch> {
  private final Search search;
  private final View view;
  private final Matches matches;
  private final @Nullable Suspects suspects;
  private final Spans noSpans = new Spans();

  Bench(Search search, MatchKind kind, boolean withinLines) {
    this.search = search;
    this.view = new View(search.compiled().rules());
    this.matches = new Matches(search, view, kind, withinLines);
    Filter filter = search.compiled().filter();
    this.suspects = filter == null ? null : new Suspects(filter, view);
  }

  Matches matches() {
    return matches;
  }

  /** Turns to a batch, and returns the spans that the filter leaves, in the view's coordinates. */
  Spans filter(B batch, Course course) {
    view.show(batch.text(), batch.from(), batch.to());
    FilterScanner scanner = course.filter();
    if (scanner == null || suspects == null) {
      search.statistics().scanned(batch.inputBytes(), batch.inputBytes());
      return noSpans;
    }
    long started = System.nanoTime();
    suspects.collect(scanner);
    search.observe(batch.inputBytes(), suspects, System.nanoTime() - started);
    search
        .statistics()
        .scanned(batch.inputBytes(), Math.min(batch.inputBytes(), suspects.spans().totalLength()));
    return suspects.spans();
  }

  /** The keys that hit in the batch that was just filtered. */
  LongList keys() {
    return requireNonNull(suspects).keys();
  }

  /** Copies out what a round will need of the batch that was just filtered. */
  <R> Work<B, R> defer(B batch, Feed<B> feed, Course course) {
    Suspects found = requireNonNull(suspects);
    Spans spans = found.spans();
    if (course.direct() != null) {
      matches.reset(course.direct(), null, noSpans);
      matches.addDirectOccurrences(spans);
      spans.merge();
    }
    Spans kept = view.toOriginal(spans);
    LongList keys = new LongList();
    keys.addAll(found.keys().array(), found.keys().size());
    return new Work.Waiting<>(feed.shrink(batch, kept), kept, keys);
  }

  /** Readies the cursor for a batch whose round has come. */
  void resume(Work.Waiting<B, ?> waiting, @Nullable Runner direct, @Nullable Runner cleanup) {
    B batch = waiting.batch();
    view.show(batch.text(), batch.from(), batch.to());
    matches.reset(
        waiting.spans().size() == 0 ? null : direct, cleanup, view.fromOriginal(waiting.spans()));
  }
}

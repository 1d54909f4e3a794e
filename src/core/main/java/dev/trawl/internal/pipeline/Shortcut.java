package dev.trawl.internal.pipeline;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.search.Course;
import dev.trawl.internal.search.Runner;
import dev.trawl.internal.search.Search;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Searches one small batch on the caller's thread, with none of a pipeline's set-up. */
public final class Shortcut<B extends Batch> {
  private final Search search;
  private final MatchKind kind;
  private final boolean withinLines;

  /** A pool and not a thread-local: a sink may search again, and threads outlive dictionaries. */
  private final Queue<Bench<B>> idle = new ConcurrentLinkedQueue<>();

  /** For sinks that all have this kind and this need of lines. */
  public Shortcut(Search search, MatchKind kind, boolean withinLines) {
    this.search = search;
    this.kind = kind;
    this.withinLines = withinLines;
  }

  public <R> void run(B batch, Sink<B, R> sink) {
    Bench<B> pooled = idle.poll();
    Bench<B> bench = pooled != null ? pooled : new Bench<>(search, kind, withinLines);
    Course course = search.course();
    Spans spans = bench.filter(batch, course);
    Runner cleanup = course.standing();
    if (course.feedsForward() && spans.size() > 0) {
      cleanup = search.cleanup(bench.keys(), spans.totalLength(), false);
      search.reconsiderFeedingForward();
    }
    bench.matches().reset(course.direct(), cleanup, spans);
    sink.deliver(batch, bench.matches(), sink.digest(batch, bench.matches()));
    idle.add(bench);
    if (search.filterStoppedPaying()) {
      search.reconsider();
    }
  }
}

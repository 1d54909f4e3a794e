package dev.trawl.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The runs of one program. One that fails, is cut off or takes long is not tried again. */
final class Series {
  private final Invocation invocation;
  private final int wanted;
  private final double onceOverSeconds;
  private final List<Timing> runs = new ArrayList<>();

  Series(Invocation invocation, int wanted) {
    this(invocation, wanted, Double.POSITIVE_INFINITY);
  }

  Series(Invocation invocation, int wanted, double onceOverSeconds) {
    if (wanted < 1) {
      throw new IllegalArgumentException("each program needs at least one run");
    }
    this.invocation = invocation;
    this.wanted = wanted;
    this.onceOverSeconds = onceOverSeconds;
  }

  /** Runs the programs in turns, so that a drift in the machine's speed reaches them all. */
  static void runInTurns(List<Series> all, Stopwatch stopwatch)
      throws IOException, InterruptedException {
    while (all.stream().anyMatch(Series::needsRun)) {
      for (Series series : all) {
        if (series.needsRun()) {
          series.runs.add(stopwatch.time(series.invocation));
        }
      }
    }
  }

  Timing median() {
    return Timing.median(runs);
  }

  private boolean needsRun() {
    return runs.size() < wanted
        && runs.stream().allMatch(Timing::finished)
        && (runs.isEmpty() || runs.get(0).seconds() <= onceOverSeconds);
  }
}

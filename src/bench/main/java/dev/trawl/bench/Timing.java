package dev.trawl.bench;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one run of a program took, or the median of several.
 *
 * @param cpuSeconds the user and system time of all its threads
 * @param userSeconds the user time alone
 * @param answer the count that it printed, if any
 * @param failure why it stopped, if it failed
 */
record Timing(
    State state,
    double seconds,
    double cpuSeconds,
    double userSeconds,
    long peakBytes,
    @Nullable Long answer,
    String failure,
    int runs) {
  enum State {
    FINISHED,
    CUT_OFF,
    FAILED
  }

  /** The middle time and the highest peak. Runs that fail or disagree make the whole a failure. */
  static Timing median(List<Timing> runs) {
    for (Timing run : runs) {
      if (!run.finished()) {
        return run;
      }
    }
    int count = runs.size();
    double seconds = middle(runs, Timing::seconds);
    double cpu = middle(runs, Timing::cpuSeconds);
    double user = middle(runs, Timing::userSeconds);
    long peak = runs.stream().mapToLong(Timing::peakBytes).max().orElseThrow();
    return runs.stream().map(Timing::answer).distinct().count() == 1
        ? new Timing(State.FINISHED, seconds, cpu, user, peak, runs.get(0).answer, "", count)
        : new Timing(
            State.FAILED, seconds, cpu, user, peak, null, "its runs gave different answers", count);
  }

  private static double middle(List<Timing> runs, ToDoubleFunction<Timing> figure) {
    double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  boolean finished() {
    return state == State.FINISHED;
  }

  /** How many times as fast as {@code other} this was: a lower bound if that was cut off. */
  OptionalDouble ratioTo(Timing other) {
    return finished() && other.state != State.FAILED
        ? OptionalDouble.of(other.seconds / seconds)
        : OptionalDouble.empty();
  }

  String describeRatioTo(Timing other) {
    OptionalDouble ratio = ratioTo(other);
    return ratio.isEmpty()
        ? ""
        : (other.finished() ? "" : "over ") + Units.ratio(ratio.getAsDouble());
  }

  String describeTime() {
    return switch (state) {
      case FINISHED -> Units.seconds(seconds);
      case CUT_OFF -> "over " + Math.round(seconds) + " s";
      case FAILED -> "failed";
    };
  }

  String describeMemory() {
    return switch (state) {
      case FINISHED -> Units.bytes(peakBytes);
      case CUT_OFF -> "over " + Units.bytes(peakBytes);
      case FAILED -> "";
    };
  }

  String describeThroughput(long textBytes) {
    return finished() ? Units.bytes(Math.round(textBytes / seconds)) + "/s" : "";
  }
}

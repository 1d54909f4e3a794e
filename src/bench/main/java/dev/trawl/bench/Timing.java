package dev.trawl.bench;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What one run of a program took, or the median of several.
 *
 * @param cpuSeconds the user and system time of all its threads
 * @param answer the count that it printed, if any
 * @param failure why it stopped, if it failed
 */
record Timing(
    State state,
    double seconds,
    double cpuSeconds,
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
    List<Timing> sorted = runs.stream().sorted(Comparator.comparing(Timing::seconds)).toList();
    for (Timing run : sorted) {
      if (!run.finished()) {
        return run;
      }
    }
    int count = sorted.size();
    double seconds = (sorted.get((count - 1) / 2).seconds + sorted.get(count / 2).seconds) / 2;
    double cpu = sorted.get(count / 2).cpuSeconds;
    long peak = runs.stream().mapToLong(Timing::peakBytes).max().orElseThrow();
    return runs.stream().map(Timing::answer).distinct().count() == 1
        ? new Timing(State.FINISHED, seconds, cpu, peak, runs.get(0).answer, "", count)
        : new Timing(
            State.FAILED, seconds, cpu, peak, null, "its runs gave different answers", count);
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

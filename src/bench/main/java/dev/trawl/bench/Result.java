package dev.trawl.bench;

import dev.trawl.datasets.Answer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one workload.
 *
 * @param planted the answer according to the generator, where it knows
 */
record Result(
    Workload workload,
    long patterns,
    long textBytes,
    @Nullable Answer planted,
    Timing allCores,
    Timing oneThread,
    List<Rival> rivals) {
  /**
   * A peer's figures.
   *
   * @param trawlAnswer Trawl's count of the same thing, if the peer gave one
   */
  record Rival(Peer peer, String version, Timing timing, @Nullable Long trawlAnswer) {
    boolean searches() {
      return peer.question != null;
    }

    boolean agrees() {
      return !timing.finished()
          || !searches()
          || (trawlAnswer != null && trawlAnswer.equals(timing.answer()));
    }
  }

  /**
   * The fastest peer that searches, or if there is none, the fastest that only reads. One that was
   * cut off counts with the time that it had, so that a ratio is never overstated.
   */
  Optional<Rival> best() {
    return rivals.stream()
        .filter(rival -> rival.timing.state() != Timing.State.FAILED)
        .min(
            Comparator.comparing((Rival rival) -> !rival.searches())
                .thenComparingDouble(rival -> rival.timing.seconds()));
  }

  boolean contested() {
    return best().filter(Rival::searches).isPresent();
  }

  /** Whether Trawl answered, and nothing that was compared with it differs. */
  boolean sound() {
    Long answer = allCores.answer();
    return answer != null
        && answer.equals(oneThread.answer())
        && (planted == null || planted.admits(answer))
        && rivals.stream().allMatch(Rival::agrees);
  }

  /** Whether anything but Trawl gave an exact answer. */
  boolean witnessed() {
    return (planted != null && planted.least() == planted.most())
        || rivals.stream().anyMatch(rival -> rival.trawlAnswer != null);
  }
}

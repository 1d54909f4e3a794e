package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one workload.
 *
 * @param plantedAnswer the answer according to the generator, where it knows
 * @param rivals the yardstick's peer, then any others
 */
record Result(
    Dataset workload,
    long patterns,
    long textBytes,
    @Nullable Long plantedAnswer,
    Timing allCores,
    Timing oneThread,
    List<Rival> rivals) {
  /**
   * A peer's figures.
   *
   * @param trawlAnswer Trawl's count of the same thing, if the peer gave one
   */
  record Rival(Peer peer, Timing timing, @Nullable Long trawlAnswer) {
    boolean agrees() {
      return !timing.finished()
          || peer.question == null
          || (trawlAnswer != null && trawlAnswer.equals(timing.answer()));
    }
  }

  Rival baseline() {
    return rivals.get(0);
  }

  /** Whether Trawl answered, and nothing that was compared with it differs. */
  boolean sound() {
    Long answer = allCores.answer();
    return answer != null
        && answer.equals(oneThread.answer())
        && (plantedAnswer == null || plantedAnswer.equals(answer))
        && rivals.stream().allMatch(Rival::agrees);
  }

  /** Whether anything but Trawl gave an answer. */
  boolean witnessed() {
    return plantedAnswer != null || rivals.stream().anyMatch(rival -> rival.trawlAnswer != null);
  }
}

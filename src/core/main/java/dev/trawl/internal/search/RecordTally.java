package dev.trawl.internal.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The patterns that match one line or record and, with n-grams, how many distinct ones of each do.
 * An n-gram that a large share of the patterns hold is only noted, since it would otherwise cost a
 * step for each of them in every record. One thread reuses an instance.
 */
public final class RecordTally {
  /** Clearing takes as long as the counts were ever large, so larger ones are replaced. */
  private static final int MOST_REUSED = 64;

  private PatternCounts counts = new PatternCounts();
  private final List<Integer> common = new ArrayList<>();
  private @Nullable NgramTable seen;

  /** Starts on another record. */
  public void clear() {
    if (counts.size() > MOST_REUSED) {
      counts = new PatternCounts();
    } else {
      counts.clear();
    }
    common.clear();
    seen = null;
  }

  /** Takes the current one of some overlapping matches, and those of its n-gram's other holders. */
  public void add(Matches matches) {
    Holders holders = matches.holders;
    if (holders == null) {
      counts.add(matches.id(), 1);
    } else if (!isNew(matches, holders.hash())) {
      holders.skipRest();
    } else if (holders.set() >= 0) {
      common.add(holders.set());
      holders.skipRest();
    } else {
      do {
        counts.add(holders.id(), 1);
      } while (holders.next());
    }
  }

  /** For each pattern, its matches or its distinct n-grams, without the {@link #common} ones. */
  public PatternCounts counts() {
    return counts;
  }

  /**
   * A key to the distinct common n-grams, which {@link SharedNgrams} reads. It is empty if there
   * are none, and equal for records that have the same.
   */
  public List<Integer> common() {
    Collections.sort(common);
    return List.copyOf(common);
  }

  private boolean isNew(Matches matches, long hash) {
    if (seen == null) {
      seen = new NgramTable();
    }
    int known = seen.size();
    int end = matches.start + MatchBuffer.lengthOf(matches.current);
    return seen.add(hash, matches.folded.bytes(), matches.start, end) == known;
  }
}

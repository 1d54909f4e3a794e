package dev.trawl.seq;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.search.MatchBuffer;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.search.Values;
import dev.trawl.internal.search.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the <em>sites</em> of probes, with insertions and deletions. Of a probe's alignments that
 * have their flanks, one is a site unless a better one has the same start or the same end. Better
 * means fewer edits, then fewer gaps, and then more letters of the text.
 *
 * <p>With N edits, the rivals of an alignment start within 2N letters of it. A value that owns a
 * start has those letters, so a site does not depend on where batches end.
 *
 * <p>A candidate is where a probe would start if it had no gap before its seed, so its sites start
 * within N letters. A site has a candidate for each of its seeds. They are therefore gathered, and
 * those that lie close together are verified as one.
 */
final class EditVerifier extends ProbeVerifier {
  private static final int MOST_GATHERED = 4096;

  /** The candidates that are verified as one lie within this many letters, beyond 2N. */
  private static final int WIDEST_RUN = 256;

  private final Probes probes;
  private final Flanks flanks;
  private final int edits;

  /** The verifier that all threads share, or null in that one. */
  private final @Nullable EditVerifier shared;

  /** Each has its probe above its start, to which {@link #reach} is added to make it positive. */
  private final LongList candidates = new LongList();

  private final Aligner fromAnyStart;
  private final Aligner fromOneStart;

  EditVerifier(Seeds seeds, @Nullable EditVerifier shared) {
    super(seeds);
    this.shared = shared;
    this.probes = seeds.probes();
    this.flanks = probes.query().flanks();
    this.edits = probes.query().indels();
    this.fromAnyStart = new Aligner(edits, probes.query().degenerate());
    this.fromOneStart = new Aligner(edits, probes.query().degenerate());
  }

  @Override
  public Verifier forCursor() {
    return new EditVerifier(seeds, this);
  }

  @Override
  public int reach() {
    return probes.longest() + edits;
  }

  @Override
  void verifyProbe(MatchBuffer text, int start, int probe, Receiver matches) {
    candidates.add((long) probe << 32 | (start + reach()));
    if (candidates.size() == MOST_GATHERED) {
      flush(text, matches);
    }
  }

  @Override
  public void flush(MatchBuffer text, Receiver matches) {
    candidates.sortDistinct();
    for (int first = 0, next = 1; first < candidates.size(); next++) {
      if (next == candidates.size()
          || candidates.get(next) - candidates.get(next - 1) > 2L * edits
          || candidates.get(next) - candidates.get(first) > 2L * edits + WIDEST_RUN) {
        int from = (int) candidates.get(first) - reach() - edits;
        int to = (int) candidates.get(next - 1) - reach() + edits;
        findSites(text.values(), from, to, (int) (candidates.get(first) >>> 32), matches);
        first = next;
      }
    }
    candidates.clear();
  }

  @Override
  public int end(MatchBuffer text, int start, int probe) {
    return bestEnd(text.values(), text.valueAt(start), start, probe);
  }

  @Override
  public int distance(MatchBuffer text, int start, int probe) {
    return fromOneStart.edits(end(text, start, probe));
  }

  @Override
  SeedOrigins origins(SearchState search) {
    return shared == null ? super.origins(search) : shared.origins(search);
  }

  /** Gives the sites that start in {@code [first, last]}, which may cover several values. */
  private void findSites(Values values, int first, int last, int probe, Receiver matches) {
    for (int value = values.search(first);
        value < values.valueCount() && values.valueStart(value) <= last;
        value++) {
      if (Probes.isReversed(probe) && values.has(value, ParsedChunk.PROTEIN)) {
        continue;
      }
      int from = Math.max(values.valueStart(value), first - 2 * edits);
      int to = Math.min(values.valueEnd(value), last + 2 * edits);
      align(fromAnyStart, values, value, from, to, probe);
      for (int end = fromAnyStart.firstEnd(); end <= fromAnyStart.lastEnd(); end++) {
        if (fromAnyStart.reaches(end)) {
          int start = fromAnyStart.start(end);
          if (start >= first
              && start <= last
              && isBestOfItsStart(values, value, end, probe)
              && owns(values, value, start)) {
            matches.match(start, probe);
          }
        }
      }
    }
  }

  /**
   * Whether the best alignment with this end is also the best with its start. Only a better end can
   * beat it. If all of those have other starts, as in a repeat, its own start is aligned alone.
   */
  private boolean isBestOfItsStart(Values values, int value, int end, int probe) {
    int start = fromAnyStart.start(end);
    int ungapped = start + probes.length(probe);
    int last = Math.min(fromAnyStart.lastEnd(), ungapped + edits);
    boolean doubtful = false;
    for (int other = Math.max(fromAnyStart.firstEnd(), ungapped - edits); other <= last; other++) {
      if (fromAnyStart.isBetter(other, end)) {
        if (fromAnyStart.start(other) == start) {
          return false;
        }
        doubtful = true;
      }
    }
    return !doubtful || bestEnd(values, value, start, probe) == end;
  }

  /** Of the alignments with this start, of which there must be one. */
  private int bestEnd(Values values, int value, int start, int probe) {
    align(fromOneStart, values, value, start, start, probe);
    int best = fromOneStart.firstEnd();
    for (int end = best + 1; end <= fromOneStart.lastEnd(); end++) {
      best = fromOneStart.isBetter(end, best) ? end : best;
    }
    return best;
  }

  /** Finds the alignments that start in {@code [first, last]} and have their flanks. */
  private void align(Aligner aligner, Values values, int value, int first, int last, int probe) {
    boolean reversed = Probes.isReversed(probe);
    int floor = values.valueStart(value);
    int ceiling = values.valueEnd(value);
    // Both sides have U as T, but in a protein they are different residues.
    boolean residues = values.has(value, ParsedChunk.PROTEIN);
    aligner.begin(values.unfolded(), first, last, ceiling);
    for (int start = first; start <= last; start++) {
      if (flanks.precede(values.bytes(), floor, start, reversed)) {
        aligner.allowStart(start);
      }
    }
    int from = residues ? 0 : probes.start(probe);
    byte[] letters = residues ? probes.forwardLetters(probe, true) : probes.letters(probe);
    aligner.align(letters, from, from + probes.length(probe));
    for (int end = aligner.firstEnd(); end <= aligner.lastEnd(); end++) {
      if (!flanks.follow(values.bytes(), end, ceiling, reversed)) {
        aligner.forbidEnd(end);
      }
    }
  }
}

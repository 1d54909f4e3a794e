package dev.trawl.seq;

import dev.trawl.Engine;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.internal.search.MatchBuffer;
import dev.trawl.internal.search.MatchCursor;
import dev.trawl.internal.search.Matcher;
import dev.trawl.seq.mismatch.EditWindows;
import dev.trawl.seq.mismatch.MismatchNeighbours;
import dev.trawl.seq.mismatch.Pieces;
import dev.trawl.seq.mismatch.Segments;
import dev.trawl.spi.MismatchTables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first bases of every probe, in {@link MismatchTables}. Any other letter is packed as A, in
 * patterns and text alike. That can only hide mismatches, so verification settles the rest.
 *
 * @param hasOnlyBases whether no probe has an ambiguous letter
 * @param holdsAll whether each window is a whole probe, with no letter that packing changes
 */
record MismatchIndex(
    Segments segments,
    Pieces pieces,
    MismatchTables windowTables,
    Loadable tables,
    ProbeVerifier verifier,
    boolean bothStrands,
    boolean hasOnlyBases,
    boolean holdsAll,
    double cost)
    implements Matcher {
  // Rough nanoseconds for each base of text that the core scans, and for each seed that it finds.
  private static final double SEED_SCAN = 0.5;
  private static final double SEED_MATCH = 50;

  private static final int PACKED_AT_ONCE = 512;

  /** An index of the probes, or null if they do not suit one or seeds would be faster. */
  static @Nullable MismatchIndex of(Seeds seeds, long textBases, Settings settings) {
    Probes probes = seeds.probes();
    Query query = probes.query();
    PatternSequences sequences = probes.sequences();
    boolean forced = settings.engine() == Engine.LOOKUP;
    if ((!forced && settings.engine() != Engine.AUTO)
        || query.substitutions() == 0
        || query.k() > 0
        || sequences.size() == 0
        || !suitsPacking(sequences, query)) {
      return null;
    }
    int strands = query.bothStrands() ? 2 : 1;
    int count = strands * sequences.size();
    int shortest = sequences.longest();
    double seedMatches = 0;
    for (int pattern = 0; pattern < sequences.size(); pattern++) {
      int length = sequences.length(pattern);
      shortest = Math.min(shortest, length);
      seedMatches += 1.0 / (1L << (2 * Math.min(31, length / (query.substitutions() + 1))));
    }
    seedMatches *= strands * (query.substitutions() + 1);
    double seedMatch = query.indels() > 0 ? Segments.rejectionCost(query.indels()) : SEED_MATCH;
    double mostCost = forced ? Double.MAX_VALUE : textBases * (SEED_SCAN + seedMatch * seedMatches);
    Request request =
        new Request(seeds, count, shortest, textBases, settings.memory() / 2, mostCost);
    int threads = settings.threads();
    return query.indels() > 0 ? request.withEdits(threads) : request.withMismatches(threads);
  }

  int probe(int window) {
    return window / segments.count() * (bothStrands ? 1 : 2);
  }

  /** Where a window starts in its probe. */
  int offset(int window) {
    return window % segments.count() * segments.stride();
  }

  @Override
  public String name() {
    return "mismatch-index";
  }

  @Override
  public Engine engine() {
    return Engine.LOOKUP;
  }

  @Override
  public long footprint() {
    return (long) pieces.footprint(windowTables.checks().length / pieces.entries(1));
  }

  @Override
  public MatchCursor open(
      MatchBuffer buffer, @Nullable MatchCursor spare, List<Submission.BatchScan> scans) {
    MismatchCursor cursor =
        spare instanceof MismatchCursor own ? own : new MismatchCursor(buffer, this);
    cursor.reset(scans);
    return cursor;
  }

  /** Why this index was chosen, for the statistics. */
  String reason() {
    return (segments.count() == 1
            ? "each pattern"
            : "each of a pattern's " + segments.count() + " segments")
        + " is indexed by "
        + pieces.count()
        + (pieces.count() == 1 ? " piece of " : " pieces of ")
        + pieces.keyLength()
        + " bases"
        + (pieces.count() > pieces.mismatches() ? "" : ", with their neighbours");
  }

  /** A protein would be packed as all A. Only the windows of edits can hold an IUPAC code. */
  private static boolean suitsPacking(PatternSequences sequences, Query query) {
    return query.degenerate()
        ? query.indels() > 0 || sequences.otherLetters() == 0
        : sequences.otherLetters() <= sequences.bases() / 8;
  }

  /** For an index of {@code count} probes that keeps within these limits. */
  private record Request(
      Seeds seeds, int count, int shortest, long textBases, long mostBytes, double mostCost) {
    @Nullable MismatchIndex withMismatches(int threads) {
      Probes probes = seeds.probes();
      int mismatches = probes.query().substitutions();
      Pieces pieces = Pieces.cheapest(shortest, mismatches, count, textBases, mostBytes);
      if (pieces == null || pieces.cost(count, textBases) > mostCost) {
        return null;
      }
      long[] windows = packWindows(pieces.windowLength());
      Segments whole = new Segments(1, 0, pieces.windowLength(), mismatches);
      return index(
          whole,
          pieces,
          MismatchNeighbours.tables(pieces, windows, threads),
          pieces.cost(count, textBases));
    }

    /** A word for each probe. One call of the kernel packs many, each padded with zeros. */
    private long[] packWindows(int length) {
      Probes probes = seeds.probes();
      int step = probes.query().bothStrands() ? 1 : 2;
      long[] windows = new long[count];
      byte[] letters = new byte[32 * PACKED_AT_ONCE + Bytes.PADDING];
      long[] packed = new long[PACKED_AT_ONCE];
      long[] ambiguous = new long[PACKED_AT_ONCE / 2];
      for (int first = 0; first < count; first += PACKED_AT_ONCE) {
        int size = Math.min(PACKED_AT_ONCE, count - first);
        for (int i = 0; i < size; i++) {
          int probe = step * (first + i);
          System.arraycopy(probes.letters(probe), probes.start(probe), letters, 32 * i, length);
        }
        SequenceKernels.best().pack(letters, 0, 32 * size, packed, ambiguous, 0);
        System.arraycopy(packed, 0, windows, first, size);
      }
      return windows;
    }

    @Nullable MismatchIndex withEdits(int threads) {
      Probes probes = seeds.probes();
      Query query = probes.query();
      Segments segments = Segments.cheapest(shortest, query.indels(), count, textBases, mostBytes);
      if (segments == null) {
        return null;
      }
      int windowCount = count * segments.count();
      EditWindows windows = new EditWindows(windowCount, segments.windowLength(), segments.edits());
      byte[] sets = Bases.packedSets(query.degenerate());
      for (int i = 0; i < windowCount; i++) {
        int probe = i / segments.count() * (query.bothStrands() ? 1 : 2);
        windows.set(
            i,
            probes.letters(probe),
            probes.start(probe) + i % segments.count() * segments.stride(),
            sets);
      }
      Pieces pieces = windows.cheapest(textBases, mostBytes);
      if (pieces == null) {
        return null;
      }
      double spellings = windows.spellings(pieces);
      double cost =
          pieces.cost(spellings, textBases)
              + textBases * spellings * segments.chanceCost(query.indels());
      return cost > mostCost ? null : index(segments, pieces, windows.build(pieces, threads), cost);
    }

    private MismatchIndex index(
        Segments segments, Pieces pieces, MismatchTables tables, double cost) {
      Probes probes = seeds.probes();
      boolean onlyBases = probes.sequences().otherLetters() == 0;
      return new MismatchIndex(
          segments,
          pieces,
          tables,
          new LoadableProbes(tables, probes),
          ProbeVerifier.of(seeds),
          probes.query().bothStrands(),
          onlyBases,
          probes.longest() == pieces.windowLength() && (onlyBases || probes.query().degenerate()),
          cost / Math.max(1, textBases));
    }
  }
}

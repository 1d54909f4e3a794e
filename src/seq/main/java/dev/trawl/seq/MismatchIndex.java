package dev.trawl.seq;

import dev.trawl.Engine;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.internal.search.MatchBuffer;
import dev.trawl.internal.search.MatchCursor;
import dev.trawl.internal.search.Matcher;
import dev.trawl.seq.mismatch.EditWindows;
import dev.trawl.seq.mismatch.MismatchTablesBuilder;
import dev.trawl.seq.mismatch.Pieces;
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
  private static final double SEED_ALIGNMENT = 500;

  /** An index of the probes, or null if they do not suit one or seeds would be faster. */
  static @Nullable MismatchIndex of(Seeds seeds, long textBases, Settings settings) {
    Probes probes = seeds.probes();
    Query query = probes.query();
    PatternSequences sequences = probes.sequences();
    boolean forced = settings.engine() == Engine.LOOKUP;
    if ((!forced && settings.engine() != Engine.AUTO)
        || query.substitutions() == 0
        || query.substitutions() > MismatchTables.MOST_MISMATCHES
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
    long mostBytes = settings.memory() / 2;
    EditWindows edited = query.indels() > 0 ? editWindows(probes, count, shortest) : null;
    Pieces pieces =
        edited == null
            ? Pieces.cheapest(shortest, query.substitutions(), count, textBases, mostBytes)
            : edited.cheapest(textBases, mostBytes);
    if (pieces == null) {
      return null;
    }
    double cost = pieces.cost(edited == null ? count : edited.spellings(pieces), textBases);
    double seedMatch = edited == null ? SEED_MATCH : SEED_ALIGNMENT;
    if (!forced && cost > textBases * (SEED_SCAN + seedMatch * seedMatches)) {
      return null;
    }
    MismatchTables tables =
        edited == null
            ? MismatchTablesBuilder.build(pieces, packWindows(probes, count, pieces.windowLength()))
            : edited.build(pieces, settings.threads());
    return new MismatchIndex(
        pieces,
        tables,
        new LoadableProbes(tables, probes),
        ProbeVerifier.of(seeds),
        query.bothStrands(),
        sequences.otherLetters() == 0,
        sequences.longest() == pieces.windowLength()
            && (query.degenerate() || sequences.otherLetters() == 0),
        cost / Math.max(1, textBases));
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
    return "each pattern is indexed by "
        + pieces.count()
        + (pieces.count() == 1 ? " piece of " : " pieces of ")
        + pieces.keyLength()
        + " bases"
        + (pieces.count() > pieces.mismatches() ? "" : ", with their neighbours");
  }

  private static long[] packWindows(Probes probes, int count, int length) {
    long[] windows = new long[count];
    long[] packed = new long[2];
    long[] ambiguous = new long[1];
    SequenceKernels kernels = SequenceKernels.best();
    for (int i = 0; i < count; i++) {
      int probe = probes.query().bothStrands() ? i : 2 * i;
      int start = probes.start(probe);
      kernels.pack(probes.letters(probe), start, start + length, packed, ambiguous, 0);
      windows[i] = packed[0];
    }
    return windows;
  }

  private static EditWindows editWindows(Probes probes, int count, int shortest) {
    Query query = probes.query();
    EditWindows windows = new EditWindows(count, shortest, query.indels());
    byte[] sets = Bases.packedSets(query.degenerate());
    for (int i = 0; i < count; i++) {
      int probe = query.bothStrands() ? i : 2 * i;
      windows.set(i, probes.letters(probe), probes.start(probe), sets);
    }
    return windows;
  }

  /** A protein would be packed as all A. Only the windows of edits can hold an IUPAC code. */
  private static boolean suitsPacking(PatternSequences sequences, Query query) {
    return query.degenerate()
        ? query.indels() > 0 || sequences.otherLetters() == 0
        : sequences.otherLetters() <= sequences.bases() / 8;
  }
}

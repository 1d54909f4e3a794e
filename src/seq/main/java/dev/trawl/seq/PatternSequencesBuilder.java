package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.seq.index.SequenceStore;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gathers patterns at a byte for each letter. */
public final class PatternSequencesBuilder implements SequenceStore {
  /** Positions of both strands are numbered in one int. */
  private static final int MOST_BASES = 1_000_000_000;

  private final boolean labelled;
  private final Settings settings;
  private final long mostBytes;
  private final ByteList letters = new ByteList();
  private final IntList bounds = new IntList();
  private final ByteList names = new ByteList();
  private final IntList nameBounds = new IntList();
  private int longest;

  // Of all that it was given. Once they take too much, patterns are only counted.
  private long letterCount;
  private long patternCount;
  private long nameBytes;

  /** The patterns' names are kept only if {@code labelled}. */
  public PatternSequencesBuilder(boolean labelled, Settings settings) {
    this.labelled = labelled;
    this.settings = settings;
    this.mostBytes = Math.min(MOST_BASES, settings.memory() / 4);
    bounds.add(0);
    nameBounds.add(0);
  }

  @Override
  public void expect(long count) {
    letters.reserve((int) Math.min(count, mostBytes - letters.size()));
  }

  @Override
  public void add(byte[] more, int from, int to) {
    letterCount += to - from;
    if (bytes() <= mostBytes) {
      letters.add(more, from, to);
    }
  }

  @Override
  public void end(byte[] name, int from, int to) {
    patternCount++;
    nameBytes += labelled ? to - from : 0;
    if (bytes() > mostBytes) {
      return;
    }
    longest = Math.max(longest, letters.size() - bounds.get(bounds.size() - 1));
    bounds.add(letters.size());
    if (labelled) {
      names.add(name, from, to);
      nameBounds.add(names.size());
    }
  }

  private long bytes() {
    return letterCount + nameBytes + 4 * patternCount;
  }

  /** Throws if the patterns did not fit. The advice also covers the seeds' origins of a query. */
  void requireRoom(@Nullable Query verified) {
    if (bytes() <= mostBytes) {
      return;
    }
    long origins =
        verified == null ? 0 : SeedOrigins.budgetFor(verified, patternCount, letterCount);
    throw new TrawlException(
        "the patterns take "
            + Sizes.describe(bytes())
            + (bytes() > MOST_BASES
                ? ", over the limit of a billion letters;"
                : ", over their share of --memory; "
                    + Settings.howToGet(Math.max(4 * bytes(), origins))
                    + ", or")
            + " split the list");
  }

  public PatternSequences build() {
    requireRoom(null);
    PatternSequences.Labels labels =
        labelled
            ? new PatternSequences.Labels(
                Arrays.copyOf(letters.array(), letters.size()), names.array(), nameBounds.toArray())
            : null;
    return new PatternSequences(letters.array(), bounds.toArray(), longest, labels, settings);
  }

  ByteList letters() {
    return letters;
  }

  /** Gives another store all that this one has kept. */
  void copyTo(SequenceStore other) {
    requireRoom(null);
    for (int i = 1; i < bounds.size(); i++) {
      other.add(letters.array(), bounds.get(i - 1), bounds.get(i));
      other.end(
          names.array(), labelled ? nameBounds.get(i - 1) : 0, labelled ? nameBounds.get(i) : 0);
    }
    other.add(letters.array(), bounds.get(bounds.size() - 1), letters.size());
  }
}

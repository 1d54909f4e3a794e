package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.seq.index.SequenceStore;
import java.util.Arrays;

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
    if (letters.size() + (long) (to - from) + names.size() + 4L * bounds.size() > mostBytes) {
      throw new TrawlException(
          "the patterns take more than "
              + Sizes.describe(mostBytes)
              + (mostBytes < MOST_BASES ? ", a quarter of --memory; raise it or" : ";")
              + " split the list");
    }
    letters.add(more, from, to);
  }

  @Override
  public void end(byte[] name, int from, int to) {
    longest = Math.max(longest, letters.size() - bounds.get(bounds.size() - 1));
    bounds.add(letters.size());
    if (labelled) {
      names.add(name, from, to);
      nameBounds.add(names.size());
    }
  }

  public PatternSequences build() {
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

  /** Gives another store all that this one was given, without the names. */
  void copyTo(SequenceStore other) {
    for (int i = 1; i < bounds.size(); i++) {
      other.add(letters.array(), bounds.get(i - 1), bounds.get(i));
      other.end(names.array(), 0, 0);
    }
    other.add(letters.array(), bounds.get(bounds.size() - 1), letters.size());
  }
}

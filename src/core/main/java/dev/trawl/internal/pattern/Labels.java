package dev.trawl.internal.pattern;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.MatchRules;
import org.jspecify.annotations.Nullable;

/** The labels of a list. They lie in blocks as patterns do, each under its pattern's ID. */
public final class Labels implements AutoCloseable {
  public static final Labels NONE = new Labels(new PatternSpool(0, 0), new IntList());

  /** Small, since each label that is shown costs the reading of its block. */
  static final int BLOCK_BYTES = 2 * Sizes.KIB;

  private final Patterns blocks;

  /** See {@link JoinedLabels}. Null stands for none. */
  private final @Nullable Labels joined;

  /** Block {@code i} starts at {@code firstIds.get(i)}, and may end before the next starts. */
  public Labels(PatternSource source, IntList firstIds) {
    this(new Patterns(source, MatchRules.EXACT, new LengthHistogram(), firstIds), null);
  }

  private Labels(Patterns blocks, @Nullable Labels joined) {
    this.blocks = blocks;
    this.joined = joined;
  }

  /** Takes labels by rising ID. */
  public static final class Builder {
    private final PatternSpool spool;
    private final NumberedBlock block = new NumberedBlock();
    private final IntList firstIds = new IntList();

    public Builder(long heapBytes) {
      spool = new PatternSpool(heapBytes, BLOCK_BYTES);
    }

    public void add(int id, byte[] label) {
      if (block.size() == 0) {
        firstIds.add(id);
      }
      block.skip(id - firstIds.get(firstIds.size() - 1) - block.ids());
      block.add(label, 0, label.length);
      if (block.size() >= BLOCK_BYTES) {
        spool.addEntries("labels", block, false);
      }
    }

    public Labels build() {
      spool.addEntries("labels", block, false);
      return new Labels(spool, firstIds);
    }
  }

  /** Finds labels for one thread. It is fastest with rising IDs. */
  public final class Reader {
    private final PatternReader reader = blocks.newReader();
    private final @Nullable Reader joinedReader = joined == null ? null : joined.reader();
    private int block = -1;

    /** The label that a match with this ID is shown with, or null if it has none. */
    public byte @Nullable [] get(int id) {
      byte[] all = joinedReader == null ? null : joinedReader.own(id);
      return all != null ? all : own(id);
    }

    /** The label that the entry with this ID was given, or null. */
    public byte @Nullable [] own(int id) {
      if (isEmpty() || id < blocks.firstIds().get(0)) {
        return null;
      }
      int wanted = blocks.blockOf(id);
      if (wanted != block) {
        // If the read fails, the reader must not be taken to hold the earlier block.
        block = -1;
        blocks.read(wanted, reader);
        block = wanted;
      }
      int index = reader.written().indexOf(id);
      return index < 0 ? null : reader.written().copy(index);
    }
  }

  /** These labels, with all those of a repeated pattern under its first ID. It takes two passes. */
  public Labels joinedFor(Patterns patterns, Settings settings) {
    // With n-grams, a pattern that equals another has matches of its own.
    boolean needless = isEmpty() || patterns.rules().ngrams() > 0;
    return needless ? this : withJoined(JoinedLabels.of(patterns, this, settings));
  }

  /** The same, given what {@link #joined} returned before. */
  public Labels withJoined(Labels ofRepeated) {
    return new Labels(blocks, ofRepeated.isEmpty() ? null : ofRepeated);
  }

  /** The labels of the repeated patterns alone. */
  public Labels joined() {
    return joined == null ? NONE : joined;
  }

  public boolean isEmpty() {
    return blocks.blocks() == 0;
  }

  public Reader reader() {
    return new Reader();
  }

  /** The entries' own labels as a list, for a pass over all of them. Its histogram is empty. */
  public Patterns asList() {
    return blocks;
  }

  @Override
  public void close() {
    if (joined != null) {
      joined.close();
    }
    blocks.source().release();
  }
}

package dev.trawl.internal.pattern;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.text.MatchRules;
import org.jspecify.annotations.Nullable;

/** The labels of a list. They lie in blocks as patterns do, each under its pattern's ID. */
public final class Labels implements AutoCloseable {
  public static final Labels NONE = new Labels(new PatternSpool(0, 0), new IntList());

  private final Patterns blocks;

  /** Block {@code i} starts at {@code firstIds.get(i)}, and may end before the next starts. */
  public Labels(PatternSource source, IntList firstIds) {
    blocks = new Patterns(source, MatchRules.EXACT, new LengthHistogram(), firstIds);
  }

  /** Finds labels for one thread. It is fastest with rising IDs. */
  public final class Reader {
    private final PatternReader reader = blocks.newReader();

    /** The label of the pattern with this ID, or null if it has none. */
    public byte @Nullable [] get(int id) {
      if (isEmpty() || id <= 0) {
        return null;
      }
      PatternBlock block = reader.written();
      if (id < block.firstId() || id - block.firstId() >= block.lineCount()) {
        blocks.read(blocks.blockOf(id), reader);
      }
      int index = block.indexOf(id);
      return index < 0 ? null : block.copy(index);
    }
  }

  public boolean isEmpty() {
    return blocks.blocks() == 0;
  }

  public Reader reader() {
    return new Reader();
  }

  /** The labels as a list, for a pass over all of them. Its histogram is empty. */
  public Patterns asList() {
    return blocks;
  }

  @Override
  public void close() {
    if (blocks.source() instanceof PatternSpool spool) {
      spool.close();
    }
  }
}

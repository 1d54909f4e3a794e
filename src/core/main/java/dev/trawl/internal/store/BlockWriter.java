package dev.trawl.internal.store;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.NumberedBlock;
import dev.trawl.internal.pattern.PatternBlock;
import java.io.IOException;

/** Writes patterns, by rising ID, in the form that {@link StoredBlocks} reads. */
final class BlockWriter {
  /** Small, since a lookup in the index reads the whole block of each pattern that it finds. */
  private static final int BLOCK_BYTES = 4 * Sizes.KIB;

  private final ChunkWriter out;
  private final NumberedBlock block = new NumberedBlock();
  private final FieldWriter extents = new FieldWriter();
  private final FieldWriter idCounts = new FieldWriter();
  private int nextId = 1;

  BlockWriter(ChunkWriter out) {
    this.out = out;
  }

  /** Adds a pattern, and returns whether it ended a block. */
  boolean add(PatternBlock from, int index) throws IOException {
    int id = from.id(index);
    block.skip(id - nextId);
    block.add(from.bytes(), from.start(index), from.length(index));
    nextId = id + 1;
    return block.size() >= BLOCK_BYTES && endBlock();
  }

  /** Ends the block, and returns whether it held anything. */
  boolean endBlock() throws IOException {
    if (block.size() == 0) {
      return false;
    }
    idCounts.int32(block.ids());
    extents.extent(out.append(block.take()));
    return true;
  }

  /** Lists the blocks that have been ended. */
  void describe(FieldWriter fields) {
    fields.extents(extents).bytes(idCounts.toBytes());
  }
}

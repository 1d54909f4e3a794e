package dev.trawl.internal.store;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.pattern.Labels;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.NumberedBlock;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.pattern.PatternSource;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;

/** The patterns or the labels of a file, each block a {@link NumberedBlock}. */
final class StoredBlocks implements PatternSource {
  private final Chunks file;
  private final Extents extents;
  private final int[] idCounts;
  private final IntList firstIds = new IntList();

  StoredBlocks(Chunks file, FieldReader fields) {
    this.file = file;
    extents = fields.extents();
    idCounts = new int[extents.size()];
    fields.bytes(4L * idCounts.length).asIntBuffer().get(idCounts);
    int ids = 0;
    for (int count : idCounts) {
      fields.require(count > 0 && count <= Patterns.MOST - ids);
      firstIds.add(ids + 1);
      ids += count;
    }
  }

  /** The list, numbered from the stored counts without a pass over it. */
  Patterns surveyed(MatchRules rules, LengthHistogram histogram) {
    return new Patterns(this, rules, histogram, firstIds);
  }

  Labels asLabels() {
    return new Labels(this, firstIds);
  }

  void verify() {
    file.verify(extents);
  }

  @Override
  public int blocks() {
    return idCounts.length;
  }

  @Override
  public void read(int block, PatternBlock into) {
    Extent extent = extents.get(block);
    int length = file.lengthOf(extent);
    file.read(extent, into.buffer(length), 0, length);
    if (!parse(into, length, idCounts[block])) {
      throw file.damage("the patterns at byte " + extent.position() + " are not valid");
    }
  }

  /** Returns whether the bytes are valid and take exactly this many IDs. */
  static boolean parse(PatternBlock block, int length, int ids) {
    return NumberedBlock.parse(block, length, ids) && block.lineCount() == ids;
  }
}

package dev.trawl.internal.store;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.text.MatchRules;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a file that belongs to one {@linkplain Backend#TABLE_LAYOUT layout}.
 *
 * @param foldedBy the Java release whose Unicode tables folded the patterns, or 0 if any would do
 * @param budget the memory for tables that they were planned for
 * @param shortPatterns a second copy of those that the filter leaves to an automaton
 * @param joinedLabels those of the repeated patterns, or null if the file is older than these
 * @param leftOut see {@link dev.trawl.internal.pattern.Exclusions#leftOut}; null if the list has no
 *     exclusions
 */
record StoredTables(
    int foldedBy,
    Engine engine,
    long budget,
    LengthHistogram histogram,
    @Nullable StoredFilter filter,
    @Nullable StoredBlocks shortPatterns,
    @Nullable StoredBlocks joinedLabels,
    @Nullable StoredBlocks leftOut) {
  /** The file's codes are indexes into this list. */
  static final List<Engine> ENGINES =
      List.of(Engine.AUTO, Engine.FFBF, Engine.DFA, Engine.NFA, Engine.BFSM);

  static StoredTables read(
      Chunks file, FieldReader fields, int blocks, MatchRules rules, Header header) {
    int foldedBy = fields.int32(0, Integer.MAX_VALUE);
    Engine engine = ENGINES.get(fields.int32(0, ENGINES.size() - 1));
    long budget = fields.int64(0, Long.MAX_VALUE);
    LengthHistogram histogram = ShapeFormat.readHistogram(fields, rules);
    boolean filtered = fields.int32(0, 1) == 1;
    StoredFilter filter = filtered ? new StoredFilter(file, fields, blocks) : null;
    StoredBlocks shortPatterns = filtered ? new StoredBlocks(file, fields) : null;
    StoredBlocks joinedLabels = header.revision() > 0 ? new StoredBlocks(file, fields) : null;
    StoredBlocks leftOut =
        header.version() >= Header.WITH_EXCLUSIONS ? new StoredBlocks(file, fields) : null;
    fields.requireEnd();
    // A byte of a pattern is in up to n of its n-grams.
    fields.require(
        histogram.bytes() / Math.max(1, rules.ngrams()) <= ShapeFormat.MOST_GROWTH * file.size());
    return new StoredTables(
        foldedBy, engine, budget, histogram, filter, shortPatterns, joinedLabels, leftOut);
  }

  /** Whether this JVM folds the patterns as the one that stored them did. */
  boolean foldsAlike() {
    return foldedBy == 0 || foldedBy == Runtime.version().feature();
  }

  /** Patterns shorter than this are for the automaton. */
  int directBelow() {
    return filter == null ? Integer.MAX_VALUE : filter.shape().shortest();
  }

  long filterBytes() {
    return filter == null ? 0 : filter.shape().footprint();
  }

  /** Why a search cannot use these tables and how to fix that, or null if it can. */
  @Nullable String whyUnusable(Settings settings) {
    if (!foldsAlike()) {
      return "its letters were folded by Java " + foldedBy + "; compile it again with this one";
    }
    // A lookup table is not stored. It is built from the list and any filter.
    boolean canLookUp =
        settings.engine() == Engine.LOOKUP && (filter != null || engine == Engine.FFBF);
    if (settings.engine() != Engine.AUTO && settings.engine() != engine && !canLookUp) {
      return "they are for another engine; compile it with the same --engine";
    }

    long needed = filterBytes() + Automaton.mostBytes(histogram.bytes(1, directBelow()));
    if (settings.tableBytes() < Math.min(needed, budget)) {
      return "they need " + Sizes.describe(needed) + "; raise --memory";
    }
    return null;
  }

  void verify() {
    if (leftOut != null) {
      leftOut.verify();
    }
    if (joinedLabels != null) {
      joinedLabels.verify();
    }
    if (filter != null && shortPatterns != null) {
      filter.verify();
      shortPatterns.verify();
    }
  }
}

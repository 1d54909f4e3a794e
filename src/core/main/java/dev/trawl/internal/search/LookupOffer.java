package dev.trawl.internal.search;

import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.FilterFolding;
import dev.trawl.internal.kernel.Shapes;
import dev.trawl.internal.lookup.ListShapes;
import dev.trawl.internal.lookup.Lookup;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.Table;
import java.util.List;

/** A lookup table as a device gets it: whole, with the means to find its candidates. */
final class LookupOffer implements Loadable {

  private final CompiledPatterns compiled;
  private final Lookup lookup;

  LookupOffer(CompiledPatterns compiled, Lookup lookup) {
    this.compiled = compiled;
    this.lookup = lookup;
  }

  /** The table cannot be divided, so a device that is too small declines it. */
  @Override
  public List<Table> tablesWithin(long largestArrayBytes) {
    return List.of(lookup.forDevice(candidates(largestArrayBytes), boundary()));
  }

  private PatternTable.Candidates candidates(long largestArrayBytes) {
    Filter filter = compiled.find(Filter.class);
    if (filter != null && !filter.shape().keysWholeLines()) {
      return new PatternTable.Windows(FilterFolding.fit(filter.tables(), largestArrayBytes));
    }
    Shapes words = compiled.find(Shapes.class);
    return words != null
        ? ListShapes.wordsForDevice(words)
        : ListShapes.linesForDevice(compiled.patterns().histogram());
  }

  private PatternTable.Boundary boundary() {
    MatchRules rules = compiled.rules();
    if (rules.collapsesGaps()) {
      return PatternTable.Boundary.OTHER;
    }
    return switch (rules.boundary()) {
      case NONE -> PatternTable.Boundary.NONE;
      case WORD -> PatternTable.Boundary.WORD;
      case LINE -> rules.raw() ? PatternTable.Boundary.LINE : PatternTable.Boundary.LINE_OR_CRLF;
    };
  }
}

package dev.trawl.internal.lookup;

import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.LookupTables;
import dev.trawl.internal.kernel.Shapes;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import dev.trawl.spi.PatternTable;
import java.util.function.Function;

/** Finds on the CPU what a device must find with a {@link PatternTable}. */
public final class PatternTableScanner {

  private final LookupKernels kernels = new JavaLookup();
  private final PatternTable table;
  private final Function<FilterTables, FilterScanner> filters;

  public PatternTableScanner(PatternTable table, Function<FilterTables, FilterScanner> filters) {
    this.table = table;
    this.filters = filters;
  }

  /** The length of an entry's pattern. */
  public static int length(PatternTable table, int entry) {
    return Entries.length(table.entries(), entry);
  }

  /** Gives the start and the entry of each crowded pattern that occurs at a candidate. */
  public static void findCrowded(
      PatternTable table, byte[] text, int length, int position, Hits found) {
    LookupKernels.Range all = new LookupKernels.Range(text, 0, length, length);
    for (long slot : table.crowded()) {
      int start = position - Entries.anchor(table.entries(), (int) slot);
      if (JavaLookup.occursAt(table.entries(), (int) slot, all, start)) {
        found.add(start, (int) slot);
      }
    }
  }

  /** Scans the padded {@code text[0, length)}, whose lines have these ends. */
  public void scan(byte[] text, int length, byte lineEnd, byte otherLineEnd, Hits found) {
    LookupTables tables = new LookupTables(table.slots(), table.entries(), table.present(), null);
    LookupKernels.Range all = new LookupKernels.Range(text, 0, length, length);
    long[] matches = new long[4 * LookupTables.MOST_PER_KEY];
    Hits lookingUp =
        (position, size) -> {
          long[] candidate = {(long) size << 32 | position};
          int count = kernels.verify(tables, all, candidate, 1, matches, 0);
          for (int i = 0; i < count; i++) {
            found.add((int) (matches[i] >>> 32), (int) matches[i]);
          }
        };
    candidates(lineEnd, otherLineEnd).scan(text, 0, length, lookingUp);
  }

  private FilterScanner candidates(byte lineEnd, byte otherLineEnd) {
    if (table.candidates() instanceof PatternTable.Windows windows) {
      return filters.apply(windows.filter());
    }
    if (table.candidates() instanceof PatternTable.Lines lines) {
      return kernels.lineScanner(
          ListShapes.ofLines(lines.lengths(), lines.longest()), lineEnd, otherLineEnd);
    }
    PatternTable.Words words = (PatternTable.Words) table.candidates();
    return kernels.wordScanner(
        new Shapes(
            words.lengths(),
            words.longest(),
            words.firstBytes(),
            words.breaks(),
            words.letters().length == 0 ? null : words.letters(),
            words.startsAtBreaks()));
  }
}

package dev.trawl.internal.lookup;

import static dev.trawl.internal.kernel.LookupTables.ENTRY_HEADER;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.LookupTables;
import dev.trawl.internal.pattern.ListFile;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.pattern.WrittenPatterns;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.PatternTable;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A built lookup table, in which a pattern is known by its entry. Thread-safe. */
public final class Lookup implements Accountable {
  final LookupTables tables;
  private final @Nullable MappedEntries mapped;
  private final Patterns patterns;
  private final boolean mayHoldNul;
  private final @Nullable Automaton crowded;

  /** The same patterns, for a device. */
  private final long[] crowdedSlots;

  /** Entries are case-folded, so the patterns that are printed are read again. */
  private final WrittenPatterns written;

  Lookup(
      LookupTables tables,
      @Nullable ListFile file,
      Patterns patterns,
      @Nullable Automaton crowded,
      long[] crowdedSlots,
      boolean mayHoldNul) {
    this.mapped = file == null ? null : new MappedEntries(file, patterns, tables.slots());
    this.mayHoldNul = mayHoldNul;
    this.tables = tables;
    this.patterns = patterns;
    this.crowded = crowded;
    this.crowdedSlots = crowdedSlots;
    this.written = new WrittenPatterns(patterns);
  }

  /** The automaton of the patterns that got no slot, if there are any. */
  public @Nullable Automaton crowded() {
    return crowded;
  }

  public int longest() {
    return patterns.histogram().longest();
  }

  public int id(int entry) {
    return mapped == null ? Entries.id(tables.entries(), entry) : mapped.id(entry);
  }

  /** Whether the table points into the list's file, and holds no copy of the patterns. */
  public boolean isMapped() {
    return mapped != null;
  }

  /** The table for a device. It must not be {@link #isMapped mapped}. */
  public PatternTable forDevice(
      PatternTable.Candidates candidates, PatternTable.Boundary boundary) {
    return new PatternTable(
        tables.slots(), tables.entries(), tables.present(), crowdedSlots, candidates, boundary);
  }

  /** The file that it points into, if any. */
  @Nullable ListFile file() {
    return mapped == null ? null : mapped.file();
  }

  /** Visits the ID of every pattern that was copied. No ID is 0, so that ends the entries. */
  public void forEachId(IntConsumer visitor) {
    for (int entry = ENTRY_HEADER; id(entry) != 0; entry += ENTRY_HEADER + length(entry)) {
      visitor.accept(id(entry));
    }
  }

  int length(int entry) {
    return mapped == null ? Entries.length(tables.entries(), entry) : mapped.length(entry);
  }

  /** The loops for a text of this size. A mapped list has no Java form of them. */
  LookupKernels kernelsFor(int textBytes) {
    return JavaLookup.orVector(mapped == null ? textBytes : Long.MAX_VALUE);
  }

  /** If false, every pattern lies within a line. */
  public boolean maySpanLines(Terminators terminators) {
    return (mayHoldNul && terminators.includes((byte) 0))
        || (patterns.histogram().mayHoldNewline() && terminators.includes((byte) '\n'));
  }

  /** A copy of a pattern as the user wrote it, unless the rules collapse gaps. */
  public byte[] writtenById(int id) {
    return written.copy(id);
  }

  @Override
  public long footprint() {
    long own =
        tables.entries().length
            + 8L * (tables.slots().length + tables.present().length + crowdedSlots.length);
    return own
        + (mapped == null ? 0 : MappedEntries.footprint(mapped.file()))
        + (crowded == null ? 0 : crowded.footprint());
  }
}

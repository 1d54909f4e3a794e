package dev.trawl.internal.lookup;

import static dev.trawl.internal.kernel.LookupTables.ENTRY_HEADER;

import dev.trawl.Engine;
import dev.trawl.TrawlException;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.Hashes;
import dev.trawl.internal.filter.SecondFilter;
import dev.trawl.internal.kernel.LookupBlock;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.LookupTables;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.ListFile;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Lookup} in one parallel pass over the list. */
public final class LookupBuilder {
  /**
   * A longer pattern goes to the automaton: its window can match where the rest does not, and each
   * such comparison is slow.
   */
  private static final int LONGEST_BEHIND_A_WINDOW = 1024;

  /** With more text than this, the faster reads of a copy in huge pages repay it. */
  private static final int MOST_TEXT_PER_MAPPED_BYTE = 16;

  private static final int CROWDED_FIELDS = 3;
  private static final byte[] NO_ANCHORS = {};

  private final Patterns patterns;
  private final @Nullable Filter filter;
  private final @Nullable ListFile file;
  private final int shortest;
  private final LookupKernels kernels;
  private final LookupTables tables;
  private final AtomicLong nextEntry = new AtomicLong(ENTRY_HEADER);

  /** The entry, length and ID of each pattern that got no slot. */
  private final IntList crowded = new IntList();

  /** What is left for the automaton of those. Once it is negative, no more of them are noted. */
  private long crowdedRoom;

  private volatile boolean mayHoldNul;

  private LookupBuilder(
      Patterns patterns,
      @Nullable Filter filter,
      @Nullable ListFile file,
      long count,
      long entryBytes,
      boolean mostlyMisses) {
    this.file = file;
    this.patterns = patterns;
    this.filter = filter == null || filter.shape().keysWholeLines() ? null : filter;
    this.shortest = filter == null ? 1 : filter.shape().shortest();

    kernels = JavaLookup.orVector(file == null ? entryBytes : Long.MAX_VALUE);
    tables =
        new LookupTables(
            new long[(int) slots(count)],
            new byte[(int) entryBytes],
            new long[mostlyMisses ? (int) (count / 4 + 64) : 0],
            file == null ? null : file.mapped());
  }

  /** Whether a table of the patterns from this length up fits in {@code room} bytes. */
  public static boolean fits(LengthHistogram lengths, int shortest, long room) {
    return footprint(lengths, shortest) <= room
        && entryBytes(lengths, shortest) < 2L * Sizes.GIB - Sizes.MIB;
  }

  /** The size of such a table, without the automaton of its crowded keys. */
  public static long footprint(LengthHistogram lengths, int shortest) {
    long count = lengths.count(shortest, Integer.MAX_VALUE);
    return entryBytes(lengths, shortest) + 8 * slots(count) + 2 * count;
  }

  /**
   * Builds a table, or returns null if it does not fit in {@code room} bytes.
   *
   * @param filter gives the patterns to take and their keys; null to take all, each keyed whole
   */
  public static @Nullable Lookup build(
      Patterns patterns, @Nullable Filter filter, Workload workload, long room, Settings settings) {
    LengthHistogram lengths = patterns.histogram();
    int shortest = filter == null ? 1 : filter.shape().shortest();
    if (!fits(lengths, shortest, room)) {
      return null;
    }
    long count = lengths.count(shortest, Integer.MAX_VALUE);
    boolean misses = filter == null && mostlyMisses(patterns, workload);
    ListFile file = fileToMap(patterns, workload, settings);
    if (file != null && 8 * slots(count) + 2 * count + MappedEntries.footprint(file) <= room) {
      Lookup inPlace =
          new LookupBuilder(patterns, filter, file, count, 0, misses).fill(null, room, settings);
      // Filling has read the mapping, to compare repeats and to copy crowded patterns.
      if (file.mapped().isUntouched()) {
        return inPlace;
      }
    }
    return new LookupBuilder(patterns, filter, null, count, entryBytes(lengths, shortest), misses)
        .fill(null, room, settings);
  }

  /**
   * Whether a Bloom filter should reject whole words or lines before the slots are read. Most words
   * of a text are in no list. Its lines may all be, and then the filter adds little to each; but
   * only a text with more lines than the list repays building it. A filter's hits seldom miss.
   */
  private static boolean mostlyMisses(Patterns patterns, Workload workload) {
    return patterns.rules().boundary() == MatchRules.Boundary.WORD
        || workload.textBytes() / 2 > patterns.histogram().bytes();
  }

  /**
   * The list's file, if the table should point into it. Fresh memory for a copy of the patterns can
   * cost more than all of a short search.
   */
  private static @Nullable ListFile fileToMap(
      Patterns patterns, Workload workload, Settings settings) {
    LengthHistogram lengths = patterns.histogram();
    // A long search, or one of a stream, must not depend on the file all the while.
    boolean suits =
        settings.uses(Optimization.MAPPED_LIST)
            && workload.textBytes() < Workload.UNKNOWN_SIZE
            && workload.textBytes() / MOST_TEXT_PER_MAPPED_BYTE <= lengths.bytes()
            && lengths.longest() <= LookupTables.LONGEST_MAPPED
            && !patterns.rules().ignoreCase()
            && !patterns.rules().rewritesPatterns();
    return suits ? patterns.source().mapFile() : null;
  }

  /**
   * Builds a table of the patterns that pass a round's second filter. Returns null if they do not
   * fit in {@code room} bytes.
   */
  public static @Nullable Lookup ofSurvivors(
      Patterns patterns, Filter filter, SecondFilter second, long room, Settings settings) {
    Survivors survivors = new Survivors(patterns, filter, second, settings);
    long count = survivors.count();
    long entryBytes = ENTRY_HEADER * (count + 1) + survivors.bytes() + Bytes.PADDING;
    if (entryBytes + 8 * slots(count) > Math.min(room, Sizes.GIB)) {
      return null;
    }
    return new LookupBuilder(patterns, filter, null, count, entryBytes, false)
        .fill(survivors, room, settings);
  }

  /** Two slots for each pattern keep the runs of taken slots short. */
  private static long slots(long count) {
    return 2 * count + 16;
  }

  private static long entryBytes(LengthHistogram lengths, int shortest) {
    long headers = ENTRY_HEADER * (lengths.count(shortest, Integer.MAX_VALUE) + 1);
    return headers + lengths.bytes(shortest, Integer.MAX_VALUE) + Bytes.PADDING;
  }

  private @Nullable Lookup fill(@Nullable Survivors survivors, long room, Settings settings) {
    long patternBytes = file == null ? tables.entries().length : patterns.histogram().bytes();
    long left = room - patternBytes - 8L * tables.slots().length;
    crowdedRoom = Math.min(left, 2L * Sizes.GIB);
    patterns.forEachBlock(settings.threads(), () -> new Inserter(survivors));
    if (crowded.size() == 0) {
      return new Lookup(tables, file, patterns, null, new long[0], mayHoldNul);
    }
    if (crowdedRoom < 0) {
      return null;
    }
    PatternSet set = new PatternSet(MatchRules.EXACT);
    for (int i = 0; i < crowded.size(); i += CROWDED_FIELDS) {
      addCrowded(crowded.get(i), crowded.get(i + 1), crowded.get(i + 2), set);
      set.limitRepeats();
    }
    // It reads only the text around crowded candidates, so few of its states get dense rows.
    Workload text = Workload.unsampled(Sizes.MIB);
    return new Lookup(
        tables,
        file,
        patterns,
        Automaton.build(
            set,
            Engine.DFA,
            text,
            Automaton.budgetFor(set.size(), set.totalBytes(), left),
            settings),
        crowdedSlots(),
        mayHoldNul);
  }

  /** As {@link dev.trawl.spi.PatternTable#crowded}. No device gets a mapped table. */
  private long[] crowdedSlots() {
    long[] slots = new long[file == null ? crowded.size() / CROWDED_FIELDS : 0];
    for (int i = 0; i < slots.length; i++) {
      int entry = crowded.get(CROWDED_FIELDS * i);
      int length = Entries.length(tables.entries(), entry);
      int window = entry + ENTRY_HEADER + Entries.anchor(tables.entries(), entry);
      slots[i] =
          Hashes.key(tables.entries(), window, filter == null ? length : filter.windowOf(length))
                  << 32
              | entry;
    }
    Arrays.sort(slots);
    return slots;
  }

  private void addCrowded(int entry, int length, int id, PatternSet set) {
    if (file == null) {
      set.add(tables.entries(), entry + ENTRY_HEADER, length, id);
      return;
    }
    byte[] pattern = new byte[length + Bytes.PADDING];
    file.mapped().bytes().get(entry - ENTRY_HEADER, pattern, 0, length);
    set.add(pattern, 0, length, id);
  }

  private final class Inserter implements Patterns.Visitor {
    private final @Nullable Survivors survivors;
    private long[] keys = {};

    private int[] leftOver = {};

    /** Without {@code survivors}, it takes all patterns. */
    Inserter(@Nullable Survivors survivors) {
      this.survivors = survivors;
    }

    @Override
    public void visit(PatternReader block) {
      if (keys.length < block.size()) {
        keys = new long[2 * block.size()];
        leftOver = new int[keys.length];
      }
      if (filter == null) {
        Filter.wholeKeys(block, keys);
      } else {
        filter.keys(block, keys);
      }
      int end = block.written().filled();
      if (Terminators.NUL.find(block.written().bytes(), 0, end) < end) {
        mayHoldNul = true;
      }
      PatternRanges ranges = survivors == null ? block.ranges() : survivors.of(block);
      int bytes = file == null ? entryBytesOf(ranges) : end;
      int first =
          file == null ? reserve(bytes) : ENTRY_HEADER + file.position(block.written().number());
      LookupBlock added =
          new LookupBlock(
              ranges,
              keys,
              filter == null ? NO_ANCHORS : filter.anchors().get(block.written().number()),
              block.lines(),
              block.written().firstId(),
              shortest,
              filter == null ? Integer.MAX_VALUE : LONGEST_BEHIND_A_WINDOW,
              first,
              first + bytes);
      int count = kernels.insert(tables, added, leftOver);
      synchronized (crowded) {
        for (int i = 0; i < count && (crowdedRoom >= 0 || crowded.size() == 0); i++) {
          noteCrowded(leftOver[i], block, first);
          crowdedRoom -= Automaton.mostBytes(crowded.get(crowded.size() - 2));
        }
      }
    }

    private void noteCrowded(int entry, PatternReader block, int firstEntry) {
      crowded.add(entry);
      if (file == null) {
        crowded.add(Entries.length(tables.entries(), entry));
        crowded.add(Entries.id(tables.entries(), entry));
        return;
      }
      int index = Arrays.binarySearch(block.ranges().starts(), 0, block.size(), entry - firstEntry);
      crowded.add(block.length(index));
      crowded.add(block.id(index));
    }

    private int reserve(int bytes) {
      long first = nextEntry.getAndAdd(bytes);
      if (first + bytes > tables.entries().length - Bytes.PADDING) {
        throw new TrawlException("the list changed while it was being read");
      }
      return (int) first;
    }

    private int entryBytesOf(PatternRanges ranges) {
      int[] starts = ranges.starts();
      int[] ends = ranges.ends();
      int bytes = 0;
      for (int i = ranges.count() - 1; i >= 0; i--) {
        int length = ends[i] - starts[i];
        bytes += length < shortest ? 0 : ENTRY_HEADER + length;
      }
      return bytes;
    }
  }
}

package dev.trawl.internal.filter;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.kernel.ContextFront;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.GateAlphabet;
import dev.trawl.internal.kernel.GateShortcuts;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.ShuffleTables;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A built filter: its tables, and which window stands for each pattern. Immutable. */
public final class Filter implements Accountable, Loadable {
  /** Below this size, Java fills the filter before the kernels' table of surprises is built. */
  private static final int BYTES_PER_TABLE_OF_SURPRISES = 16 * Sizes.KIB;

  /** For each length, a window that takes in the whole pattern. */
  private static final int[] WHOLE_WINDOWS = new int[LengthHistogram.LONG + 1];

  static {
    Arrays.fill(WHOLE_WINDOWS, Integer.MAX_VALUE);
  }

  private final FilterShape shape;
  private final FilterTables tables;
  private final List<byte[]> anchors;
  private final List<GateShortcuts> shortcuts;
  private final int shortest;
  private final int[] windowByLength = new int[LengthHistogram.LONG + 1];
  private final int[] longestByWindow = new int[LengthHistogram.LONG + 1];

  /**
   * Joins the parts of a filter.
   *
   * @param anchors for each block, where each pattern's window starts; empty if all start at 0
   * @param shortcuts one for each gate, or none if they are not known
   */
  public Filter(
      FilterShape shape, FilterTables tables, List<byte[]> anchors, List<GateShortcuts> shortcuts) {
    this.shape = shape;
    this.tables = tables;
    this.anchors = anchors;
    this.shortcuts = shortcuts;
    this.shortest = shape.shortest();
    for (FilterShape.Tier tier : shape.tiers()) {
      for (FilterShape.LengthClass lengthClass : tier.classes()) {
        Arrays.fill(
            windowByLength, lengthClass.window(), LengthHistogram.LONG + 1, lengthClass.window());
        longestByWindow[lengthClass.window()] = lengthClass.longest();
      }
    }
  }

  /** Builds the filter in one parallel pass over the patterns. */
  public static Filter build(
      Patterns patterns, FilterShape shape, BytePairModel pairModel, Settings settings) {
    VectorKernels kernels =
        Kernels.forBytes(patterns.histogram().bytes(), BYTES_PER_TABLE_OF_SURPRISES);
    return new FilterBuilder(
            shape,
            settings.uses(Optimization.RARE_WINDOWS) ? pairModel : null,
            emptyShortcuts(shape, patterns.histogram(), settings),
            settings.threads())
        .build(patterns, kernels);
  }

  private static List<GateShortcuts> emptyShortcuts(
      FilterShape shape, LengthHistogram lengths, Settings settings) {
    List<GateShortcuts> shortcuts = new ArrayList<>();
    for (FilterShape.Tier tier : shape.tiers()) {
      long patterns = lengths.count(tier.shortest(), tier.longest() + 1);
      int words = contextFrontWords(tier.gram(), tier.stride(), patterns, settings);
      GateAlphabet alphabet =
          settings.uses(Optimization.GATE_ALPHABET)
              ? new GateAlphabet()
              : GateAlphabet.ofAllBytes();
      shortcuts.add(new GateShortcuts(alphabet, new ContextFront(new int[words])));
    }
    return shortcuts;
  }

  /** The size of the {@link ContextFront} that a gate gets, or 0 if it gets none. */
  public static int contextFrontWords(int gram, int stride, long patterns, Settings settings) {
    boolean suits =
        stride == 1
            && gram >= ContextFront.SHORTEST_GRAM
            && gram <= ContextFront.LONGEST_GRAM
            && settings.uses(Optimization.CONTEXT_FRONT)
            && settings.uses(Optimization.CACHED_FRONT)
            && Kernels.areInUse();
    return suits ? ContextFront.wordsFor(gram, patterns) : 0;
  }

  public FilterShape shape() {
    return shape;
  }

  public FilterTables tables() {
    return tables;
  }

  public List<byte[]> anchors() {
    return anchors;
  }

  List<GateShortcuts> shortcuts() {
    return shortcuts;
  }

  /** The scanner that {@code kernels} make of the tables and, if they are known, the shortcuts. */
  public FilterScanner scannerOf(VectorKernels kernels) {
    return shortcuts.isEmpty() ? kernels.scanner(tables) : kernels.scanner(tables, shortcuts);
  }

  /**
   * A scanner that finds the same windows with vector shuffles, or null if the list is too long.
   */
  public @Nullable FilterScanner shuffleScanner(
      Patterns patterns, Workload workload, Settings settings) {
    VectorKernels kernels = Kernels.forBytes(workload.textBytes());
    if (kernels == null
        || !suitsShuffles(patterns.histogram().count(shortest, Integer.MAX_VALUE), settings)) {
      return null;
    }
    return kernels.scanner(new ShuffleBuilder(workload.sample()).build(this, patterns));
  }

  /** Whether vector kernels would filter this many patterns with shuffles, and not with gates. */
  public static boolean suitsShuffles(long patterns, Settings settings) {
    return patterns <= ShuffleTables.MOST_WINDOWS && settings.uses(Optimization.SHUFFLE_PREFILTER);
  }

  /** For a filter of whole lines: those of the scanner's lines whose keys it has. */
  public FilterScanner keeping(FilterScanner lines) {
    return (text, from, to, hits) ->
        lines.scan(
            text,
            from,
            to,
            (start, length) -> {
              if (Bloom.contains(tables.windows(), Hashes.key(text, start, length))) {
                hits.add(start, length);
              }
            });
  }

  /** Whether a pattern of this length is in the filter. */
  boolean covers(int length) {
    return length >= shortest;
  }

  /** Fills {@code keys} with the key of each covered pattern of a block, at its index. */
  public void keys(PatternReader block, long[] keys) {
    keys(
        block,
        shape.keysWholeLines() ? WHOLE_WINDOWS : windowByLength,
        anchors.get(block.written().number()),
        keys);
  }

  private static void keys(PatternReader block, int[] windows, byte[] anchors, long[] keys) {
    VectorKernels kernels = Kernels.forBytes(block.bytes().length);
    if (kernels != null) {
      kernels.keys(block.ranges(), windows, anchors, keys);
      return;
    }
    for (int i = 0; i < block.size(); i++) {
      int window =
          Math.min(block.length(i), windows[Math.min(block.length(i), LengthHistogram.LONG)]);
      int anchor = anchors.length == 0 ? 0 : anchors[i] & 0xff;
      keys[i] = window == 0 ? 0 : Hashes.key(block.bytes(), block.start(i) + anchor, window);
    }
  }

  /** Fills {@code keys} with the key of all of each pattern that is not empty. */
  public static void wholeKeys(PatternReader block, long[] keys) {
    keys(block, WHOLE_WINDOWS, new byte[0], keys);
  }

  /** The length of the window that stands for a pattern of this length. */
  public int windowOf(int length) {
    return shape.keysWholeLines() ? length : windowByLength[Math.min(length, LengthHistogram.LONG)];
  }

  /** The longest pattern that a window of this length stands for. */
  int longestOf(int window) {
    return shape.keysWholeLines() ? window : longestByWindow[window];
  }

  @Override
  public long footprint() {
    return shape.footprint();
  }

  @Override
  public List<Table> tablesWithin(long largestArrayBytes) {
    return List.of(FilterFolding.fit(tables, largestArrayBytes));
  }

  /** The fastest scanner of the gates on this CPU. */
  public FilterScanner cpuScanner() {
    VectorKernels kernels = Kernels.vector();
    return kernels != null ? scannerOf(kernels) : new CpuFilterScanner(tables);
  }
}

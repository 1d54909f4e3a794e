package dev.trawl.internal.filter;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.kernel.GateFill;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.spi.FilterTables;
import java.util.List;

/**
 * The dimensions of a filter. One with no tiers keys each pattern whole, to be compared with whole
 * lines.
 *
 * @param windowWords the size of the Bloom filter of window keys
 */
public record FilterShape(List<Tier> tiers, int windowWords) implements Accountable {
  /** The furthest into a pattern that its window may start. */
  public static final int LAST_ANCHOR = 255;

  /**
   * The patterns from {@code window} to {@code longest} bytes long.
   *
   * @param rotations how many of the window's last grams have a rotation. That is the stride, but a
   *     stored filter may have more
   */
  public record LengthClass(int window, int longest, int rotations) {}

  /** Length classes, in rising order, that share a gate; see {@link FilterTables.Gate}. */
  public record Tier(
      List<LengthClass> classes, int gram, boolean packed, int stride, int frontBytes, int words) {

    public int rotations() {
      int rotations = 0;
      for (LengthClass lengthClass : classes) {
        rotations += lengthClass.rotations();
      }
      return rotations;
    }

    public int shortest() {
      return classes.get(0).window();
    }

    public int longest() {
      return classes.get(classes.size() - 1).longest();
    }

    /** About how many distinct windows the tier has for a list. */
    public long windows(LengthHistogram lengths) {
      long windows = 0;
      for (LengthClass lengthClass : classes) {
        windows += lengths.windows(lengthClass.window(), lengthClass.longest() + 1);
      }
      return windows;
    }

    /** The gate that these dimensions give to these bits. */
    public FilterTables.Gate gate(byte[] front, long[] bits) {
      IntList windows = new IntList();
      IntList offsets = new IntList();
      for (LengthClass lengthClass : classes) {
        for (int rotation = 0; rotation < lengthClass.rotations(); rotation++) {
          windows.add(lengthClass.window());
          offsets.add(firstOffset(lengthClass) + rotation);
        }
      }
      return new FilterTables.Gate(
          gram, packed, stride, front, bits, windows.toArray(), offsets.toArray());
    }

    /** The table of length classes that a {@link GateFill} holds. */
    int[] classesByLength() {
      int[] table = new int[GateFill.CLASS_INTS * (LengthHistogram.LONG + 1)];
      int firstRotation = 0;
      for (LengthClass each : classes) {
        int[] entry = {each.window(), firstRotation, firstOffset(each)};
        for (int length = each.window();
            length <= Math.min(each.longest(), LengthHistogram.LONG);
            length++) {
          System.arraycopy(entry, 0, table, entry.length * length, entry.length);
        }
        firstRotation += each.rotations();
      }
      return table;
    }

    /** Where in the window the gram of the class's first rotation starts. */
    int firstOffset(LengthClass lengthClass) {
      return lengthClass.window() - gram + 1 - lengthClass.rotations();
    }
  }

  public boolean keysWholeLines() {
    return tiers.isEmpty();
  }

  /** The length below which patterns are left to an automaton. */
  public int shortest() {
    return keysWholeLines() ? 1 : tiers.get(0).shortest();
  }

  /** About how many hits each byte of a text gives that holds none of the list's grams. */
  public double falseHitRate(LengthHistogram lengths) {
    double proposals = 0;
    for (Tier tier : tiers) {
      long keys = tier.windows(lengths) * tier.stride();
      double eachRotation = Bloom.falsePositiveRate(keys / (double) tier.words());
      proposals += eachRotation * tier.rotations() / tier.stride();
    }
    long windows = lengths.count(shortest(), Integer.MAX_VALUE);
    return proposals * Bloom.falsePositiveRate(windows / (double) windowWords);
  }

  @Override
  public long footprint() {
    long bytes = 8L * windowWords;
    for (Tier tier : tiers) {
      bytes += tier.frontBytes() + 8L * tier.words();
    }
    return bytes;
  }
}

package dev.trawl.internal.store;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.List;

/** Writes and reads the dimensions of a list and of its filter. */
final class ShapeFormat {
  private static final int MOST_ROTATIONS = Long.SIZE;
  private static final int LONGEST_GRAM = 16;
  private static final int LONGEST_PACKED_GRAM = 32;

  /** Folding case can lengthen a pattern by half, and normalizing can triple it. */
  static final int MOST_GROWTH = 3;

  private static final int LONGEST_FOLDED = MOST_GROWTH * Patterns.LONGEST;

  private ShapeFormat() {}

  static void write(LengthHistogram histogram, MatchRules rules, FieldWriter fields) {
    for (int length = 0; length <= LengthHistogram.LONG; length++) {
      fields.int64(histogram.count(length, length + 1));
    }
    fields
        .int64(histogram.bytes(LengthHistogram.LONG, Integer.MAX_VALUE))
        .int32(histogram.longest());
    if (rules.ngrams() > 0) {
      fields.int64(histogram.tooShort());
    }
  }

  static LengthHistogram readHistogram(FieldReader fields, MatchRules rules) {
    long[] counts = new long[LengthHistogram.LONG + 1];
    for (int length = 0; length <= LengthHistogram.LONG; length++) {
      counts[length] = fields.int64(0, Patterns.MOST);
    }
    long longBytes = fields.int64(0, Long.MAX_VALUE / 64);
    int longest = fields.int32(0, LONGEST_FOLDED);
    long tooShort = rules.ngrams() > 0 ? fields.int64(0, Patterns.MOST) : 0;
    LengthHistogram histogram = new LengthHistogram(counts, longBytes, longest, tooShort);
    fields.require(histogram.count(histogram.longest() + 1, Integer.MAX_VALUE) == 0);
    return histogram;
  }

  static void write(FilterShape shape, FieldWriter fields) {
    fields.int32(shape.windowWords()).int32(shape.tiers().size());
    for (FilterShape.Tier tier : shape.tiers()) {
      fields.int32(tier.packed() ? 1 : 0).int32(tier.gram()).int32(tier.stride());
      fields.int32(tier.frontBytes()).int32(tier.words()).int32(tier.classes().size());
      for (FilterShape.LengthClass each : tier.classes()) {
        fields.int32(each.window()).int32(each.longest()).int32(each.rotations());
      }
    }
  }

  static FilterShape readFilter(FieldReader fields) {
    int windowWords = fields.int32(1, Integer.MAX_VALUE);
    List<FilterShape.Tier> tiers = new ArrayList<>();
    int covered = 0;
    for (int left = fields.int32(0, LengthHistogram.LONG); left > 0; left--) {
      FilterShape.Tier tier = readTier(fields, covered);
      tiers.add(tier);
      covered = tier.longest();
    }
    return new FilterShape(List.copyOf(tiers), windowWords);
  }

  /** Reads a tier whose patterns are all longer than {@code covered}. */
  private static FilterShape.Tier readTier(FieldReader fields, int covered) {
    boolean packed = fields.int32(0, 1) == 1;
    int gram = packed ? fields.int32(8, LONGEST_PACKED_GRAM) : fields.int32(1, LONGEST_GRAM);
    int stride = fields.int32(1, MOST_ROTATIONS);
    int front = fields.int32(0, Sizes.GIB);
    fields.require(front != 1 && Integer.bitCount(front) <= 1);
    int words = fields.int32(1, Integer.MAX_VALUE);
    List<FilterShape.LengthClass> classes = new ArrayList<>();
    int longest = covered;
    for (int left = fields.int32(1, MOST_ROTATIONS); left > 0; left--) {
      int window = fields.int32(longest + 1, LengthHistogram.LONG);
      longest = fields.int32(window, LONGEST_FOLDED);
      classes.add(
          new FilterShape.LengthClass(window, longest, fields.int32(stride, window - gram + 1)));
    }
    FilterShape.Tier tier =
        new FilterShape.Tier(List.copyOf(classes), gram, packed, stride, front, words);
    fields.require(tier.rotations() <= MOST_ROTATIONS);
    return tier;
  }
}

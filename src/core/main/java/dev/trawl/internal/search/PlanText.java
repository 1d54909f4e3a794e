package dev.trawl.internal.search;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.Bloom;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.pattern.LengthHistogram;
import java.util.Locale;

/** The lines of {@code explain} that several matchers share. */
public final class PlanText {
  private PlanText() {}

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  public static String line(String format, Object... values) {
    return String.format(Locale.ROOT, format, values) + "\n";
  }

  static String of(FilterShape shape, LengthHistogram histogram) {
    StringBuilder text = new StringBuilder();
    long filtered = histogram.count(shape.shortest(), Integer.MAX_VALUE);
    text.append(
        line(
            "filter     ffbf: %,d patterns, tables of %s%s",
            filtered,
            Sizes.describe(shape.footprint()),
            shape.keysWholeLines() ? ", probed once for each line" : ""));
    for (FilterShape.Tier tier : shape.tiers()) {
      long keys = tier.windows(histogram) * tier.stride();
      text.append(
          line(
              "  gate     %s of %d at stride %d; front %s, table %s; false-positive rate %.1e a lane",
              tier.packed() ? "packed grams" : "grams",
              tier.gram(),
              tier.stride(),
              Sizes.describe(tier.frontBytes()),
              Sizes.describe(8L * tier.words()),
              Bloom.falsePositiveRate(keys / (double) tier.words())));
      for (FilterShape.LengthClass each : tier.classes()) {
        text.append(
            line(
                "    class  lengths %d-%d: %,d patterns, window %d, %d lanes",
                each.window(),
                each.longest(),
                histogram.count(each.window(), each.longest() + 1),
                each.window(),
                each.rotations()));
      }
    }
    text.append(
        line(
            "  windows  table %s; false-positive rate %.1e for each window that a gate proposes",
            Sizes.describe(8L * shape.windowWords()),
            Bloom.falsePositiveRate(filtered / (double) shape.windowWords())));
    return text.toString();
  }
}

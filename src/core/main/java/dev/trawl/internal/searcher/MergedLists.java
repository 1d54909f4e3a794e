package dev.trawl.internal.searcher;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.Exclusions;
import dev.trawl.internal.store.DictionaryMetadata;
import java.util.List;

/** Joins stored dictionaries, for a search of several at once. */
public final class MergedLists {
  private static final int BLOCK_BYTES = 64 * Sizes.KIB;

  private MergedLists() {}

  /**
   * Several stored lists as one, which has a copy of their patterns. They stay open.
   *
   * @throws TrawlException if they were built with different options
   */
  public static PatternList of(List<String> names, List<PatternList> lists, Settings settings) {
    PatternList first = lists.get(0);
    PatternListBuilder builder =
        new PatternListBuilder(
            settings.spoolBytes(), BLOCK_BYTES, first.rules().raw(), first.isHex());
    try {
      byte[] sample = {};
      for (int i = 0; i < lists.size(); i++) {
        if (!haveSameOptions(first, lists.get(i))) {
          throw new TrawlException(
              names.get(i)
                  + ": the dictionary was compiled with other options, or another allow list, than "
                  + names.get(0)
                  + "; compile them alike, or search with one at a time");
        }
        builder.addList(lists.get(i));
        sample = sample.length > 0 ? sample : lists.get(i).metadata.sample();
      }
      PatternList all = builder.build(first.rules(), settings);
      PatternList tuned =
          new PatternList(
              all.patterns,
              new DictionaryMetadata(first.isHex(), first.kind(), sample, all.metadata.labels()),
              null,
              all.check);
      Exclusions exclusions = first.patterns.exclusions();
      return exclusions == null
          ? tuned
          : tuned.excluding(first.newAllowList(settings), exclusions.mostShared(), settings);
    } catch (RuntimeException e) {
      builder.close();
      throw e;
    }
  }

  private static boolean haveSameOptions(PatternList first, PatternList other) {
    Exclusions own = first.patterns.exclusions();
    Exclusions others = other.patterns.exclusions();
    return first.rules().equals(other.rules())
        && first.isHex() == other.isHex()
        && (own == null ? others == null : others != null && own.agreeWith(others));
  }
}

package dev.trawl.internal.search;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;

/** Keeps {@link SharedNgrams} within their share of memory, or names a budget that would do. */
final class SharedNgramsBudget {
  /** They may always take one part in this many of the budget. */
  private static final int SHARE = 4;

  private static final long MOST_NGRAMS = 1 << 30;
  private static final long MOST_TEXT_BYTES = 2000L * Sizes.MIB;

  private final long room;
  private final long ngrams;
  private final long textBytes;
  private final long mostHolderBytes;

  /** Takes all {@code parts} to be like the first. */
  SharedNgramsBudget(RepeatedNgrams first, int parts, Settings settings, long spareBytes) {
    room = Math.max(spareBytes, Math.max(settings.memory(), Settings.LEAST_MEMORY) / SHARE);
    ngrams = withMargin(first.distinct() * parts);
    textBytes = withMargin(first.textBytes() * parts);
    mostHolderBytes = first.occurrences() * parts * HolderLists.MOST_BYTES_PER_ID;
  }

  /** Makes room for them in an empty table, or throws. */
  void reserve(NgramTable table) {
    if (ngrams > MOST_NGRAMS || textBytes > MOST_TEXT_BYTES) {
      throw new TrawlException(
          "the patterns share more n-grams than one table holds; remove repeated patterns, or"
              + " split the list");
    }
    requireRoom(0);
    table.reserve((int) ngrams, (int) textBytes);
  }

  /** Throws unless they fit together with this many bytes of their holders' IDs. */
  void requireRoom(long holderBytes) {
    long bytes = NgramTable.bytesFor(ngrams, textBytes) + ngrams * HolderLists.BYTES_PER_NGRAM;
    if (bytes + holderBytes > room) {
      throw new TrawlException(
          "the n-grams that several patterns hold take over "
              + Sizes.describe(bytes + holderBytes)
              + ", which --memory has no room for; "
              + Settings.howToGet(SHARE * withMargin(bytes + mostHolderBytes))
              + ", or remove repeated patterns");
    }
  }

  /** For the errors of the Bloom filters, which depend on the order of the threads. */
  private static long withMargin(long measured) {
    return measured + measured / 16;
  }
}

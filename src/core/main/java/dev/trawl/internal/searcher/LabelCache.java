package dev.trawl.internal.searcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The labels that were asked for lately, as strings. Finding a label costs the reading of its
 * block, and a few patterns usually make most of the matches. Thread-safe.
 */
public final class LabelCache {
  private static final int SLOTS = 4096;
  private static final int LONGEST_CACHED = 256;

  private final AtomicReferenceArray<@Nullable Entry> entries;

  private record Entry(int id, @Nullable String label) {}

  public LabelCache(PatternList list) {
    entries = new AtomicReferenceArray<>(list.hasLabels() ? SLOTS : 0);
  }

  /** The list is passed again, so that the cache does not keep a closed one on the heap. */
  public @Nullable String get(PatternList list, int id) {
    if (!list.hasLabels()) {
      return null;
    }
    Entry entry = entries.getAcquire(id & (SLOTS - 1));
    if (entry != null && entry.id() == id) {
      return entry.label();
    }
    byte[] bytes = list.labels().apply(id);
    String label = bytes == null ? null : new String(bytes, UTF_8);
    if (bytes == null || bytes.length <= LONGEST_CACHED) {
      entries.setRelease(id & (SLOTS - 1), new Entry(id, label));
    }
    return label;
  }
}

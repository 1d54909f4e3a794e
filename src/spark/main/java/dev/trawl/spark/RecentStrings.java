package dev.trawl.spark;

import java.util.function.IntFunction;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The patterns or labels that were last asked for. Reading one from a dictionary parses a whole
 * block, which takes longer than searching a row. Thread-safe, since an entry never changes.
 */
final class RecentStrings {
  static final int SLOTS = 4096;

  private record Entry(int id, @Nullable UTF8String string) {}

  private final @Nullable Entry[] entries = new Entry[SLOTS];

  @Nullable UTF8String get(int id, IntFunction<@Nullable UTF8String> reader) {
    Entry entry = entries[id % SLOTS];
    if (entry == null || entry.id() != id) {
      entry = new Entry(id, reader.apply(id));
      entries[id % SLOTS] = entry;
    }
    return entry.string();
  }
}

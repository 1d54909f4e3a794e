package dev.trawl.internal.search;

import dev.trawl.internal.filter.Hashes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A map from pattern IDs to counts, sized by the patterns that occur and not by the list. It is a
 * hash table until an array with a count for every ID so far would be about as small.
 */
public final class PatternCounts {
  private static final int FIRST_SLOTS = 16;

  /** The ID in each slot, or 0. Null while each ID is its own slot. */
  private int @Nullable [] ids;

  private long[] counts = new long[FIRST_SLOTS];
  private int size;
  private int largest;

  public int size() {
    return size;
  }

  void clear() {
    if (ids != null) {
      Arrays.fill(ids, 0);
    }
    Arrays.fill(counts, 0);
    size = 0;
  }

  public long get(int id) {
    int slot = slot(id);
    return slot < counts.length ? counts[slot] : 0;
  }

  public void add(int id, long count) {
    if (count == 0) {
      return;
    }
    largest = Math.max(largest, id);
    if (ids == null ? id >= counts.length : 2 * size >= counts.length) {
      grow();
    }
    int slot = slot(id);
    if (counts[slot] == 0) {
      size++;
      if (ids != null) {
        ids[slot] = id;
      }
    }
    counts[slot] += count;
  }

  /** The IDs that were counted, in order. */
  public int[] ids() {
    int[] sorted = new int[size];
    for (int slot = 0, at = 0; at < size; slot++) {
      if (counts[slot] != 0) {
        sorted[at++] = idIn(slot);
      }
    }
    Arrays.sort(sorted);
    return sorted;
  }

  /** Receives one pattern's count. */
  public interface Visitor {
    void count(int id, long count);
  }

  /** Visits the patterns that were counted, in the order of their IDs. */
  public void forEach(Visitor visitor) {
    for (int id : ids()) {
      visitor.count(id, get(id));
    }
  }

  void addAll(PatternCounts other) {
    largest = Math.max(largest, other.largest);
    for (int slot = 0; slot < other.counts.length; slot++) {
      add(other.idIn(slot), other.counts[slot]);
    }
  }

  private void grow() {
    PatternCounts smaller = new PatternCounts();
    smaller.ids = ids;
    smaller.counts = counts;
    int slots = Math.max(FIRST_SLOTS, 4 * Integer.highestOneBit(size));
    ids = largest < slots ? null : new int[slots];
    counts = new long[ids == null ? largest + largest / 4 + 1 : slots];
    size = 0;
    addAll(smaller);
  }

  private int idIn(int slot) {
    return ids == null ? slot : ids[slot];
  }

  private int slot(int id) {
    if (ids == null) {
      return id;
    }
    // The table's size salts the hash, or copying one table into another would cluster.
    int slot =
        (int) (Hashes.mix((id + (long) ids.length) * 0x9e3779b97f4a7c15L) >>> 32)
            & (ids.length - 1);
    while (ids[slot] != 0 && ids[slot] != id) {
      slot = (slot + 1) & (ids.length - 1);
    }
    return slot;
  }
}

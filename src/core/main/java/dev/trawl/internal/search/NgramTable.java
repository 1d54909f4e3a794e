package dev.trawl.internal.search;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.filter.Bloom;
import java.util.Arrays;

/** A set of n-grams, numbered from 0 as they are added. They overlap here as in their text. */
final class NgramTable implements Accountable {
  static final int NONE = -1;

  private byte[] bytes = new byte[Bytes.PADDING];
  private int filled;
  private final IntList starts = new IntList();
  private final IntList ends = new IntList();

  /** Open addressing: a hash's high half, above an n-gram's number plus one. */
  private long[] slots = new long[16];

  /** The current text needs no copy before here: its last bytes are at the end of {@code bytes}. */
  private int copied;

  int size() {
    return starts.size();
  }

  /** What {@link #reserve} makes an empty table take. */
  static long bytesFor(long ngrams, long textBytes) {
    return textBytes + Long.BYTES * (ngrams + slotsFor(ngrams));
  }

  /** Makes room in an empty table, since growing would leave as much garbage again. */
  void reserve(int ngrams, int textBytes) {
    bytes = Bytes.withRoom(bytes, textBytes);
    starts.reserve(ngrams);
    ends.reserve(ngrams);
    slots = new long[(int) slotsFor(ngrams)];
  }

  private static long slotsFor(long ngrams) {
    return ngrams + ngrams / 2 + 16;
  }

  /** Comes before the n-grams of each text, which are then added by rising start. */
  void beginText() {
    copied = 0;
  }

  /** The number of {@code text[from, to)}, whose {@link Hashes#key} is given, or {@link #NONE}. */
  int find(long hash, byte[] text, int from, int to) {
    return (int) slots[slotOf(hash, text, from, to)] - 1;
  }

  /** The same, but it adds an n-gram that is new. */
  int add(long hash, byte[] text, int from, int to) {
    int slot = slotOf(hash, text, from, to);
    if (slots[slot] != 0) {
      return (int) slots[slot] - 1;
    }
    if (to > copied) {
      append(text, Math.max(from, copied), to);
      copied = to;
    }
    starts.add(filled - (copied - from));
    ends.add(filled - (copied - to));
    slots[slot] = (hash >>> 32) << 32 | size();
    if (4L * size() > 3L * slots.length) {
      grow();
    }
    return size() - 1;
  }

  @Override
  public long footprint() {
    return bytes.length + (long) Long.BYTES * (slots.length + size());
  }

  private void append(byte[] source, int from, int to) {
    bytes = Bytes.withRoom(bytes, Math.addExact(filled, to - from));
    System.arraycopy(source, from, bytes, filled, to - from);
    filled += to - from;
  }

  /** The slot of this n-gram, or else a free one. */
  private int slotOf(long hash, byte[] text, int from, int to) {
    int slot = Bloom.slot(hash, slots.length);
    for (; slots[slot] != 0; slot = after(slot)) {
      int ngram = (int) slots[slot] - 1;
      if ((slots[slot] ^ hash) >>> 32 == 0
          && Arrays.equals(bytes, starts.get(ngram), ends.get(ngram), text, from, to)) {
        break;
      }
    }
    return slot;
  }

  private int after(int slot) {
    return slot + 1 == slots.length ? 0 : slot + 1;
  }

  private void grow() {
    long[] smaller = slots;
    slots = new long[Math.multiplyExact(2, smaller.length)];
    for (long taken : smaller) {
      if (taken != 0) {
        int slot = Bloom.slot(taken, slots.length);
        while (slots[slot] != 0) {
          slot = after(slot);
        }
        slots[slot] = taken;
      }
    }
  }
}

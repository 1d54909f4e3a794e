package dev.trawl.seq.index;

import static dev.trawl.seq.index.Kmers.MARGIN;

import dev.trawl.internal.base.Accountable;
import java.nio.LongBuffer;

/**
 * Sequences laid end to end at two bits a base, in upper case and with U as T. Positions start at
 * {@link Kmers#MARGIN}.
 */
public final class PackedReference implements Accountable {
  static final int PAGE_SHIFT = 17;
  static final int PAGE_WORDS = 1 << PAGE_SHIFT;

  /** Positions are stored in 32 bits. */
  static final long MOST_BASES = 4_290_000_000L;

  final LongBuffer[] pages;

  /** For each sequence, where its name ends above where it ends. */
  final LongBuffer ends;

  /** For each run of one ambiguous letter: its start, 24 bits of its length, and the letter. */
  final LongBuffer ambiguous;

  /** The names' bytes, eight in a word. */
  final LongBuffer names;

  PackedReference(LongBuffer[] pages, LongBuffer ends, LongBuffer ambiguous, LongBuffer names) {
    this.pages = pages;
    this.ends = ends;
    this.ambiguous = ambiguous;
    this.names = names;
  }

  public int sequences() {
    return ends.limit();
  }

  public long bases() {
    return end(sequences() - 1) - MARGIN;
  }

  /** Where a sequence ends, and the next starts. */
  long end(int sequence) {
    return sequence < 0 ? MARGIN : ends.get(sequence) & 0xffffffffL;
  }

  public boolean hasAmbiguous() {
    return ambiguousRuns() > 0;
  }

  int ambiguousRuns() {
    return ambiguous.limit();
  }

  long ambiguousStart(int run) {
    return ambiguous.get(run) >>> 32;
  }

  long ambiguousEnd(int run) {
    return ambiguousStart(run) + ((int) ambiguous.get(run) >>> 8);
  }

  /** The 32 bases from a position on. */
  long word(long position) {
    int index = (int) (position >>> 5);
    return Kmers.join(wordAt(index), wordAt(index + 1), 2 * (int) position);
  }

  long wordAt(int index) {
    return pages[index >>> PAGE_SHIFT].get(index & (PAGE_WORDS - 1));
  }

  /** Fills the array from a word on, as far as there are words. */
  void copyWords(int first, long[] into) {
    for (int done = 0; done < into.length && (first + done) >>> PAGE_SHIFT < pages.length; ) {
      int at = (first + done) & (PAGE_WORDS - 1);
      LongBuffer page = pages[(first + done) >>> PAGE_SHIFT];
      int count = Math.min(into.length - done, page.limit() - at);
      if (count <= 0) {
        return;
      }
      page.get(at, into, done, count);
      done += count;
    }
  }

  byte[] name(int sequence) {
    int from = sequence == 0 ? 0 : (int) (ends.get(sequence - 1) >>> 32);
    byte[] name = new byte[(int) (ends.get(sequence) >>> 32) - from];
    for (int i = 0; i < name.length; i++) {
      name[i] = (byte) (names.get((from + i) >>> 3) >>> (8 * (from + i)));
    }
    return name;
  }

  @Override
  public long footprint() {
    return bases() / 4 + 8L * (ends.limit() + ambiguous.limit() + names.limit());
  }
}

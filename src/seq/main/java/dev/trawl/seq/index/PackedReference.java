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

  /** The changes of {@link Spelling}; none if they were not kept. */
  final LongBuffer spelling;

  /** The names' bytes, eight in a word. */
  final LongBuffer names;

  private final long bases;

  PackedReference(
      LongBuffer[] pages,
      LongBuffer ends,
      LongBuffer ambiguous,
      LongBuffer spelling,
      LongBuffer names) {
    this.pages = pages;
    this.ends = ends;
    this.ambiguous = ambiguous;
    this.spelling = spelling;
    this.names = names;
    bases = end(sequences() - 1) - MARGIN;
  }

  /** How many words the pages of so many bases have. Words are read beyond the last base. */
  static int wordsFor(long bases) {
    return (int) ((bases + 3 * MARGIN) >>> 5) + 1;
  }

  /** Whether parts that come from a file fit together, so that no read leaves them. */
  boolean isWellFormed() {
    boolean fits = bases >= 0 && bases <= MOST_BASES;
    int words = wordsFor(bases);
    for (LongBuffer page : pages) {
      fits &= page.limit() == Math.min(words, PAGE_WORDS);
      words -= page.limit();
    }
    for (int sequence = 0; sequence < sequences(); sequence++) {
      fits &= end(sequence - 1) < end(sequence) && nameEnd(sequence - 1) <= nameEnd(sequence);
    }
    long free = MARGIN;
    for (int run = 0; run < ambiguousRuns(); run++) {
      fits &= free <= ambiguousStart(run);
      free = ambiguousEnd(run);
    }
    return fits
        && words == 0
        && free <= MARGIN + bases
        && nameEnd(sequences() - 1) <= 8L * names.limit();
  }

  public int sequences() {
    return ends.limit();
  }

  public long bases() {
    return bases;
  }

  boolean holds(long position) {
    return position >= MARGIN && position < MARGIN + bases;
  }

  /** Where a sequence ends, and the next starts. */
  long end(int sequence) {
    return sequence < 0 ? MARGIN : ends.get(sequence) & 0xffffffffL;
  }

  /** The sequence that holds a position. */
  int sequenceAt(long position) {
    int low = 0;
    for (int high = sequences() - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (end(middle) <= position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** How many of some words, which have rising positions in their high halves, are up to this. */
  static int countUpTo(LongBuffer words, long position) {
    int low = 0;
    for (int high = words.limit(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (words.get(middle) >>> 32 <= position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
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
    return word(pages, position);
  }

  long wordAt(int index) {
    return wordAt(pages, index);
  }

  /** Whether the K-mers at two positions are the same, on this strand. */
  boolean areEqual(int k, long one, long other) {
    long difference = word(pages, one) ^ word(pages, other);
    return k <= 32
        ? difference << (64 - 2 * k) == 0
        : difference == 0 && word(pages, one + k - 32) == word(pages, other + k - 32);
  }

  static long word(LongBuffer[] pages, long position) {
    int index = (int) (position >>> 5);
    return Kmers.join(wordAt(pages, index), wordAt(pages, index + 1), 2 * (int) position);
  }

  private static long wordAt(LongBuffer[] pages, int index) {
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
    int from = (int) nameEnd(sequence - 1);
    byte[] name = new byte[(int) nameEnd(sequence) - from];
    for (int i = 0; i < name.length; i++) {
      name[i] = (byte) (names.get((from + i) >>> 3) >>> (8 * (from + i)));
    }
    return name;
  }

  private long nameEnd(int sequence) {
    return sequence < 0 ? 0 : ends.get(sequence) >>> 32;
  }

  @Override
  public long footprint() {
    return bases() / 4 + 8L * (ends.limit() + ambiguous.limit() + spelling.limit() + names.limit());
  }
}

package dev.trawl.seq.index;

import static dev.trawl.seq.index.Kmers.MARGIN;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import java.nio.LongBuffer;

/** Letters that any thread can pack into their place in a {@link PackedReference}. It is reused. */
final class ReferenceChunk implements Runnable {
  /** A page is a whole number of chunks. */
  static final int SIZE = 128 * Sizes.KIB;

  private static final int LONGEST_RUN = (1 << 24) - 1;

  final byte[] letters = new byte[SIZE + Bytes.PADDING];
  final Spelling.Recorder spelling = new Spelling.Recorder();

  /** Its part of {@link PackedReference#ambiguous}. */
  final LongList ambiguous = new LongList();

  private final IndexResources resources;
  private final boolean keepsSpelling;
  private final long[] bases = new long[SIZE / 32];
  private final long[] flags = new long[SIZE / 64];
  private long start;
  private int count;
  private int styleBefore;
  private LongBuffer words = LongBuffer.allocate(0);

  ReferenceChunk(IndexResources resources, boolean keepsSpelling) {
    this.resources = resources;
    this.keepsSpelling = keepsSpelling;
  }

  /** Says at which position its {@code count} letters start, and where their words go. */
  void place(long start, int count, int styleBefore, LongBuffer words) {
    this.start = start;
    this.count = count;
    this.styleBefore = styleBefore;
    this.words = words;
  }

  @Override
  public void run() {
    if (keepsSpelling) {
      spelling.read(letters, count, start, styleBefore);
    }
    fold(letters, count);
    resources.kernels().pack(letters, 0, count, bases, flags, 0);
    int groups = (count + 63) / 64;
    ambiguous.clear();
    for (int group = start == 0 ? MARGIN / 64 : 0; group < groups; group++) {
      for (long bits = flags[group]; bits != 0; bits &= bits - 1) {
        int at = 64 * group + Long.numberOfTrailingZeros(bits);
        if (at < count) {
          addRun(ambiguous, start + at, 1, letters[at]);
        }
      }
    }
    words.put(bases, 0, 2 * groups);
  }

  /** Adds a run of an ambiguous letter to a list, as part of its last run as far as it can be. */
  static void addRun(LongList runs, long position, int length, byte letter) {
    int last = runs.size() - 1;
    long run = last < 0 ? 0 : runs.get(last);
    int before = (int) run >>> 8;
    int joined = 0;
    if ((byte) run == letter && (run >>> 32) + before == position) {
      joined = Math.min(length, LONGEST_RUN - before);
      runs.set(last, run + ((long) joined << 8));
    }
    if (joined < length) {
      runs.add((position + joined) << 32 | (long) (length - joined) << 8 | letter);
    }
  }

  /** Letters have bit 6 set, and gaps and stops do not. */
  private static void fold(byte[] letters, int count) {
    for (int at = 0; at < count; at += 8) {
      long word = Bytes.word(letters, at);
      long upper = word & ~((word & 0x40 * Bytes.ONES) >>> 1);
      Bytes.putWord(letters, at, upper ^ (Bytes.zeroBytes(upper ^ 'U' * Bytes.ONES) >>> 7));
    }
  }
}

package dev.trawl.seq.index;

import dev.trawl.internal.base.Sizes;
import java.nio.LongBuffer;
import java.util.Arrays;

/** Turns a {@link PackedReference}, or parts of it, back into letters. It reads in rising order. */
public final class ReferenceUnpacker {
  private static final byte[] LETTERS = {'A', 'C', 'T', 'G'};

  private final PackedReference reference;
  private final SequenceStore store;
  private final Spelling.Restorer spelling;
  private final byte[] buffer = new byte[16 * Sizes.KIB];

  /** The first ambiguous run that may still be read. */
  private int nextRun;

  private ReferenceUnpacker(PackedReference reference, LongBuffer changes, SequenceStore store) {
    this.reference = reference;
    this.store = store;
    spelling = new Spelling.Restorer(changes);
  }

  /** Copies every sequence with its name. */
  public static void copyAll(PackedReference reference, SequenceStore store) {
    ReferenceUnpacker unpacker = new ReferenceUnpacker(reference, reference.spelling, store);
    for (int sequence = 0; sequence < reference.sequences(); sequence++) {
      unpacker.copy(reference.end(sequence - 1), reference.end(sequence));
      byte[] name = reference.name(sequence);
      store.end(name, 0, name.length);
    }
  }

  /**
   * Gives the store short sequences whose K-mers are just those of the reference that have an
   * ambiguous letter.
   */
  public static void copyAmbiguousKmers(PackedReference reference, int k, SequenceStore store) {
    ReferenceUnpacker unpacker = new ReferenceUnpacker(reference, LongBuffer.allocate(0), store);
    int run = 0;
    for (int sequence = 0;
        run < reference.ambiguousRuns() && sequence < reference.sequences();
        sequence++) {
      long start = reference.end(sequence - 1);
      long end = reference.end(sequence);
      // The K-mers that start in [from, to) wait to be copied.
      long from = start;
      long to = start;
      for (; run < reference.ambiguousRuns() && reference.ambiguousStart(run) < end; run++) {
        long runStart = Math.max(start, reference.ambiguousStart(run));
        long runEnd = Math.min(end, reference.ambiguousEnd(run));
        if (runStart - k + 1 > to) {
          unpacker.copyKmers(from, Math.min(to, end - k + 1), k);
          from = runStart - k + 1;
        }
        if (runEnd - runStart > 2L * k) {
          // The K-mers inside a long run are all the same.
          unpacker.copyKmers(from, runStart + 1, k);
          from = runEnd - k + 1;
        }
        to = runEnd;
        if (reference.ambiguousEnd(run) > end) {
          break; // The run goes on in the next sequence.
        }
      }
      unpacker.copyKmers(from, Math.min(to, end - k + 1), k);
    }
  }

  private void copyKmers(long from, long to, int k) {
    if (from < to) {
      copy(from, to + k - 1);
      store.end(buffer, 0, 0);
    }
  }

  private void copy(long from, long to) {
    for (long start = from; start < to; start += buffer.length) {
      int count = (int) Math.min(buffer.length, to - start);
      for (int i = 0; i < count; i++) {
        long position = start + i;
        buffer[i] =
            LETTERS[(int) (reference.wordAt((int) (position >>> 5)) >>> (2 * position)) & 3];
      }
      restoreAmbiguous(start, count);
      spelling.restore(buffer, count, start);
      store.add(buffer, 0, count);
    }
  }

  private void restoreAmbiguous(long start, int count) {
    while (nextRun < reference.ambiguousRuns() && reference.ambiguousEnd(nextRun) <= start) {
      nextRun++;
    }
    for (int run = nextRun;
        run < reference.ambiguousRuns() && reference.ambiguousStart(run) < start + count;
        run++) {
      Arrays.fill(
          buffer,
          (int) Math.max(0, reference.ambiguousStart(run) - start),
          (int) Math.min(count, reference.ambiguousEnd(run) - start),
          (byte) reference.ambiguous.get(run));
    }
  }
}

package dev.trawl.seq.index;

import static dev.trawl.seq.index.Kmers.MARGIN;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Turns a {@link PackedReference}, or parts of it, back into letters. */
public final class ReferenceUnpacker implements Sequences {
  private static final byte[] LETTERS = {'A', 'C', 'T', 'G'};
  private static final int CHUNK = 16 * Sizes.KIB;

  private final PackedReference reference;

  /** For pairs of sequences that are longer than a chunk, whether they are equal. */
  private final Map<Long, Boolean> compared = new ConcurrentHashMap<>();

  /** Receives the K-mers that start at the offsets {@code [from, to)} of one sequence. */
  public interface KmerVisitor {
    void visit(long from, long to);
  }

  public ReferenceUnpacker(PackedReference reference) {
    this.reference = reference;
  }

  /** Copies every sequence with its name. */
  public static void copyAll(PackedReference reference, SequenceStore store) {
    ReferenceUnpacker unpacker = new ReferenceUnpacker(reference);
    for (int sequence = 0; sequence < reference.sequences(); sequence++) {
      unpacker.copy(unpacker.offset(sequence), unpacker.offset(sequence + 1), store);
      byte[] name = reference.name(sequence);
      store.end(name, 0, name.length);
    }
  }

  /** Adds the letters at the offsets {@code [from, to)} to the store's current sequence. */
  public void copy(long from, long to, SequenceStore store) {
    byte[] buffer = new byte[(int) Math.min(CHUNK, to - from) + Bytes.PADDING];
    for (long start = from; start < to; start += CHUNK) {
      int count = (int) Math.min(CHUNK, to - start);
      spell(start + MARGIN, count, buffer);
      store.add(buffer, 0, count);
    }
  }

  @Override
  public int size() {
    return reference.sequences();
  }

  @Override
  public long offset(int sequence) {
    return reference.end(sequence - 1) - MARGIN;
  }

  @Override
  public int sequenceAt(long offset) {
    return reference.sequenceAt(offset + MARGIN);
  }

  @Override
  public byte[] letters(long offset, int count) {
    byte[] letters = new byte[count];
    spell(offset + MARGIN, count, letters);
    return letters;
  }

  @Override
  public byte[] name(int sequence) {
    byte[] name = reference.name(sequence);
    return name.length > 0 ? name : letters(offset(sequence), Math.toIntExact(length(sequence)));
  }

  @Override
  public boolean areEqual(int one, int other) {
    if (length(one) != length(other)) {
      return false;
    }
    // Every read of two equal genomes asks this.
    return length(one) <= CHUNK
        ? haveSameLetters(one, other)
        : compared.computeIfAbsent((long) one << 32 | other, pair -> haveSameLetters(one, other));
  }

  /** Visits the K-mers that have an ambiguous letter, but for repeats inside a long run of one. */
  public void forEachAmbiguous(int k, KmerVisitor visitor) {
    int run = 0;
    for (int sequence = 0; run < reference.ambiguousRuns() && sequence < size(); sequence++) {
      long start = reference.end(sequence - 1);
      long end = reference.end(sequence);
      // The K-mers that start in [from, to) wait to be visited.
      long from = start;
      long to = start;
      for (; run < reference.ambiguousRuns() && reference.ambiguousStart(run) < end; run++) {
        long runStart = Math.max(start, reference.ambiguousStart(run));
        long runEnd = Math.min(end, reference.ambiguousEnd(run));
        if (runStart - k + 1 > to) {
          visit(from, Math.min(to, end - k + 1), visitor);
          from = runStart - k + 1;
        }
        if (runEnd - runStart > 2L * k) {
          visit(from, runStart + 1, visitor);
          from = runEnd - k + 1;
        }
        to = runEnd;
        if (reference.ambiguousEnd(run) > end) {
          break; // The run goes on in the next sequence.
        }
      }
      visit(from, Math.min(to, end - k + 1), visitor);
    }
  }

  private static void visit(long from, long to, KmerVisitor visitor) {
    if (from < to) {
      visitor.visit(from - MARGIN, to - MARGIN);
    }
  }

  private long length(int sequence) {
    return offset(sequence + 1) - offset(sequence);
  }

  private boolean haveSameLetters(int one, int other) {
    long length = length(one);
    byte[] ones = new byte[(int) Math.min(CHUNK, length)];
    byte[] others = new byte[ones.length];
    for (long done = 0; done < length; done += CHUNK) {
      int count = (int) Math.min(CHUNK, length - done);
      unpack(reference.end(one - 1) + done, count, ones);
      unpack(reference.end(other - 1) + done, count, others);
      if (!Arrays.equals(ones, others)) {
        return false;
      }
    }
    return true;
  }

  private void spell(long start, int count, byte[] into) {
    unpack(start, count, into);
    new Spelling.Restorer(reference.spelling, start).restore(into, count, start);
  }

  /** In upper case, and with T. */
  private void unpack(long start, int count, byte[] into) {
    for (int at = 0; at < count; at += 32) {
      long word = reference.word(start + at);
      for (int i = at; i < Math.min(count, at + 32); i++, word >>>= 2) {
        into[i] = LETTERS[(int) word & 3];
      }
    }
    for (int run = Math.max(0, PackedReference.countUpTo(reference.ambiguous, start) - 1);
        run < reference.ambiguousRuns() && reference.ambiguousStart(run) < start + count;
        run++) {
      Arrays.fill(
          into,
          (int) Math.max(0, reference.ambiguousStart(run) - start),
          (int) Sizes.clamp(reference.ambiguousEnd(run) - start, 0, count),
          (byte) reference.ambiguous.get(run));
    }
  }
}

package dev.trawl.seq;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.BedKernel;
import dev.trawl.seq.index.Sequences;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The user's patterns, folded and laid end to end, and all that again reverse-complemented. */
public final class PatternSequences implements Sequences {
  private static final int FOLD_STEP = 16 * Sizes.KIB;

  private final byte[] forward;
  private final byte[] reverse;
  private final int[] bounds;
  private final int longest;
  private final Settings settings;

  /** A bit for each letter that was written as U. */
  private final long[] writtenAsU;

  private final boolean hasU;
  private final AtomicLong otherLetters = new AtomicLong();
  private final @Nullable Labels labels;

  /** What output shows: the letters as written, and the names. An empty name is the letters. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Labels(byte[] written, byte[] names, int[] nameBounds) {}

  /** Takes over {@code letters}, in which pattern i lies between bounds i and i + 1. */
  PatternSequences(
      byte[] letters, int[] bounds, int longest, @Nullable Labels labels, Settings settings) {
    this.forward = letters;
    this.bounds = bounds;
    this.longest = longest;
    this.labels = labels;
    this.settings = settings;
    this.writtenAsU = new long[bases() / 64 + 1];
    this.reverse = new byte[bases() + Bytes.PADDING];
    // Threads that link a lambda at once miss the class archive.
    Parallel.Worker folder = this::fold;
    Parallel.forEach(settings.threads(), (bases() + FOLD_STEP - 1) / FOLD_STEP, () -> folder);
    long any = 0;
    for (long bits : writtenAsU) {
      any |= bits;
    }
    this.hasU = any != 0;
  }

  @Override
  public int size() {
    return bounds.length - 1;
  }

  @Override
  public byte[] name(int pattern) {
    Labels kept = requireNonNull(labels);
    int from = kept.nameBounds()[pattern];
    int to = kept.nameBounds()[pattern + 1];
    return from < to
        ? Arrays.copyOfRange(kept.names(), from, to)
        : letters(start(pattern), length(pattern));
  }

  @Override
  public byte[] letters(long offset, int count) {
    return Arrays.copyOfRange(requireNonNull(labels).written(), (int) offset, (int) offset + count);
  }

  @Override
  public long offset(int pattern) {
    return bounds[pattern];
  }

  @Override
  public int sequenceAt(long offset) {
    return patternAt((int) offset);
  }

  /** All the names. In a list where only some patterns have one, those of the others are empty. */
  BedKernel.Names names() {
    Labels kept = requireNonNull(labels);
    return kept.nameBounds()[size()] == 0
        ? new BedKernel.Names(kept.written(), bounds)
        : new BedKernel.Names(kept.names(), kept.nameBounds());
  }

  /** The budget that the patterns were read under, and that their tables must keep to. */
  Settings settings() {
    return settings;
  }

  int bases() {
    return bounds[size()];
  }

  int longest() {
    return longest;
  }

  int start(int pattern) {
    return bounds[pattern];
  }

  int length(int pattern) {
    return bounds[pattern + 1] - bounds[pattern];
  }

  /** The pattern that holds a position of the forward strand. */
  int patternAt(int position) {
    int found = Arrays.binarySearch(bounds, position);
    return found >= 0 ? found : -found - 2;
  }

  boolean isU(int position) {
    return (writtenAsU[position >>> 6] >>> position & 1) != 0;
  }

  /** Whether two stretches have their U in the same places, as they must to be one peptide. */
  boolean haveSameU(int one, int other, int length) {
    for (int i = 0; i < length && hasU; i++) {
      if (isU(one + i) != isU(other + i)) {
        return false;
      }
    }
    return true;
  }

  /** How many letters are not A, C, G, T or U. */
  long otherLetters() {
    return otherLetters.get();
  }

  @Override
  public boolean areEqual(int one, int other) {
    return Arrays.equals(
        forward, bounds[one], bounds[one + 1], forward, bounds[other], bounds[other + 1]);
  }

  byte[] strand(boolean reversed) {
    return reversed ? reverse : forward;
  }

  private void fold(int step) {
    int last = bases() - 1;
    int end = Math.min(last + 1, (step + 1) * FOLD_STEP);
    int at = step * FOLD_STEP;
    int others = 0;
    for (; at <= end - 8; at += 8) {
      long word = Bytes.word(forward, at);
      if (Bases.arePlain(word)) {
        Bytes.putWord(reverse, last - at - 7, Long.reverseBytes(Bases.complementPlain(word)));
      } else {
        others += foldEach(at, at + 8);
      }
    }
    otherLetters.addAndGet(others + foldEach(at, end));
  }

  /** Returns how many of the letters are no definite base. */
  private int foldEach(int from, int to) {
    int others = 0;
    int last = bases() - 1;
    for (int at = from; at < to; at++) {
      byte letter = Bases.fold(forward[at]);
      writtenAsU[at >>> 6] |= (forward[at] | 0x20) == 'u' ? 1L << at : 0;
      forward[at] = letter;
      reverse[last - at] = Bases.complement(letter);
      others += Bases.allows(letter, letter) ? 0 : 1;
    }
    return others;
  }
}

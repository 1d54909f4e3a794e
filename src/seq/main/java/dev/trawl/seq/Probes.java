package dev.trawl.seq;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.search.Values;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.seq.index.Ranges;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Numbers what can match: each pattern, or each K-mer, on each strand. A probe is twice the index
 * of its pattern, or the position of its K-mer, plus one on the reverse strand. So probes rise in
 * the patterns' order, and none is stored.
 *
 * <p>A match's ID is its probe, or for a K-mer of the index {@link #idInIndex}.
 */
record Probes(PatternSequences sequences, Query query, Excerpts excerpts)
    implements CountSink.Rows {
  Probes(PatternSequences sequences, Query query) {
    this(sequences, query, Excerpts.whole(sequences, Ranges.NONE));
  }

  /** One more than the largest probe. */
  int limit() {
    return 2 * (query.k() == 0 ? sequences.size() : sequences.bases());
  }

  static boolean isReversed(int probe) {
    return (probe & 1) != 0;
  }

  int size() {
    return sequences.size();
  }

  @Override
  public boolean areEqual(int pattern, int other) {
    return excerpts.patterns().areEqual(pattern, other);
  }

  @Override
  public int pattern(int id) {
    if (query.k() == 0) {
      return id >>> 1;
    }
    return id >= limit() ? (id - limit()) >>> 1 : excerpts.patterns().sequenceAt(offset(id));
  }

  /** That of the pattern which has this probe. */
  byte[] name(int id) {
    return excerpts.patterns().name(pattern(id));
  }

  /**
   * The ID of a pattern's K-mers in the index, which follows all probes and has their strand bit.
   */
  int idInIndex(int pattern, boolean reversed) {
    return limit() + 2 * pattern + (reversed ? 1 : 0);
  }

  /** Where a probe starts in the user's patterns. */
  long offset(int probe) {
    return excerpts.offsetOf(sequences, forwardStart(probe));
  }

  @Override
  public int length(int probe) {
    return query.k() == 0 ? sequences.length(probe >>> 1) : query.k();
  }

  int longest() {
    return query.k() == 0 ? sequences.longest() : query.k();
  }

  /** How many letters a match and its flanks can need after the first that they need. */
  int overlap() {
    return Math.max(0, longest() - 1) + context();
  }

  /** How many of those lie beyond the probe's own length. */
  int context() {
    return query.lead() + query.indels() + query.flanks().reach();
  }

  /** A copy of the probe's forward strand. In a protein, U is a residue of its own. */
  byte[] forwardLetters(int probe, boolean protein) {
    int start = forwardStart(probe);
    byte[] letters = Arrays.copyOfRange(sequences.strand(false), start, start + length(probe));
    for (int i = 0; protein && i < letters.length; i++) {
      letters[i] = sequences.isU(start + i) ? (byte) 'U' : letters[i];
    }
    return letters;
  }

  /** Where the probe, or its reverse complement, starts in the patterns' forward strand. */
  int forwardStart(int probe) {
    return query.k() == 0 ? sequences.start(probe >>> 1) : probe >>> 1;
  }

  /** The array in which the probe's letters begin at {@link #start}. */
  byte[] letters(int probe) {
    return sequences.strand(isReversed(probe));
  }

  int start(int probe) {
    int start = forwardStart(probe);
    return isReversed(probe) ? sequences.bases() - start - length(probe) : start;
  }

  /** Visits the probes in {@code [from, to)}, of which both bounds are even. */
  void forEach(int from, int to, IntConsumer visitor) {
    int step = query.bothStrands() ? 1 : 2;
    if (query.k() == 0) {
      visit(from, to, step, visitor);
      return;
    }
    for (int pattern = sequences.patternAt(from / 2);
        2 * sequences.start(pattern) < to;
        pattern++) {
      int start = sequences.start(pattern);
      int kmers = sequences.length(pattern) - query.k() + 1;
      int first = Math.max(from, 2 * start);
      int end = Math.min(to, 2 * (start + kmers));
      if (query.skipsAmbiguous() && sequences.otherLetters() > 0) {
        visitUnambiguous(first, end, step, visitor);
      } else {
        visit(first, end, step, visitor);
      }
    }
  }

  /** Visits those K-mers of one pattern that have only definite bases. */
  private void visitUnambiguous(int from, int to, int step, IntConsumer visitor) {
    byte[] letters = sequences.strand(false);
    int first = from;
    for (int at = from / 2; first < to && at < to / 2 + query.k() - 1; at++) {
      if (!Bases.allows(letters[at], letters[at])) {
        visit(first, 2 * (at - query.k() + 1), step, visitor);
        first = 2 * (at + 1);
      }
    }
    visit(first, to, step, visitor);
  }

  /** Whether two K-mers have the same letters, strand and pattern, and so the same hits. */
  boolean areEqualKmers(int one, int other) {
    int k = query.k();
    return isReversed(one) == isReversed(other)
        && Arrays.equals(
            letters(one),
            start(one),
            start(one) + k,
            letters(other),
            start(other),
            start(other) + k)
        && pattern(one) == pattern(other);
  }

  /**
   * In how many letters the probe differs from the text at {@code at}, where there is room for it.
   * Counting may stop once they are too many.
   */
  int mismatches(int probe, Values values, boolean protein, int at) {
    byte[] letters = letters(probe);
    byte[] text = values.bytes();
    int start = start(probe);
    int length = length(probe);
    int most = query.substitutions();
    int count = 0;
    if (query.degenerate()) {
      for (int i = 0; i < length && count <= most; i++) {
        count += Bases.allows(letters[start + i], text[at + i]) ? 0 : 1;
      }
    } else {
      for (int i = 0; i < length && count <= most; i += 8) {
        long difference = Bytes.word(letters, start + i) ^ Bytes.word(text, at + i);
        long within = difference << (8 * Math.max(0, i + 8 - length));
        count += 8 - Long.bitCount(Bytes.zeroBytes(within));
      }
    }
    // Both sides have U as T, but in a protein they are different residues.
    for (int i = 0; i < length && count <= most && protein; i++) {
      boolean bothT = letters[start + i] == 'T' && text[at + i] == 'T';
      count += bothT && sequences.isU(start + i) != (values.unfolded()[at + i] == 'U') ? 1 : 0;
    }
    return count;
  }

  private void visit(int from, int to, int step, IntConsumer visitor) {
    Ranges leftOut = excerpts.leftOut();
    for (int probe = from; probe < to; probe += step) {
      if (leftOut.count() == 0 || !leftOut.contains(offset(probe))) {

        visitor.accept(probe);
      }
    }
  }
}

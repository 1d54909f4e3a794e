package dev.trawl.seq;

import dev.trawl.seq.index.Ranges;
import dev.trawl.seq.index.Sequences;

/**
 * What the sequences from which seeds are cut are of the user's patterns. Beside an index they are
 * only the parts around ambiguous letters.
 *
 * @param offsets where each sequence starts in the patterns; none if they are the patterns
 * @param leftOut the offsets of the K-mers that do not count
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Excerpts(Sequences patterns, long[] offsets, Ranges leftOut) {
  static Excerpts whole(Sequences patterns, Ranges leftOut) {
    return new Excerpts(patterns, new long[0], leftOut);
  }

  /** The offset in the patterns of a position in the sequences. */
  long offsetOf(PatternSequences sequences, int position) {
    if (offsets.length == 0) {
      return position;
    }
    int excerpt = sequences.patternAt(position);
    return offsets[excerpt] + position - sequences.start(excerpt);
  }
}

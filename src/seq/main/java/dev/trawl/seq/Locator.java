package dev.trawl.seq;

import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Values;
import dev.trawl.internal.sink.LocateSink;
import java.util.Arrays;

/** Makes a row of each match that a {@link LocateSink} hands over. */
public final class Locator implements LocateSink.Receiver {
  /**
   * One hit.
   *
   * @param pattern the pattern, or its K-mer, as it was written
   * @param start counts from 0 along the forward strand
   * @param end exclusive; past the record's length if the hit wraps round a circle
   * @param matched the record's letters, folded, as they read on the hit's strand
   * @param mismatches with insertions and deletions, if the query allows them
   * @param cigar how the pattern aligns with {@code matched}; empty unless the output asks for it
   * @param before the flank that precedes {@code matched} on its strand, on the same terms
   * @param after the one that follows it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Location(
      byte[] id,
      byte[] name,
      byte[] pattern,
      boolean reversed,
      long start,
      long end,
      byte[] matched,
      int mismatches,
      String cigar,
      byte[] before,
      byte[] after) {}

  /** Where the hits go. */
  public interface Output {
    default boolean needsFlanks() {
      return false;
    }

    default boolean needsCigars() {
      return false;
    }

    void write(Location location);
  }

  private static final byte[] NO_LETTERS = {};

  private final Probes probes;
  private final Output output;
  private byte[] id = {};

  public Locator(Targets targets, Output output) {
    this.probes = targets.probes();
    this.output = output;
  }

  @Override
  public void name(byte[] stored, int from, int to) {
    id = Arrays.copyOfRange(stored, from, to);
  }

  @Override
  public boolean match(long start, long end, Matches match) {
    int probe = match.id();
    int from = match.start();
    int to = match.end();
    boolean reversed = Probes.isReversed(probe);
    boolean flanked = output.needsFlanks();
    byte[] matched = onStrand(match.values(), from, to, reversed);
    long offset = offsetInRecord(start, match);
    int distance = match.distance();
    output.write(
        new Location(
            id,
            probes.name(probe),
            match.pattern(),
            reversed,
            offset,
            offset + to - from,
            matched,
            distance,
            output.needsCigars() ? cigar(match, matched, distance) : "",
            flanked ? flank(match, !reversed) : NO_LETTERS,
            flanked ? flank(match, reversed) : NO_LETTERS));
    return true;
  }

  /** Where in its record a match starts, given the start that a {@link LocateSink} has told. */
  public static long offsetInRecord(long start, Matches match) {
    Values values = match.values();
    int value = match.value();
    long offset = start + values.origin(value);
    int beyond = match.start() - values.ownedEnd(value);
    // If its flank lies at the end of a circle, it was found on the second way round.
    return beyond >= 0 && !values.has(value, ParsedChunk.UNFINISHED)
        ? offset % (start - beyond)
        : offset;
  }

  /** The flank on one side of a match in the text. */
  private byte[] flank(Matches match, boolean left) {
    Values values = match.values();
    Flanks flanks = probes.query().flanks();
    boolean reversed = Probes.isReversed(match.id());
    int start = match.start();
    int end = match.end();
    if (left) {
      int length =
          flanks.lengthLeft(values.bytes(), values.valueStart(match.value()), start, reversed);
      return onStrand(values, start - length, start, reversed);
    }
    int length = flanks.lengthRight(values.bytes(), end, values.valueEnd(match.value()), reversed);
    return onStrand(values, end, end + length, reversed);
  }

  private static byte[] onStrand(Values values, int from, int to, boolean reversed) {
    byte[] letters = Arrays.copyOfRange(values.unfolded(), from, to);
    for (int i = 0; reversed && i < letters.length; i++) {
      letters[i] = Bases.complement(values.unfolded()[to - 1 - i]);
    }
    return letters;
  }

  private String cigar(Matches match, byte[] matched, int edits) {
    boolean degenerate = probes.query().degenerate();
    boolean protein = match.values().has(match.value(), ParsedChunk.PROTEIN);
    return Aligner.cigar(probes.forwardLetters(match.id(), protein), matched, edits, degenerate);
  }
}

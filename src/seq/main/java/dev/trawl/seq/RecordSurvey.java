package dev.trawl.seq;

/** What the records read so far were like, for {@link PatternCheck}. */
public final class RecordSurvey {
  private long longest;
  private boolean hasProtein;

  void add(RecordBatch batch) {
    for (int part = 0; part < batch.parts(); part++) {
      longest = Math.max(longest, batch.offsetOf(part, batch.end(part)));
    }
    hasProtein |= batch.hasProtein();
  }

  /** The letters of the longest record. */
  long longest() {
    return longest;
  }

  boolean hasProtein() {
    return hasProtein;
  }
}

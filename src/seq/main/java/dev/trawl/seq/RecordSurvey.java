package dev.trawl.seq;

import dev.trawl.formats.records.RecordReader;
import org.jspecify.annotations.Nullable;

/** What the records read so far were like, for {@link PatternCheck}. */
public final class RecordSurvey {
  private long longest;
  private long longestRegion = -1;
  private boolean hasProtein;
  private boolean hasReads;
  private @Nullable String firstGapped;

  /** Takes what a batch had. */
  void add(long itsLongest, boolean protein) {
    longest = Math.max(longest, itsLongest);
    hasProtein |= protein;
  }

  void addRegion(long letters) {
    longestRegion = Math.max(longestRegion, letters);
  }

  void addBam() {
    hasReads = true;
  }

  /** Looks at a reader's latest record. Calls must come in the order of the records. */
  void add(RecordReader reader) {
    hasReads |= reader.isFastq();
    if (firstGapped == null && reader.hasGaps()) {
      firstGapped = reader.where();
    }
  }

  /** The letters of the longest record. */
  long longest() {
    return longest;
  }

  /** The most letters that the region had of a record, or -1 if whole records were searched. */
  long longestRegion() {
    return longestRegion;
  }

  /** Whether some were FASTQ or BAM. */
  boolean hasReads() {
    return hasReads;
  }

  @Nullable String firstGapped() {
    return firstGapped;
  }

  boolean hasProtein() {
    return hasProtein;
  }
}

package dev.trawl.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * The fast paths of the package {@code indicator}. Its Java code reads what they leave, and without
 * them reads everything, with the same results.
 */
public interface IndicatorKernels {
  /** The words of a bitmap with a bit for each IPv4 network of 256 addresses. */
  int NETWORK_WORDS = 1 << 18;

  /** In place of a key, for a URL that is written plainly. It is neither a hash nor a network. */
  long PLAIN_URL = 1L << 62;

  /** The most bytes of such a URL. */
  int LONGEST_PLAIN_URL = 256;

  /**
   * What tells that a token is covered by no entry.
   *
   * @param keys a Bloom filter with four bits of one word for each key
   * @param networks the bitmap of the networks that an IPv4 range touches, or null without ranges
   * @param hasV6 whether an entry has an IPv6 address
   * @param hasTopLevel whether an entry is a name of one label
   */
  @SuppressWarnings("ArrayRecordComponent")
  record TokenFilter(long[] keys, long @Nullable [] networks, boolean hasV6, boolean hasTopLevel) {}

  /**
   * Gives the keys of the lines that have the usual forms, and narrows each to its restored entry.
   * Other lines stay as they are and get the key 0.
   *
   * @return how many those are
   */
  int keyEntries(PatternRanges lines, long[] keys);

  /**
   * Marks the runs of token characters in which a match may start. Bit {@code i} of {@code marks}
   * stands for the run that holds the byte at {@code from + i - 1}. No run may cross an end of the
   * range.
   *
   * @param marks its first {@code (to - from) / 64 + 1} words are written
   */
  void markTokens(TokenFilter filter, byte[] text, int from, int to, long[] marks);
}

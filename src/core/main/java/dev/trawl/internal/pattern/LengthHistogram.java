package dev.trawl.internal.pattern;

import static dev.trawl.internal.kernel.ListKernels.LONGEST;
import static dev.trawl.internal.kernel.ListKernels.LONG_BYTES;

import dev.trawl.internal.kernel.ListKernels;
import dev.trawl.internal.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How many patterns have each length, as they are searched for, with a few examples of each. */
public final class LengthHistogram {
  /** Patterns of this length and above are counted together. */
  public static final int LONG = ListKernels.LONG;

  /** Overlapping n-grams share windows from this length on. A shorter one must be a rare one. */
  public static final int SHORTEST_SHARED_WINDOW = 32;

  /** The most n-grams that share one. A lookup table holds only twice as many under one key. */
  public static final int MOST_SHARING = 8;

  /** A tally, as {@link ListKernels} lays it out. */
  private final long[] counts = new long[ListKernels.TALLY_SIZE];

  private final long[] nextExample = new long[LONG + 1];
  private final List<byte[]> examples = new ArrayList<>();
  private int[] picked = {};
  private long exampleBytes;
  private long exampleContinuations;
  private long tooShort;
  private long indicators;

  /** The n-grams that follow another of the same pattern, and the words of each. Not stored. */
  private long laterNgrams;

  private int ngramWords;
  private int indicatorReach;
  private boolean mayHoldNewline;

  public LengthHistogram() {}

  /** A stored histogram: {@code counts} by length, and no examples. */
  public LengthHistogram(long[] counts, long longBytes, int longest, long tooShort) {
    System.arraycopy(counts, 0, this.counts, 0, LONG + 1);
    this.counts[LONG_BYTES] = longBytes;
    this.counts[LONGEST] = longest;
    this.tooShort = tooShort;
    this.mayHoldNewline = true;
  }

  /** The patterns whose lengths lie in {@code [from, to)}, where {@code from <= LONG}. */
  public long count(int from, int to) {
    long count = 0;
    for (int length = from; length < Math.min(to, LONG + 1); length++) {
      count += counts[length];
    }
    return count;
  }

  /**
   * About how many windows of this length stand for the patterns from that length to below {@code
   * to}. An n-gram's last window serves another n-gram for each word before it.
   */
  public long windows(int window, int to) {
    if (laterNgrams == 0 || window < SHORTEST_SHARED_WINDOW) {
      return count(window, to);
    }
    double later = laterNgrams / (double) count();
    double windows = 0;
    for (int length = window; length < Math.min(to, LONG + 1); length++) {
      long usual = Math.max(length, bytes(length, length + 1) / Math.max(1, counts[length]));
      long served = Math.min(MOST_SHARING, 1 + ngramWords * (usual - window) / (usual + 1));
      windows += counts[length] * (1 - later + later / served);
    }
    return (long) Math.ceil(windows);
  }

  /** Whether most patterns are n-grams that overlap the one before. */
  public boolean mostOverlap() {
    return 2 * laterNgrams > count();
  }

  /** The total length of the patterns whose lengths lie in {@code [from, to)}. */
  public long bytes(int from, int to) {
    long bytes = 0;
    for (int length = from; length < Math.min(to, LONG + 1); length++) {
      bytes += length == LONG ? counts[LONG_BYTES] : counts[length] * length;
    }
    return bytes;
  }

  public long count() {
    return count(0, LONG + 1);
  }

  public long bytes() {
    return bytes(0, LONG + 1);
  }

  public boolean hasEmptyPattern() {
    return counts[0] > 0;
  }

  public int longest() {
    return (int) counts[LONGEST];
  }

  /** How many patterns have too few words for an n-gram. They are in no other count. */
  public long tooShort() {
    return tooShort;
  }

  /** How many patterns are indicators. They are in no other count, and are not stored. */
  public long indicators() {
    return indicators;
  }

  /** The most bytes of folded text that a match covers or, for an indicator, depends on. */
  public int reach() {
    return Math.max(longest(), indicatorReach);
  }

  /** If false, no match crosses a newline. */
  public boolean mayHoldNewline() {
    return mayHoldNewline;
  }

  /** Patterns of every length that occurs, cut to {@code 4 * LONG} bytes. */
  public List<byte[]> examples() {
    return examples;
  }

  /** The share of the examples' bytes that continue a character of UTF-8. */
  public double continuationShare() {
    return exampleContinuations / (double) Math.max(1, exampleBytes);
  }

  void add(PatternReader block) {
    mayHoldNewline |= block.written().mayHoldNewline();
    tooShort += block.tooShort().length;
    ngramWords = block.rules().ngrams();
    if (ngramWords > 0) {
      laterNgrams += Math.max(0, block.size() - block.written().size());
    }
    if (block.rules().indicators()) {
      indicators += block.indicators().count();
      indicatorReach = Math.max(indicatorReach, block.indicators().reach());
    }
    if (picked.length < block.size()) {
      picked = new int[block.size() + block.size() / 2];
    }
    int count =
        ListKernels.of(block.size()).countLengths(block.ranges(), counts, nextExample, picked);
    for (int i = 0; i < count; i++) {
      byte[] example = example(block, picked[i]);
      examples.add(example);
      exampleBytes += example.length;
      exampleContinuations += continuationsIn(example);
    }
  }

  synchronized void add(LengthHistogram other) {
    for (int length = 0; length <= LONG; length++) {
      counts[length] += other.counts[length];
    }
    examples.addAll(other.examples);
    exampleBytes += other.exampleBytes;
    exampleContinuations += other.exampleContinuations;
    mayHoldNewline |= other.mayHoldNewline;
    counts[LONG_BYTES] += other.counts[LONG_BYTES];
    tooShort += other.tooShort;
    laterNgrams += other.laterNgrams;
    ngramWords = Math.max(ngramWords, other.ngramWords);
    indicators += other.indicators;
    indicatorReach = Math.max(indicatorReach, other.indicatorReach);
    counts[LONGEST] = Math.max(counts[LONGEST], other.counts[LONGEST]);
  }

  private static int continuationsIn(byte[] example) {
    int count = 0;
    for (byte value : example) {
      count += Utf8.isContinuation(value) ? 1 : 0;
    }
    return count;
  }

  private static byte[] example(PatternReader block, int index) {
    int start = block.start(index);
    return Arrays.copyOfRange(
        block.bytes(), start, start + Math.min(block.length(index), 4 * LONG));
  }
}

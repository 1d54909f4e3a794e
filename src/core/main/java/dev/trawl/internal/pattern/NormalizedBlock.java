package dev.trawl.internal.pattern;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.TextNormalizer;
import java.util.Arrays;

/**
 * What is searched for in place of a block's patterns, under rules that collapse gaps: the folded
 * form of each, or its n-grams. These are overlapping ranges of that form, and all have the
 * pattern's ID. For n = 2, "To be, or" gives "to be" and "be or".
 */
final class NormalizedBlock {
  private final int n;
  private final TextNormalizer normalizer;

  /** The position before each word of a pattern, and then the one after its last. */
  private final IntList breaks = new IntList();

  private int[] starts = {};
  private int[] ends = {};
  private int[] lines = {};
  private int size;

  /** The indexes of the patterns that have fewer than n words. */
  private final IntList tooShort = new IntList();

  NormalizedBlock(MatchRules rules) {
    this.n = rules.ngrams();
    this.normalizer = new TextNormalizer(rules, null);
  }

  /** Switches to a block. The result is valid until the next call. */
  PatternRanges fill(PatternBlock written) {
    normalizer.reset(0);
    size = 0;
    tooShort.clear();
    for (int i = 0; i < written.size(); i++) {
      int from = normalizer.size();
      normalizer.append(written.bytes(), written.start(i), written.start(i) + written.length(i));
      if (n == 0) {
        add(from, normalizer.size(), written.lines()[i]);
      } else {
        addNgrams(normalizer.bytes(), from, normalizer.size(), written.lines()[i]);
        if (breaks.size() <= n) {
          tooShort.add(i);
        }
      }
    }
    return new PatternRanges(normalizer.bytes(), starts, ends, size);
  }

  /** As {@link PatternBlock#lines}. */
  int[] lines() {
    return lines;
  }

  IntList tooShort() {
    return tooShort;
  }

  private void addNgrams(byte[] bytes, int from, int to, int line) {
    breaks.clear();
    if (from < to && bytes[from] != ' ') {
      breaks.add(from - 1);
    }
    for (int at = from; at < to; at += 8) {
      long spaces = Bytes.zeroBytes(Bytes.word(bytes, at) ^ ' ' * Bytes.ONES);
      long inside = -1L >>> (8 * Math.max(0, 8 - (to - at)));
      for (spaces &= inside; spaces != 0; spaces &= spaces - 1) {
        breaks.add(at + (Long.numberOfTrailingZeros(spaces) >>> 3));
      }
    }
    if (from < to && bytes[to - 1] != ' ') {
      breaks.add(to);
    }
    for (int last = n; last < breaks.size(); last++) {
      add(breaks.get(last - n) + 1, breaks.get(last), line);
    }
  }

  private void add(int start, int end, int line) {
    if (size == starts.length) {
      int capacity = Sizes.grown(size, size + 1L);
      starts = Arrays.copyOf(starts, capacity);
      ends = Arrays.copyOf(ends, capacity);
      lines = Arrays.copyOf(lines, capacity);
    }
    starts[size] = start;
    ends[size] = end;
    lines[size++] = line;
  }
}

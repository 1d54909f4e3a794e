package dev.trawl.internal.pattern;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.NgramArrays;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.TextNormalizer;
import dev.trawl.internal.text.Unspaced;
import dev.trawl.internal.text.Utf8;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is searched for in place of a block's patterns, under rules that collapse gaps: the folded
 * form of each, or its n-grams. These are overlapping ranges of that form, and all have the
 * pattern's ID. For n = 2, "To be, or" gives "to be" and "be or". A pattern with fewer than n words
 * stands for itself, unless it has too few to match at all.
 */
final class NormalizedBlock {
  /** After a call of the kernel that takes no pattern, Java takes this many. */
  private static final int JAVA_PATTERNS = 16;

  /** The arrays have room for this many more n-grams when the kernel is called. */
  private static final int KERNEL_ROOM = 4096;

  private final MatchRules rules;
  private final TextNormalizer normalizer;

  /** See {@link Exclusions#leftOut}. */
  private final Labels.@Nullable Reader leftOut;

  /** Where each word of a pattern starts, or the space before it, and then where its last ends. */
  private final IntList breaks = new IntList();

  private int[] starts = {};
  private int[] ends = {};
  private int[] lines = {};
  private int size;

  /** The indexes of the patterns that have too few words to match. */
  private final IntList tooShort = new IntList();

  private boolean hasUnspaced;

  NormalizedBlock(MatchRules rules, @Nullable Labels leftOut) {
    this.leftOut = leftOut == null ? null : leftOut.reader();
    this.rules = rules;
    this.normalizer = new TextNormalizer(rules, null);
  }

  /** Switches to a block. The result is valid until the next call. */
  PatternRanges fill(PatternBlock written) {
    normalizer.resetUnmapped(0);
    size = 0;
    tooShort.clear();
    hasUnspaced = false;
    VectorKernels kernels =
        rules.ngrams() > 0 && leftOut == null ? Kernels.forBytes(written.filled()) : null;
    for (int i = 0, javaUntil = 0; i < written.size(); ) {
      if (kernels == null || i < javaUntil) {
        addPattern(written, i++);
      } else {
        int next = addWith(kernels, written, i);
        javaUntil = next + (next == i ? JAVA_PATTERNS : 1);
        i = next;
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

  boolean hasUnspaced() {
    return hasUnspaced;
  }

  /** Returns the first pattern that the kernel leaves. */
  private int addWith(VectorKernels kernels, PatternBlock written, int first) {
    reserve(KERNEL_ROOM);
    NgramArrays ngrams =
        new NgramArrays(rules.ngrams(), rules.fewestWords(), starts, ends, lines, size);
    VectorKernels.NgramsListed listed =
        normalizer.appendNgrams(kernels, written.ranges(), written.lines(), first, ngrams);
    size = listed.count();
    return listed.next();
  }

  private void addPattern(PatternBlock written, int index) {
    int from = normalizer.size();
    int line = written.lines()[index];
    normalizer.append(written.bytes(), written.start(index), written.end(index));
    hasUnspaced |= normalizer.hasUnspaced();
    if (rules.ngrams() == 0) {
      addWhole(normalizer.bytes(), from, normalizer.size(), line);
      return;
    }
    findBreaks(normalizer.bytes(), from, normalizer.size());
    if (breaks.size() > rules.fewestWords()) {
      addNgrams(normalizer.bytes(), line, leftOut == null ? null : leftOut.own(written.id(index)));
    } else {
      tooShort.add(index);
    }
  }

  /** Leaves out a gap between an end and an unspaced character, as the text's may be dropped. */
  private void addWhole(byte[] bytes, int from, int to, int line) {
    boolean trims = normalizer.hasUnspaced() && rules.boundary() != MatchRules.Boundary.LINE;
    boolean atStart =
        trims && bytes[from] == ' ' && Unspaced.includes(Utf8.at(bytes, from + 1, to));
    boolean atEnd =
        trims && bytes[to - 1] == ' ' && Unspaced.includes(Utf8.before(bytes, from, to - 1));
    add(atStart ? from + 1 : from, atEnd ? to - 1 : to, line);
  }

  private void findBreaks(byte[] bytes, int from, int to) {
    breaks.clear();
    if (from < to && bytes[from] != ' ') {
      breaks.add(from);
    }
    if (normalizer.hasUnspaced()) {
      findUnspacedBreaks(bytes, from, to);
    } else {
      findSpaces(bytes, from, to);
    }
    if (from < to && bytes[to - 1] != ' ') {
      breaks.add(to);
    }
  }

  private void findSpaces(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long spaces = Bytes.zeroBytes(Bytes.word(bytes, at) ^ (' ' * Bytes.ONES));
      for (; spaces != 0; spaces &= spaces - 1) {
        int space = at + (Long.numberOfTrailingZeros(spaces) >>> 3);
        if (space < to) {
          breaks.add(space);
        }
      }
    }
  }

  private void findUnspacedBreaks(byte[] bytes, int from, int to) {
    for (int at = from, before = ' '; at < to; at += Utf8.length(before)) {
      int next = Utf8.at(bytes, at, to);
      if (next == ' ' || (before != ' ' && Unspaced.separates(before, next))) {
        breaks.add(at);
      }
      before = next;
    }
  }

  private void addNgrams(byte[] bytes, int line, byte @Nullable [] omitted) {
    int words = Math.min(rules.ngrams(), breaks.size() - 1);
    for (int last = words; last < breaks.size(); last++) {
      int first = last - words;
      if (omitted == null || !isSet(omitted, first)) {
        int start = breaks.get(first);
        add(bytes[start] == ' ' ? start + 1 : start, breaks.get(last), line);
      }
    }
  }

  private static boolean isSet(byte[] bits, int index) {
    return index / Byte.SIZE < bits.length
        && (bits[index / Byte.SIZE] >> index % Byte.SIZE & 1) != 0;
  }

  private void add(int start, int end, int line) {
    reserve(1);
    starts[size] = start;
    ends[size] = end;
    lines[size++] = line;
  }

  private void reserve(int more) {
    if (starts.length - size < more) {
      int capacity = Sizes.grown(starts.length, (long) size + more);
      starts = Arrays.copyOf(starts, capacity);
      ends = Arrays.copyOf(ends, capacity);
      lines = Arrays.copyOf(lines, capacity);
    }
  }
}

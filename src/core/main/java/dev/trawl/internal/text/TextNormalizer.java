package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.GapTables;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.NgramArrays;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * Folds text for rules that {@linkplain MatchRules#collapsesGaps collapse gaps}. Each gap becomes
 * one space, and the rest is case-folded and composed as the rules ask. With n-grams, "Hello,
 * World!" becomes "hello world ". A gap that the rules ignore beside an {@link Unspaced} character
 * becomes nothing. One thread reuses an instance.
 */
public final class TextNormalizer {
  /** The most bytes that one character takes. */
  private static final int CHARACTER_BYTES = 4;

  /** How much a kernel is given at once, which bounds the room that its edits may need. */
  private static final int KERNEL_STEP = 16 * Sizes.KIB;

  /** A call of a kernel that folds fewer bytes takes longer than Java would. */
  private static final int SHORTEST_KERNEL_RUN = 48;

  /**
   * After such a call, Java folds this many bytes, as the next call is likely to stop early too.
   */
  private static final int JAVA_STEP = 256;

  private final MatchRules rules;
  private final @Nullable Terminators lineEnds;
  private final PlainRuns plain;
  private final GapTables mappingTables;
  private final GapTables unmappedTables;
  private GapTables kernelTables;
  private final OffsetMap map = new OffsetMap();

  /** By unsigned byte: whether it is ASCII and always part of a gap. */
  private final boolean[] gapBytes = new boolean[256];

  /** Whether the CR of a CRLF is kept, so that a whole line can end before it. */
  private final boolean keepsCrlf;

  private byte[] bytes = new byte[Bytes.PADDING];
  private int size;

  /** Where the text that is being appended starts in {@code bytes}. */
  private int floor;

  /**
   * Whether the last character that is no gap was unspaced. The fast loops must then wait for the
   * next such character, as it decides whether a gap between the two stays.
   */
  private boolean afterUnspaced;

  private boolean hasUnspaced;

  /** Gaps stop at {@code lineEnds}, which are kept. If that is null, gaps run across lines. */
  public TextNormalizer(MatchRules rules, @Nullable Terminators lineEnds) {
    this.rules = rules;
    this.lineEnds = lineEnds;
    this.plain = new PlainRuns(rules);
    this.keepsCrlf = rules.boundary() == MatchRules.Boundary.LINE && endsLine('\n');
    this.mappingTables = plain.forKernel(lineEnds, keepsCrlf, true);
    this.unmappedTables = plain.forKernel(lineEnds, keepsCrlf, false);
    this.kernelTables = mappingTables;
    for (int value = 0; value < 0x80; value++) {
      gapBytes[value] = rules.isGap(value) && !endsLine(value) && !(keepsCrlf && value == '\r');
    }
  }

  /** The first position from {@code from} on at which a text can be cut and folded in two parts. */
  public static int nextCut(byte[] text, int from, int to) {
    return Clusters.next(text, from, to);
  }

  /** Drops what was appended. Positions will be translated to a text that starts here. */
  public void reset(int originalStart) {
    size = 0;
    map.reset(originalStart, 0);
    kernelTables = mappingTables;
  }

  /** The same for a text whose positions will not be translated, which is then folded faster. */
  public void resetUnmapped(int originalStart) {
    reset(originalStart);
    kernelTables = unmappedTables;
  }

  /**
   * Appends the folded form of {@code text[from, to)}, which must be followed by padding. Nothing
   * in it is joined to what was appended before. Positions can be translated only if each range
   * starts where the last one ended.
   */
  public void append(byte[] text, int from, int to) {
    append(text, from, to, Kernels.forBytes(to - from, SHORTEST_KERNEL_RUN));
  }

  /** The same with these kernels, or without any. */
  public void append(byte[] text, int from, int to, @Nullable VectorKernels kernels) {
    floor = size;
    afterUnspaced = false;
    hasUnspaced = false;
    map.resumeAt(from, size);
    reserve(to - from);
    int javaUntil = from;
    for (int at = from; at < to; ) {
      if (afterUnspaced) {
        at = foldAfterUnspaced(text, at, to);
        continue;
      }
      int end = at;
      if (kernels != null && at >= javaUntil) {
        int limit = at + Math.min(KERNEL_STEP, to - at);
        end = map.foldWith(kernels, kernelTables, text, at, limit, bytes, endsWithGap());
        size = map.foldedSize(end);
        javaUntil = end - at < SHORTEST_KERNEL_RUN ? end + JAVA_STEP : end;
      }
      at = end == to ? to : foldSome(text, at, end, to);
    }
  }

  /** Appends patterns and lists their n-grams, as far as {@link VectorKernels#listNgrams} can. */
  public VectorKernels.NgramsListed appendNgrams(
      VectorKernels kernels, PatternRanges written, int[] lines, int first, NgramArrays ngrams) {
    reserve(Math.max(0, written.ends()[written.count() - 1] - written.starts()[first]));
    VectorKernels.NgramsListed listed =
        kernels.listNgrams(unmappedTables, written, lines, first, bytes, size, ngrams);
    size = listed.next() > first ? ngrams.ends()[listed.count() - 1] : size;
    return listed;
  }

  /** The folded text, which starts at 0 and is followed by padding. */
  public byte[] bytes() {
    return bytes;
  }

  public int size() {
    return size;
  }

  /** Where the character or gap at a folded position starts in the original. */
  public int originalStart(int folded) {
    return map.originalStart(folded);
  }

  /** Where a range that ends at a folded position ends in the original. */
  public int originalEnd(int folded) {
    return map.originalEnd(folded);
  }

  /** Whether the text that was appended last has an {@link Unspaced} character. */
  public boolean hasUnspaced() {
    return hasUnspaced;
  }

  /** The first folded position whose {@link #originalStart} is at least {@code original}. */
  public int folded(int original) {
    return map.folded(original);
  }

  OffsetMap map() {
    return map;
  }

  /**
   * Folds a plain run, and then the gap or cluster that ended it. Returns where to go on. A kernel
   * has folded {@code [first, from)}.
   */
  private int foldSome(byte[] text, int first, int from, int to) {
    int shift = size - from;
    int asciiEnd = plain.foldAscii(text, from, to, bytes, shift, endsWithGap());
    int at = text[asciiEnd] < 0 ? plain.foldWide(text, asciiEnd, to, bytes, shift) : asciiEnd;
    size = at + shift;
    if (at == to || (at > asciiEnd && text[at] >= 0)) {
      return at;
    }
    return foldGapOrCluster(text, first, at, to);
  }

  private int foldAfterUnspaced(byte[] text, int from, int to) {
    int at = endsWithGap() ? from : plain.copyUnspaced(text, from, to, bytes, size - from);
    size += at - from;
    return at == to ? to : foldGapOrCluster(text, from, at, to);
  }

  /** Folds what follows the plain run {@code [first, from)}, and returns its end. */
  private int foldGapOrCluster(byte[] text, int first, int from, int to) {
    int at = from;
    int gapEnd = endOfAsciiGap(text, at, to);
    if (gapEnd > at) {
      putGap(at, gapEnd);
      return gapEnd;
    }
    if (rules.normalize() && at > first && Clusters.attaches(Utf8.at(text, at, to))) {
      // The last character is folded again, with what attaches to it.
      at -= Utf8.length(Utf8.before(text, first, at));
      map.retract(at);
      size = map.foldedSize(at);
    }
    return foldCluster(text, at, to);
  }

  private int endOfAsciiGap(byte[] text, int from, int to) {
    int at = from;
    while (at < to && gapBytes[text[at] & 0xff]) {
      at++;
    }
    // A mark may follow, and compose with the last byte: "=" and U+0338 are "not equal to".
    return rules.normalize() && at > from && at < to && text[at] < 0 ? at - 1 : at;
  }

  private int foldCluster(byte[] text, int from, int to) {
    int first = Utf8.at(text, from, to);
    int end = from + Utf8.length(first);
    if (endsLine(first) || (keepsCrlf && first == '\r' && (end == to || text[end] == '\n'))) {
      bytes[size++] = (byte) first;
      afterUnspaced = false;
      return end;
    }
    if (rules.normalize() && first > ' ' && !MatchRules.isWhiteSpace(first)) {
      int firstEnd = end;
      end = Clusters.end(text, firstEnd, to);
      int[] composed = Clusters.compose(text, from, end, rules.ignoreCase());
      if (composed != null) {
        reserve(CHARACTER_BYTES * composed.length + (to - end));
        putComposed(composed, from, end, end == firstEnd);
        return end;
      }
    }
    for (int at = from; at < end; ) {
      at = foldCharacter(text, at, to);
    }
    return end;
  }

  private void putComposed(int[] composed, int from, int to, boolean wasOneCharacter) {
    if (!rules.isGap(composed[0])) {
      dropGapBefore(composed[0], from);
    }
    int before = size;
    for (int codePoint : composed) {
      if (!rules.isGap(codePoint)) {
        note(codePoint);
        size = Utf8.put(codePoint, bytes, size);
      } else if (!endsWithGap()) {
        bytes[size++] = ' ';
      }
    }
    if (size == before) {
      map.extend(to, size);
    } else if (size - before != to - from || composed.length > 1 || !wasOneCharacter) {
      map.add(to, size, size - before);
    }
  }

  private int foldCharacter(byte[] text, int from, int to) {
    int codePoint = Utf8.at(text, from, to);
    int end = from + Utf8.length(codePoint);
    if (rules.isGap(codePoint)) {
      putGap(from, end);
    } else if (codePoint == Utf8.INVALID) {
      bytes[size++] = text[from];
      afterUnspaced = false;
    } else {
      int folded = rules.ignoreCase() ? CaseFolding.fold(codePoint) : codePoint;
      dropGapBefore(folded, from);
      note(folded);
      size = Utf8.put(folded, bytes, size);
      if (Utf8.length(folded) != end - from) {
        map.add(end, size, Utf8.length(folded));
        reserve(to - end);
      }
    }
    return end;
  }

  /** Takes back a gap that the rules ignore before the character which starts at {@code from}. */
  private void dropGapBefore(int codePoint, int from) {
    if (endsWithGap()
        && size - 1 > floor
        && rules.ignoresGapBetween(Utf8.before(bytes, floor, size - 1), codePoint)) {
      map.dropGap(from, size--);
    }
  }

  private void note(int codePoint) {
    afterUnspaced = Unspaced.includes(codePoint);
    hasUnspaced |= afterUnspaced;
  }

  private void putGap(int from, int to) {
    if (endsWithGap()) {
      map.extend(to, size);
      return;
    }
    bytes[size++] = ' ';
    if (to - from > 1) {
      map.add(to, size, 1);
    }
  }

  private boolean endsWithGap() {
    return size > floor && bytes[size - 1] == ' ';
  }

  private boolean endsLine(int codePoint) {
    return lineEnds != null
        && codePoint >= 0
        && codePoint < ' '
        && lineEnds.includes((byte) codePoint);
  }

  private void reserve(int more) {
    bytes = Bytes.withRoom(bytes, Math.addExact(size, more));
  }
}

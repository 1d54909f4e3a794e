package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A text as the engines see it: unescaped, case-folded and normalized if the rules ask, with a map
 * back to the original positions. No engine knows about either. An instance is reused for one text
 * after another.
 */
public final class FoldedText {
  private static final IntList NO_EDGES = new IntList();

  /** A shorter text gains too little by being folded in parts. */
  private static final int FEWEST_PARTS = 4;

  /** After a text with matches in most of its parts, this many get their whole map at once. */
  private static final int WHOLE_AFTER_DENSE = 16;

  private final MatchRules rules;
  private final @Nullable Terminators lineEnds;
  private final @Nullable TextNormalizer normalizer;
  private final @Nullable Escapes escapes;

  /** Leads back to the text in which any escapes are decoded. */
  private final OffsetMap map;

  private byte[] folded = new byte[Bytes.PADDING];
  private byte[] bytes = folded;
  private int from;
  private int to;
  private boolean aligned = true;

  /** Where the texts start that no gap may join, and then where the last one ends. */
  private final IntList bounds = new IntList();

  /** Null until a text is long enough. While {@code inParts}, it takes the place of the map. */
  private @Nullable FoldedParts parts;

  private boolean inParts;
  private int wholeLeft;

  /** For a search that is not by lines. */
  public FoldedText(MatchRules rules) {
    this(rules, rules.lineEnds(false, Terminators.NEWLINE));
  }

  /** Gaps stop at {@code lineEnds}. If that is null, they run across lines. */
  public FoldedText(MatchRules rules, @Nullable Terminators lineEnds) {
    this.rules = rules;
    this.lineEnds = lineEnds;
    this.normalizer = rules.collapsesGaps() ? new TextNormalizer(rules, lineEnds) : null;
    this.escapes = rules.indicators() ? new Escapes() : null;
    this.map = normalizer == null ? new OffsetMap() : normalizer.map();
  }

  /** A copy of a text as the engines would see it. */
  public static byte[] of(byte[] text, MatchRules rules) {
    FoldedText result = new FoldedText(rules);
    result.reset(Arrays.copyOf(text, text.length + Bytes.PADDING), 0, text.length);
    return Arrays.copyOf(result.bytes, result.to);
  }

  /** Switches to {@code text[start, end)}, which must be followed by padding. */
  public void reset(byte[] text, int start, int end) {
    reset(text, start, end, NO_EDGES);
  }

  /** The same for several texts. No gap or cluster runs across the rising positions in edges. */
  public void reset(byte[] text, int start, int end, IntList edges) {
    from = start;
    to = end;
    bytes = text;
    if (escapes != null) {
      bytes = escapes.decode(text, start, end);
      to = escapes.end();
    }
    if (normalizer != null) {
      normalize(normalizer, text, edges);
    } else if (rules.ignoreCase()) {
      fold(bytes, start, to);
      bytes = folded;
    }
    aligned = map.isIdentity() && (escapes == null || escapes.map.isIdentity());
  }

  public byte[] bytes() {
    return bytes;
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
  }

  /** Whether every position is the same in the folded text and in the original. */
  public boolean isAligned() {
    return aligned;
  }

  /** Where a range that starts here starts in the original. It covers a changed character whole. */
  public int originalStart(int position) {
    if (aligned) {
      return position;
    }
    int decoded = inParts ? parts().originalStart(position) : map.originalStart(position);
    return escapes == null ? decoded : escapes.map.originalStart(decoded);
  }

  /** The same for the end of a range. */
  public int originalEnd(int position) {
    if (aligned) {
      return position;
    }
    int decoded = inParts ? parts().originalEnd(position) : map.originalEnd(position);
    return escapes == null ? decoded : escapes.map.originalEnd(decoded);
  }

  /** The first position whose {@link #originalStart} is at least this one of the original. */
  public int fromOriginal(int position) {
    if (aligned) {
      return position;
    }
    int decoded = escapes == null ? position : escapes.map.folded(position);
    return inParts ? parts().folded(decoded) : map.folded(decoded);
  }

  /** A copy of the spans in the original's coordinates. */
  public Spans toOriginal(Spans spans) {
    Spans moved = new Spans();
    for (int i = 0; i < spans.size(); i++) {
      moved.add(originalStart(spans.start(i)), originalEnd(spans.end(i)));
    }
    return moved;
  }

  /** The converse of {@link #toOriginal}. */
  public Spans fromOriginal(Spans spans) {
    Spans moved = new Spans();
    for (int i = 0; i < spans.size(); i++) {
      moved.add(fromOriginal(spans.start(i)), fromOriginal(spans.end(i)));
    }
    return moved;
  }

  private void normalize(TextNormalizer into, byte[] text, IntList edges) {
    bounds.clear();
    bounds.add(from);
    for (int i = 0; i < edges.size(); i++) {
      if (edges.get(i) > bounds.get(bounds.size() - 1)) {
        bounds.add(edges.get(i));
      }
    }
    bounds.add(to);
    if (parts != null && parts.clear()) {
      wholeLeft = WHOLE_AFTER_DENSE;
    }
    inParts = paysToFoldInParts() && parts().fold(text, bounds, into);
    if (!inParts) {
      into.reset(from);
      for (int i = 1; i < bounds.size(); i++) {
        into.append(text, bounds.get(i - 1), bounds.get(i));
      }
    }
    bytes = into.bytes();
    from = 0;
    to = into.size();
  }

  /** Only a vector kernel is faster without a map. */
  private boolean paysToFoldInParts() {
    if (to - from < FEWEST_PARTS * FoldedParts.PART_BYTES || Kernels.forBytes(to - from) == null) {
      return false;
    }
    wholeLeft = Math.max(-1, wholeLeft - 1);
    return wholeLeft < 0;
  }

  private FoldedParts parts() {
    if (parts == null) {
      parts = new FoldedParts(rules, lineEnds);
    }
    return parts;
  }

  private void fold(byte[] text, int start, int end) {
    map.reset(start, start);
    folded = Bytes.withRoom(folded, end);
    long beyondAscii = rules.raw() ? 0 : Bytes.HIGH_BITS;
    int at = start;
    int out = start;
    VectorKernels kernels = Kernels.forBytes(end - start);
    while (at < end) {
      int runEnd =
          kernels != null
              ? kernels.foldCase(text, at, end, folded, out, rules.raw() ? null : CaseFolding.KNOWN)
              : foldAscii(text, at, end, folded, out - at, beyondAscii);
      out += runEnd - at;
      at = runEnd;
      while (at < end && text[at] < 0) {
        int codePoint = CaseFolding.mayHaveCase(text[at]) ? Utf8.at(text, at, end) : Utf8.INVALID;
        if (codePoint == Utf8.INVALID) {
          folded[out++] = text[at++];
          continue;
        }
        int shift = out - at;
        int lower = CaseFolding.fold(codePoint);
        at += Utf8.length(codePoint);
        out = Utf8.put(lower, folded, out);
        if (out - at != shift) {
          map.add(at, out, Utf8.length(lower));
          folded = Bytes.withRoom(folded, out + (end - at));
        }
      }
    }
    to = out;
  }

  /** Lowercases ASCII a word at a time, up to the first byte that has a bit of {@code stop}. */
  private static int foldAscii(byte[] text, int start, int end, byte[] into, int shift, long stop) {
    for (int at = start; at < end; at += 8) {
      long word = Bytes.word(text, at);
      long low = word & ~Bytes.HIGH_BITS;
      long fromA = low + (0x80 - 'A') * Bytes.ONES;
      long pastZ = low + (0x7f - 'Z') * Bytes.ONES;
      long upper = fromA & ~pastZ & ~word & Bytes.HIGH_BITS;
      Bytes.putWord(into, at + shift, word | (upper >>> 2));
      if ((word & stop) != 0) {
        return Math.min(end, at + (Long.numberOfTrailingZeros(word & stop) >>> 3));
      }
    }
    return end;
  }
}

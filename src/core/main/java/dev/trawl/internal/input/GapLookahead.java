package dev.trawl.internal.input;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.TextNormalizer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells how much text must follow a block if gaps are collapsed. A gap may have any length, so the
 * text is measured in its folded form. To keep memory bounded, the middle of a long gap is replaced
 * by one space, which changes no match, and is noted as an {@link Omission}.
 */
final class GapLookahead {
  /** This far from either end of a range, it is folded as it would be within the whole text. */
  private static final int MARGIN = MatchRules.GAP_CONTEXT;

  private static final int LONG_GAP = 5 * MARGIN;

  private final BatchLimits limits;
  private final TextNormalizer normalizer;

  /** In order, by their positions in the buffer. */
  private final List<Omission> omissions = new ArrayList<>();

  /** Null if the omitted bytes are dropped. */
  private final @Nullable Spool kept;

  GapLookahead(BatchLimits limits) {
    this(limits, null);
  }

  GapLookahead(BatchLimits limits, @Nullable Spool kept) {
    this.kept = kept;
    this.limits = limits;
    MatchRules rules = limits.rules();
    this.normalizer = new TextNormalizer(rules, rules.lineEnds(false, Terminators.NEWLINE));
  }

  /**
   * A position, from {@code from} on, such that the text up to {@code to} decides every match that
   * starts between the two.
   */
  int decidedEnd(byte[] text, int from, int to) {
    long wanted = limits.lookahead();
    for (int first = to; first > from && to - from > 2 * MARGIN; wanted *= 2) {
      first = (int) Math.max(from, to - wanted);
      fold(text, first, to);
      int last = normalizer.folded(to - MARGIN) - limits.reach() - MatchRules.CONTEXT;
      if (last > 0 && normalizer.originalStart(last) >= first + MARGIN) {
        return normalizer.originalStart(last);
      }
    }
    return from;
  }

  /** Whether {@code text[from, to)} holds all that an allow list needs before a block. */
  boolean isEnoughLead(byte[] text, int from, int to) {
    if (limits.lookbehind() == 0) {
      return true;
    }
    fold(text, from, to);
    return normalizer.folded(to - MARGIN) - normalizer.folded(from + MARGIN) >= limits.lookbehind();
  }

  /** Whether all of a span is the inside of one gap, so that no match starts in it. */
  boolean isInsideGap(byte[] text, Span span) {
    fold(text, span.floor(), span.ceiling());
    return normalizer.folded(span.start()) == normalizer.folded(span.end());
  }

  /** Shortens the long gaps of {@code text[from, to)} in place, and returns its new end. */
  int shortenGaps(byte[] text, int from, int to) {
    fold(text, from, to);
    int end = to;
    // From the last gap to the first, so that the positions still to come stay valid.
    for (int at = normalizer.size() - 1; at >= 0; at--) {
      // A gap that the rules ignore has no byte, and lies between two others.
      boolean isSpace = normalizer.bytes()[at] == ' ';
      int gapStart = isSpace ? normalizer.originalStart(at) : normalizer.originalEnd(at + 1);
      int gapEnd = normalizer.originalStart(at + 1);
      if (gapEnd - gapStart > LONG_GAP) {
        int first = TextNormalizer.nextCut(text, gapStart + MARGIN, end);
        end = omit(text, first, TextNormalizer.nextCut(text, gapEnd - 2 * MARGIN, end), end);
      }
    }
    return end;
  }

  /** The span with the omissions, which must all lie at or after its end. */
  Span withOmissions(Span span) {
    List<Omission> moved = new ArrayList<>();
    for (Omission omission : omissions) {
      moved.add(omission.moved(span.offset() - span.start()));
    }
    return span.with(moved);
  }

  /** The first omission, if it is at or before this position. */
  @Nullable Omission firstUpTo(int position) {
    return omissions.isEmpty() || omissions.get(0).at() > position ? null : omissions.get(0);
  }

  /** Forgets the omissions up to {@code end}, and moves the others as the buffer is moved. */
  void advance(int end, int shift) {
    omissions.removeIf(omission -> omission.at() <= end);
    omissions.replaceAll(omission -> omission.moved(shift));
  }

  private void fold(byte[] text, int from, int to) {
    normalizer.reset(from);
    normalizer.append(text, from, to);
  }

  /** Replaces {@code text[from, to)} by a space, and returns where {@code end} then is. */
  private int omit(byte[] text, int from, int to, int end) {
    LongList parts = kept == null ? new LongList() : keep(text, from, to, kept);
    int removed = to - from - 1;
    long bytes = removed;
    long lines = Terminators.NEWLINE.count(text, from, to);
    int index = omissions.size();
    for (; index > 0 && omissions.get(index - 1).at() >= from; index--) {
      Omission other = omissions.get(index - 1);
      if (other.at() >= to) {
        omissions.set(index - 1, other.moved(-removed));
      } else {
        bytes += other.bytes();
        lines += other.lines();
        omissions.remove(index - 1);
      }
    }
    omissions.add(index, new Omission(from, bytes, lines, parts));
    text[from] = ' ';
    System.arraycopy(text, to, text, from + 1, end - to);
    return end - removed;
  }

  /** Stores the bytes for which {@code text[from, to)} stands, and returns their ranges. */
  private LongList keep(byte[] text, int from, int to, Spool spool) {
    long shift = spool.append(text, from, to - from) - from;
    LongList parts = new LongList();
    parts.add(from + shift);
    for (Omission inner : omissions) {
      if (inner.at() >= from && inner.at() < to) {
        parts.add(inner.at() + shift);
        parts.addAll(inner.parts().array(), inner.parts().size());
        parts.add(inner.at() + 1 + shift);
      }
    }
    parts.add(to + shift);
    return parts;
  }
}

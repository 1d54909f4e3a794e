package dev.trawl.internal.text;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Folds a long text in parts, without a map back to its positions. Making that map takes most of
 * the time of folding, and only the places of matches are ever asked for. So a part is folded
 * again, with a map, when a position in it is first asked for. The original must not change
 * meanwhile.
 */
final class FoldedParts {
  /** A little under what a kernel is given at once. */
  static final int PART_BYTES = 15 * Sizes.KIB;

  /** How far a part may grow to reach a place where it can end. */
  private static final int MOST_GROWTH = 512;

  private static final byte[] NO_TEXT = {};

  private final TextNormalizer mapper;
  private byte[] text = NO_TEXT;

  // Where each part starts in either text, and then where the last one ends.
  private final IntList originalStarts = new IntList();
  private final IntList foldedStarts = new IntList();

  /** Each part's map to a folded text that starts at 0, or null. */
  private final List<@Nullable OffsetMap> maps = new ArrayList<>();

  private int mapped;
  private int latest;

  FoldedParts(MatchRules rules, @Nullable Terminators lineEnds) {
    mapper = new TextNormalizer(rules, lineEnds);
  }

  /** Forgets the text, and returns whether most of it had to be folded twice. */
  boolean clear() {
    boolean wasted = 2 * mapped > maps.size();
    text = NO_TEXT;
    originalStarts.clear();
    foldedStarts.clear();
    maps.clear();
    mapped = 0;
    latest = 0;
    return wasted;
  }

  /**
   * After {@link #clear}, folds the texts between some rising positions. Returns false, and folds
   * nothing, if they have too few places where they can be cut.
   */
  boolean fold(byte[] original, IntList bounds, TextNormalizer into) {
    for (int i = 1; i < bounds.size(); i++) {
      for (int at = bounds.get(i - 1);
          at < bounds.get(i);
          at = partEnd(original, at, bounds.get(i))) {
        if (at < 0) {
          return false;
        }
        originalStarts.add(at);
      }
    }
    originalStarts.add(bounds.get(bounds.size() - 1));
    text = original;
    into.resetUnmapped(originalStarts.get(0));
    foldedStarts.add(0);
    for (int part = 1; part < originalStarts.size(); part++) {
      into.append(text, originalStarts.get(part - 1), originalStarts.get(part));
      foldedStarts.add(into.size());
      maps.add(null);
    }
    return true;
  }

  /** As {@link OffsetMap#originalStart}. */
  int originalStart(int folded) {
    int part = partAt(foldedStarts, folded);
    return mapOf(part).originalStart(folded - foldedStarts.get(part));
  }

  /** As {@link OffsetMap#originalEnd}. */
  int originalEnd(int folded) {
    int part = partAt(foldedStarts, folded - 1);
    return mapOf(part).originalEnd(folded - foldedStarts.get(part));
  }

  /** As {@link OffsetMap#folded}. The ends of a text, which every search asks for, need no map. */
  int folded(int original) {
    int part = partAt(originalStarts, original);
    if (original == originalStarts.get(part + 1)) {
      return foldedStarts.get(part + 1);
    }
    return foldedStarts.get(part)
        + (original == originalStarts.get(part) ? 0 : mapOf(part).folded(original));
  }

  /** Nothing is joined across two ASCII letters or digits. Returns -1 if none are near. */
  private static int partEnd(byte[] text, int start, int end) {
    if (end - start <= PART_BYTES + MOST_GROWTH) {
      return end;
    }
    for (int at = start + PART_BYTES; at < start + PART_BYTES + MOST_GROWTH; at++) {
      if (isLetterOrDigit(text[at - 1]) && isLetterOrDigit(text[at])) {
        return at;
      }
    }
    return -1;
  }

  private static boolean isLetterOrDigit(byte value) {
    return value != '_' && MatchRules.isAsciiWordCharacter(value);
  }

  /** Positions are mostly asked for near the latest. */
  private int partAt(IntList starts, int position) {
    while (latest > 0 && position < starts.get(latest)) {
      latest--;
    }
    while (latest < maps.size() - 1 && position >= starts.get(latest + 1)) {
      latest++;
    }
    return latest;
  }

  private OffsetMap mapOf(int part) {
    OffsetMap map = maps.get(part);
    if (map == null) {
      mapper.reset(originalStarts.get(part));
      mapper.append(text, originalStarts.get(part), originalStarts.get(part + 1));
      map = mapper.map().copy();
      maps.set(part, map);
      mapped++;
    }
    return map;
  }
}

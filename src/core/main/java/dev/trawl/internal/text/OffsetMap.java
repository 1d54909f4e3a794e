package dev.trawl.internal.text;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.GapTables;
import dev.trawl.internal.kernel.VectorKernels;
import java.util.Arrays;

/**
 * Translates positions between a text and its folded form. It lists the <em>edits</em>: the spans
 * whose bytes do not correspond one to one. A position inside an edit is moved to one of its ends.
 *
 * <p>Example: "a, b" is folded to "a b". The one edit ends at 3 in the original and at 2 in the
 * folded text, where it is one byte long. So "b", at 2, starts at 3 in the original.
 */
final class OffsetMap {
  // The fields of an edit.
  private static final int ORIGINAL_END = 0;
  private static final int FOLDED_END = 1;
  private static final int FOLDED_LENGTH = 2;
  private static final int FIELDS = 3;

  /** Positions are mostly asked for in rising order, so a search starts with this many steps. */
  private static final int STEPS = 4;

  /** The first edit is empty, and says where both texts start. */
  private int[] edits = new int[FIELDS];

  private int last;
  private int recent;

  void reset(int originalStart, int foldedStart) {
    edits[ORIGINAL_END] = originalStart;
    edits[FOLDED_END] = foldedStart;
    last = 0;
    recent = 0;
  }

  void add(int originalEnd, int foldedEnd, int foldedLength) {
    last += FIELDS;
    if (last + FIELDS > edits.length) {
      grow(1);
    }
    edits[last + ORIGINAL_END] = originalEnd;
    edits[last + FOLDED_END] = foldedEnd;
    edits[last + FOLDED_LENGTH] = foldedLength;
  }

  /**
   * Makes the last folded byte, which ends at {@code foldedEnd}, stand for more of the original.
   */
  void extend(int originalEnd, int foldedEnd) {
    if (edits[last + FOLDED_END] == foldedEnd) {
      edits[last + ORIGINAL_END] = originalEnd;
    } else {
      add(originalEnd, foldedEnd, 1);
    }
  }

  /** Takes out the last folded byte, a gap that ends at these positions. */
  void dropGap(int originalEnd, int foldedEnd) {
    extend(originalEnd, foldedEnd);
    edits[last + FOLDED_END]--;
    edits[last + FOLDED_LENGTH]--;
  }

  /** Says that the original goes on at this position, which need not be where it ended. */
  void resumeAt(int original, int folded) {
    if (foldedSize(original) != folded) {
      add(original, folded, 0);
    }
  }

  /** Forgets the last character, which starts here and is either part of a gap or in no edit. */
  void retract(int original) {
    if (edits[last + ORIGINAL_END] <= original) {
      return;
    }
    if (nextStart(last - FIELDS) + shift(last - FIELDS) == original) {
      last -= FIELDS;
    } else {
      edits[last + ORIGINAL_END] = original;
    }
  }

  /** The size of the folded text, if the original so far ends here. */
  int foldedSize(int originalEnd) {
    return originalEnd - shift(last);
  }

  /** Runs {@link VectorKernels#foldGaps} with this map, and returns where it stopped. */
  int foldWith(
      VectorKernels kernels,
      GapTables tables,
      byte[] text,
      int from,
      int to,
      byte[] into,
      boolean afterGap) {
    int room = 2 + (to - from) / 2;
    if (room > (edits.length - last) / FIELDS) {
      grow(room);
    }
    VectorKernels.GapsFolded folded =
        kernels.foldGaps(tables, text, from, to, into, afterGap, edits, last / FIELDS);
    last = FIELDS * folded.lastEdit();
    return folded.end();
  }

  OffsetMap copy() {
    OffsetMap copy = new OffsetMap();
    copy.edits = Arrays.copyOf(edits, last + FIELDS);
    copy.last = last;
    return copy;
  }

  boolean isIdentity() {
    return last == 0 && shift(0) == 0;
  }

  /** Where a range that starts at this folded position starts in the original. */
  int originalStart(int folded) {
    int edit = latestBy(FOLDED_END, folded);
    return Math.min(folded, nextStart(edit)) + shift(edit);
  }

  /** Where a range that ends at this folded position ends in the original: before a dropped gap. */
  int originalEnd(int folded) {
    int edit = latestBy(FOLDED_END, folded - 1);
    return folded > nextStart(edit) ? edits[edit + FIELDS + ORIGINAL_END] : folded + shift(edit);
  }

  /** The first folded position whose {@link #originalStart} is at least {@code original}. */
  int folded(int original) {
    int edit = latestBy(ORIGINAL_END, original);
    int folded = original - shift(edit);
    return folded > nextStart(edit) ? edits[edit + FIELDS + FOLDED_END] : folded;
  }

  private void grow(int more) {
    edits = Arrays.copyOf(edits, Sizes.grown(edits.length, last + (long) FIELDS * more));
  }

  private int shift(int edit) {
    return edits[edit + ORIGINAL_END] - edits[edit + FOLDED_END];
  }

  /** Where the edit after this one starts in the folded text. */
  private int nextStart(int edit) {
    int next = edit + FIELDS;
    return edit == last
        ? Integer.MAX_VALUE
        : edits[next + FOLDED_END] - edits[next + FOLDED_LENGTH];
  }

  /** The last edit whose field is at most {@code position}, or else the first. */
  private int latestBy(int field, int position) {
    int edit = edits[recent + field] <= position ? recent : 0;
    for (int step = 0; edit < last && edits[edit + FIELDS + field] <= position; step++) {
      edit = step < STEPS ? edit + FIELDS : searchFrom(edit, field, position);
    }
    recent = edit;
    return edit;
  }

  private int searchFrom(int edit, int field, int position) {
    int low = edit / FIELDS;
    for (int high = last / FIELDS; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (edits[middle * FIELDS + field] <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low * FIELDS;
  }
}

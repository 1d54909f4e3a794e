package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.seq.mismatch.EditWindows;
import dev.trawl.seq.mismatch.Pieces;
import dev.trawl.spi.MismatchTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Windows with edits, against the Java form and against plain dynamic programming. */
class EditKernelsTest extends Comparison {
  private static final int MARGIN = SequenceKernels.WINDOW_MARGIN;

  /** A window's letters are sets of bases already. */
  private static final byte[] SETS = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

  @Test
  void everyMatchIsFoundAndNothingElse() {
    for (int window = 4; window <= 63; window++) {
      int length = window;
      compare(length, data -> check(length, new Random(data.longs(1)[0])));
    }
  }

  private void check(int length, Random random) {
    Pieces pieces = pieces(length, random);
    int edits = pieces.mismatches();
    int[] text = random.ints(1100 + random.nextInt(100), 0, length % 5 == 0 ? 2 : 4).toArray();
    long[] bases = new long[text.length / 32 + 3];
    for (int at = 0; at < text.length; at++) {
      bases[at / 32] |= (long) text[at] << (2 * at);
    }
    byte[][] windows = new byte[1 + random.nextInt(8)][];
    EditWindows builder = new EditWindows(windows.length, length, edits);
    for (int i = 0; i < windows.length; i++) {
      windows[i] = window(text, length, edits + (random.nextInt(5) == 0 ? 1 : 0), random);
      builder.set(i, windows[i], 0, SETS);
    }
    MismatchTables tables = builder.build(pieces, 1);
    int to = text.length - MARGIN;
    long[] found = find(kernels.sequences(), tables, bases, to);
    assertThat(found).isEqualTo(find(JavaSequenceKernels.INSTANCE, tables, bases, to));

    for (int i = 0; i < windows.length; i++) {
      int owner = i;
      int[] starts =
          Arrays.stream(found)
              .filter(f -> (int) f == owner)
              .mapToInt(f -> (int) (f >>> 32))
              .toArray();
      int[] distances = distancesByStart(windows[i], text);
      for (int start : starts) {
        assertThat(
                Arrays.stream(distances, start - edits, start + 3 * edits + 1).min().orElseThrow())
            .isLessThanOrEqualTo(edits);
      }
      for (int at = MARGIN; at < to - 64; at++) {
        int start = at;
        if (distances[start] <= edits) {
          assertThat(Arrays.stream(starts).anyMatch(near -> Math.abs(near - start) <= edits))
              .as("%s at %d", pieces, start)
              .isTrue();
        }
      }
    }
  }

  private static Pieces pieces(int length, Random random) {
    int edits = 1 + random.nextInt(Math.min(Math.min(8, length / 3), 64 - length));
    int count = (edits + 3) / 3 + random.nextInt(edits + 2 - (edits + 3) / 3);
    int radius = edits / count;
    int longest = Math.min(radius > 1 ? 8 : 11, length / count);
    return new Pieces(
        length, edits, count, Math.max(radius + 1, longest - random.nextInt(3)), true);
  }

  /** A stretch of the text with edits, and now and then a code. */
  private static byte[] window(int[] text, int length, int edits, Random random) {
    int start = MARGIN + random.nextInt(text.length - 4 * MARGIN);
    List<Integer> sets = new ArrayList<>();
    Arrays.stream(text, start, start + length + edits).forEach(base -> sets.add(1 << base));
    for (int edit = 0; edit < edits; edit++) {
      int at = random.nextInt(length);
      switch (random.nextInt(3)) {
        case 0 -> sets.set(at, 1 << random.nextInt(4));
        case 1 -> sets.add(at, 1 << random.nextInt(4));
        default -> sets.remove(at);
      }
    }
    byte[] window = new byte[length];
    for (int i = 0; i < length; i++) {
      window[i] = (byte) (sets.get(i) | (random.nextInt(20) == 0 ? random.nextInt(16) : 0));
    }
    return window;
  }

  private static long[] find(SequenceKernels kernels, MismatchTables tables, long[] bases, int to) {
    long[] found = new long[1024];
    int count;
    while ((count = kernels.findWindows(tables, bases, MARGIN, to, found)) < 0) {
      found = new long[8 * found.length];
    }
    return Arrays.stream(found, 0, count).sorted().toArray();
  }

  /** The fewest edits with which the window matches from each start. */
  private static int[] distancesByStart(byte[] window, int[] text) {
    int[] row = new int[text.length + 1];
    for (int i = window.length - 1; i >= 0; i--) {
      int[] next = new int[row.length];
      next[text.length] = window.length - i;
      for (int j = text.length - 1; j >= 0; j--) {
        int straight = row[j + 1] + 1 - (window[i] >> text[j] & 1);
        next[j] = Math.min(straight, Math.min(row[j], next[j + 1]) + 1);
      }
      row = next;
    }
    return row;
  }
}

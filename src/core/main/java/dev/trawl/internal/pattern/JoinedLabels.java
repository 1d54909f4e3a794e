package dev.trawl.internal.pattern;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Settings;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins the distinct labels of each pattern that a list has several times. Its matches have the
 * first of its IDs, so that ID gets the result.
 */
final class JoinedLabels {
  /** Stands for the labels that would make the result longer than a label may be. */
  private static final byte[] MORE = {'.', '.', '.'};

  private final Labels.Reader labels;

  /** The first ID of a pattern in the high half, and that of a labelled repeat in the low. */
  private final LongList repeats = new LongList();

  private byte @Nullable [] latestLabel;

  private JoinedLabels(Labels own) {
    labels = own.reader();
  }

  /** The labels of the repeated patterns alone. */
  static Labels of(Patterns patterns, Labels own, Settings settings) {
    JoinedLabels joined = new JoinedLabels(own);
    DistinctPatterns.forEachRepeat(patterns, settings, joined::addRepeat);
    return joined.write(new Labels.Builder(settings.spoolBytes() / 2));
  }

  private void addRepeat(int first, int repeat) {
    byte[] label = labels.own(repeat);
    boolean samePattern = repeats.size() > 0 && firstAt(repeats.size() - 1) == first;
    // A run of equal entries then takes no memory.
    if (label != null && !(samePattern && Arrays.equals(label, latestLabel))) {
      repeats.add((long) first << 32 | repeat);
      latestLabel = label;
    }
  }

  private Labels write(Labels.Builder joined) {
    repeats.sortDistinct();

    for (int from = 0, to = 0; from < repeats.size(); from = to) {
      int first = firstAt(from);
      while (to < repeats.size() && firstAt(to) == first) {
        to++;
      }
      joined.add(first, join(from, to));
    }
    return joined.build();
  }

  private byte[] join(int from, int to) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Set<ByteBuffer> seen = new HashSet<>();
    for (int i = from - 1; i < to; i++) {
      byte[] label = labels.own(i < from ? firstAt(from) : (int) repeats.get(i));
      if (label == null || isBlank(label) || !seen.add(ByteBuffer.wrap(label))) {
        continue;
      }
      if (joined.size() > 0) {
        joined.write(',');
      }
      boolean fits = joined.size() + label.length + 1 + MORE.length <= Patterns.LONGEST;
      joined.writeBytes(fits ? label : MORE);
      if (!fits) {
        break;
      }
    }
    return joined.toByteArray();
  }

  private int firstAt(int index) {
    return (int) (repeats.get(index) >>> 32);
  }

  /** A label of several fields keeps their tabs, even if all are empty. */
  private static boolean isBlank(byte[] label) {
    for (byte letter : label) {
      if (letter != '\t') {
        return false;
      }
    }
    return true;
  }
}

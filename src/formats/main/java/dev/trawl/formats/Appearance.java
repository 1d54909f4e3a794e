package dev.trawl.formats;

import dev.trawl.internal.text.Utf8;
import java.util.List;

/** What encoding some bytes seem to be in. */
enum Appearance {
  ASCII,
  UTF_8,
  LEGACY,
  UTF_16,
  /** Not text, or too mixed to tell. */
  BINARY;

  /** This runs once, before the JIT has warmed up, so it must look at little. */
  private static final int MOST_EXAMPLES = 512;

  static Appearance ofPatterns(List<byte[]> examples) {
    Evidence evidence = new Evidence();
    for (int i = 0; i < examples.size(); i += 1 + examples.size() / MOST_EXAMPLES) {
      evidence.add(examples.get(i));
    }
    return evidence.verdict();
  }

  static Appearance ofText(byte[] sample) {
    Evidence evidence = new Evidence();
    evidence.add(sample);
    return evidence.verdict();
  }

  /** Counts of the kinds of bytes that tell encodings apart. */
  private static final class Evidence {
    private static final int ESCAPE = 0x1b;

    private int bytes;
    private int controls;
    private int wellFormed;
    private int illFormed;

    /** Printable ASCII with a zero before and after it. */
    private int widened;

    void add(byte[] text) {
      bytes += text.length;
      for (int at = 0; at < text.length; at++) {
        byte value = text[at];
        if (value >= ' ') {
          continue;
        }
        if (value < 0) {
          int codePoint = Utf8.at(text, at, text.length);
          if (codePoint == Utf8.INVALID) {
            illFormed++;
          } else {
            wellFormed += Utf8.length(codePoint);
            at += Utf8.length(codePoint) - 1;
          }
        } else if (value != ESCAPE && (value < '\t' || value > '\r')) {
          controls++;
          boolean wide =
              value == 0 && at + 2 < text.length && text[at + 1] >= ' ' && text[at + 2] == 0;
          widened += wide ? 1 : 0;
        }
      }
    }

    Appearance verdict() {
      if (widened >= 2
          && widened > bytes / 5
          && controls > bytes * 2L / 5
          && illFormed <= bytes / 10) {
        return UTF_16;
      }
      if (controls > bytes / 100) {
        return BINARY;
      }
      // A sample is cut in mid-character here and there, and legacy bytes form UTF-8 by chance.
      if (wellFormed > 4 * illFormed) {
        return UTF_8;
      }
      return illFormed > wellFormed ? LEGACY : illFormed == 0 ? ASCII : BINARY;
    }
  }
}

package dev.trawl.internal.lookup;

import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.Shapes;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.Unspaced;
import dev.trawl.spi.PatternTable;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Measures a list's {@link Shapes}, and finds the lines or words that have them. */
public final class ListShapes {
  /** Prose has about one word in six bytes. */
  public static final double USUAL_WORDS_PER_BYTE = 0.17;

  private ListShapes() {}

  /** Made at first use, as it takes a few milliseconds. */
  private static final class Letters {
    static final int[] BITS = new int[(1 << 16) / 32];

    static {
      for (int character = 0x80; character <= 0xffff; character++) {
        BITS[character >>> 5] |= MatchRules.EXACT.isWordCharacter(character) ? 1 << character : 0;
      }
    }
  }

  /** Where gaps are collapsed, a word may also start or end beside an unspaced character. */
  private static final class SpacedLetters {
    static final int[] BITS = Letters.BITS.clone();

    static {
      for (int character = 0x80; character <= 0xffff; character++) {
        BITS[character >>> 5] &= Unspaced.includes(character) ? ~(1 << character) : -1;
      }
    }
  }

  /** Reports the lines that are as long as some pattern. */
  public static FilterScanner lineScanner(
      LengthHistogram lengths, Terminators terminators, long textBytes) {
    Shapes shapes = ofLines(lengthBits(lengths), lengths.longest());
    return JavaLookup.orVector(textBytes)
        .lineScanner(shapes, terminators.usual(), terminators.other());
  }

  static Shapes ofLines(long lengths, int longest) {
    byte[] anyFirstByte = new byte[256];
    Arrays.fill(anyFirstByte, (byte) 1);
    return new Shapes(lengths, longest, anyFirstByte, 0, null, false);
  }

  /** Measures a list for a search of whole words. Null if some pattern is too irregular. */
  public static @Nullable Shapes ofWords(Patterns patterns, int threads) {
    LengthHistogram lengths = patterns.histogram();
    boolean raw = patterns.rules().raw();
    Shapes found =
        new Shapes(
            lengthBits(lengths),
            lengths.longest(),
            new byte[256],
            0,
            raw ? null : patterns.rules().collapsesGaps() ? SpacedLetters.BITS : Letters.BITS,
            false);
    LookupKernels kernels = JavaLookup.orVector(lengths.bytes());
    AtomicLong breaks = new AtomicLong();
    patterns.forEachBlock(
        threads,
        () ->
            block ->
                breaks.accumulateAndGet(
                    // No break marks where an unspaced word meets a letter.
                    block.hasUnspaced()
                        ? Shapes.IRREGULAR
                        : kernels.measureWords(found, block.ranges()),
                    (a, b) -> a | b));
    if ((breaks.get() & Shapes.IRREGULAR) != 0) {
      return null;
    }
    // With --raw, grep -o lets a match start where the one before it ended, as GNU grep does.
    return new Shapes(
        found.lengths(), found.longest(), found.firstBytes(), breaks.get(), found.letters(), raw);
  }

  public static FilterScanner wordScanner(Shapes shapes, long textBytes) {
    return JavaLookup.orVector(textBytes).wordScanner(shapes);
  }

  /** What {@link #lineScanner} reports, for a device. */
  public static PatternTable.Lines linesForDevice(LengthHistogram lengths) {
    return new PatternTable.Lines(lengthBits(lengths), lengths.longest());
  }

  /** What {@link #wordScanner} reports, for a device. */
  public static PatternTable.Words wordsForDevice(Shapes shapes) {
    int[] letters = shapes.letters();
    return new PatternTable.Words(
        shapes.lengths(),
        shapes.longest(),
        shapes.firstBytes(),
        shapes.breaks(),
        letters == null ? new int[0] : letters,
        shapes.startsAtBreaks());
  }

  /** How many lookups each byte of the text is likely to need. */
  public static double candidatesPerByte(Shapes shapes, Workload workload) {
    int length = workload.sample().length;
    if (length == 0) {
      return USUAL_WORDS_PER_BYTE * Long.bitCount(shapes.breaks());
    }
    return Candidates.countHits(wordScanner(shapes, length), workload.sample()) / (double) length;
  }

  private static long lengthBits(LengthHistogram lengths) {
    long bits = 0;
    for (int length = 1; length <= LengthHistogram.LONG; length++) {
      bits |= Math.min(1, lengths.count(length, length + 1)) << Math.min(length, 63);
    }
    return bits;
  }
}

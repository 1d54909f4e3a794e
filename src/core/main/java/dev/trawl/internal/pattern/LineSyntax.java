package dev.trawl.internal.pattern;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * One pattern on each line.
 *
 * @param lenient whether blank lines are skipped, and a CR that ends a line and a byte-order mark
 *     that starts one are dropped
 * @param hex whether lines are hex digits, which spaces may separate
 */
public record LineSyntax(Terminators terminators, boolean lenient, boolean hex) implements Syntax {
  public static final LineSyntax TEXT = new LineSyntax(Terminators.NEWLINE, true, false);

  static final String TOO_LONG = "the pattern is longer than the limit of 1 MiB";

  @Override
  public void parse(PatternBlock block, int length) {
    if (!hex) {
      block.markNewlineFree();
    }
    VectorKernels kernels = Kernels.forBytes(length);
    // No line of a block this short can be too long.
    if (kernels != null && !hex && length <= Patterns.LONGEST) {
      block.addLines(kernels, length, terminators.usual(), lenient);
      return;
    }
    byte[] bytes = block.bytes();
    for (int start = 0; start < length; ) {
      int terminator = terminators.next(bytes, start, length);
      int end = terminator;
      // Lists that were joined with cat have a byte-order mark where each began.
      if (lenient
          && bytes[start] == (byte) 0xef
          && end - start >= 3
          && (Bytes.word(bytes, start) & 0xffffff) == 0xbfbbef) {
        start += 3;
      }
      if (lenient && end > start && bytes[end - 1] == '\r') {
        end--;
      }
      if (hex) {
        end = decodeHex(bytes, start, end);
      }
      if (end - start > Patterns.LONGEST) {
        throw new Malformed(TOO_LONG);
      }
      if (lenient && end == start) {
        block.skip();
      } else {
        block.add(start, end);
      }
      start = terminator + 1;
    }
  }

  /** The bytes that some hex digits stand for; the digits are overwritten. */
  public static byte[] fromHex(byte[] digits) {
    return Arrays.copyOf(digits, decodeHex(digits, 0, digits.length));
  }

  /** Decodes in place, leaving ASCII after the bytes, and returns where they end. */
  private static int decodeHex(byte[] bytes, int start, int end) {
    int out = start;
    for (int at = start; at < end; at++) {
      if (bytes[at] == ' ' || bytes[at] == '\t') {
        continue;
      }
      int high = digit(bytes[at]);
      if (++at == end) {
        throw new Malformed("an odd number of hex digits");
      }
      bytes[out++] = (byte) (high << 4 | digit(bytes[at]));
    }
    return out;
  }

  private static int digit(byte character) {
    if (!HexFormat.isHexDigit(character)) {
      throw new Malformed("--hex needs pairs of hex digits, and found another character");
    }
    return HexFormat.fromHexDigit(character);
  }
}

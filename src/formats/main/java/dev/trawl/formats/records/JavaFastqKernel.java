package dev.trawl.formats.records;

import dev.trawl.internal.kernel.FastqKernel;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The Java form of {@code kernels/cpu/fastq.h}. */
public final class JavaFastqKernel implements FastqKernel {
  public static final FastqKernel INSTANCE = new JavaFastqKernel();

  private JavaFastqKernel() {}

  @Override
  public int readFastq(
      Text text, @Nullable Text mates, boolean anyTitle, byte[] sequences, int size, int[] marks) {
    int turn = mates == null ? MARKS : 2 * MARKS;
    int at = 0;
    for (int letters = size; at + MARKS <= marks.length; at += MARKS) {
      Text own = mates == null || at % turn == 0 ? text : mates;
      marks[at + START] = at < turn ? own.from() : marks[at - turn + END];
      if (!readRecord(own, anyTitle, sequences, letters, marks, at)) {
        break;
      }
      letters = marks[at + LETTERS_END];
      sequences[letters++] = '\n';
    }
    return at / MARKS;
  }

  /** Reads the record whose start is marked at {@code at}, and sets its other marks. */
  private static boolean readRecord(
      Text text, boolean anyTitle, byte[] sequences, int size, int[] marks, int at) {
    byte[] bytes = text.bytes();
    int start = marks[at + START];
    if (start >= text.to() || bytes[start] != '@') {
      return false;
    }
    int idEnd = SequenceBytes.nextControl(bytes, start, text.to());
    int headerEnd = Terminators.NEWLINE.next(bytes, idEnd, text.to());
    boolean blankFollows = (bytes[idEnd] == ' ' || bytes[idEnd] == '\t') && idEnd > start + 1;
    int letters = headerEnd + 1;
    if ((idEnd < headerEnd && !blankFollows) || letters >= text.to() || bytes[letters] == '@') {
      return false;
    }
    int count = SequenceBytes.copyLetters(bytes, letters, sequences, size, true, false);
    int plus = letters + count + 1;
    if (plus >= text.to() || bytes[plus - 1] != '\n' || bytes[plus] != '+') {
      return false;
    }
    int quality = Terminators.NEWLINE.next(bytes, plus, text.to()) + 1;
    int title = quality - plus - 2;
    boolean titleFits =
        anyTitle
            || title == 0
            || ((title == headerEnd - start - 1 || title == idEnd - start - 1)
                && Arrays.equals(
                    bytes, plus + 1, quality - 1, bytes, start + 1, start + 1 + title));
    if (!titleFits || quality >= text.to()) {
      return false;
    }
    int end = SequenceBytes.skipPrintable(bytes, quality);
    marks[at + ID_END] = idEnd;
    marks[at + END] = end + 1;
    marks[at + LETTERS_END] = size + count;
    return end < text.to() && bytes[end] == '\n' && end - quality == count;
  }
}

package dev.trawl.formats.records;

import dev.trawl.internal.kernel.FastaKernel;

/** The Java form of {@code kernels/cpu/fasta.h}. */
public final class JavaFastaKernel implements FastaKernel {
  public static final FastaKernel INSTANCE = new JavaFastaKernel();

  private JavaFastaKernel() {}

  @Override
  public long joinLines(
      byte[] text, int from, int to, boolean folds, boolean protein, byte[] into, int size) {
    int at = from;
    int end = size;
    while (at < to) {
      int letters = SequenceBytes.copyLetters(text, at, into, end, folds, protein);
      at += letters;
      end += letters;
      if (at == to || (text[at] != '\n' && text[at] != '\r')) {
        break;
      }
      at++;
    }
    return (long) at << 32 | end;
  }
}

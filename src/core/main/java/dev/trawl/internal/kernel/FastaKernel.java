package dev.trawl.internal.kernel;

/** Reads the sequence of a FASTA record, which is usually wrapped. */
public interface FastaKernel {
  /**
   * Copies the letters of {@code text[from, to)} and skips each LF and CR, up to the first other
   * byte. A letter is a byte from 0x40 to 0x7f. Line feeds follow the range as padding.
   *
   * @param folds whether letters come in upper case, and with U as T unless it is a {@code protein}
   * @param into receives the letters from {@code size} on; it needs room for the range, and padding
   * @return where in the text it stopped, above where the letters end in {@code into}
   */
  long joinLines(
      byte[] text, int from, int to, boolean folds, boolean protein, byte[] into, int size);
}

package dev.trawl.spi;

/**
 * Patterns with a hash index, and where in a text to look them up.
 *
 * <p>An <em>entry</em> is an offset in {@code entries}, of at least 8. It holds a pattern's ID (4
 * bytes), the offset in the pattern of the bytes that its key is a hash of (1 byte), its length (3
 * bytes), and then the pattern. A slot is 0 if it is free, and otherwise has the low half of a key
 * above an entry or {@link #CROWDED}. A candidate's key is the hash of a filter's window. It picks
 * the first slot to try as it would a word of a Bloom filter, and the others follow up to a free
 * one.
 *
 * <p>A scan finds three things, in any order and perhaps more than once:
 *
 * <ul>
 *   <li>the start of each occurrence of a pattern with a candidate's key, with its entry;
 *   <li>each candidate whose key has a crowded slot, with the value {@link #CROWDED};
 *   <li>each candidate that the device leaves to the CPU, with the complement of its length.
 * </ul>
 *
 * <p>For {@link Goal#LINES} it may leave out an occurrence that the {@code boundary} refuses, and
 * one whose line is among its {@link Scan#lines}. An occurrence that holds the end of a line
 * selects none.
 *
 * @param entries followed by {@link DeviceText#PADDING} spare bytes
 * @param crowded the patterns that have no slot, each in the form of one, sorted as signed numbers.
 *     Some may be equal. For {@link Goal#LINES} a scan may compare them in place of giving {@link
 *     #CROWDED}.
 * @param present a Bloom filter of the keys; may be empty
 */
@SuppressWarnings("ArrayRecordComponent") // Tables are too large to copy and are never compared.
public record PatternTable(
    long[] slots,
    byte[] entries,
    long[] present,
    long[] crowded,
    Candidates candidates,
    Boundary boundary)
    implements Table {

  /** Stands in a slot for further patterns with its key. */
  public static final int CROWDED = 1;

  /** The ranges of a text that are looked up. */
  public sealed interface Candidates {}

  /** The hits of a filter. */
  public record Windows(FilterTables filter) implements Candidates {}

  /**
   * Each line, with and without a last CR, that is as long as some pattern.
   *
   * @param lengths bit n is set if a pattern has n bytes; bit 63 stands for all longer ones too
   */
  public record Lines(long lengths, int longest) implements Candidates {}

  /**
   * The ranges from after a <em>break</em> up to a break that have the length, the first byte and
   * the number of inner breaks of some pattern. A break is an end of the text, or a byte that is
   * not an ASCII letter, a digit, an underscore or part of one of the {@code letters} in UTF-8.
   *
   * @param lengths as for {@link Lines}
   * @param firstBytes 1 for each byte that a pattern starts with, and otherwise 0
   * @param breaks bit n is set if a pattern has n breaks
   * @param letters a bit for each character up to U+FFFF; may be empty
   * @param startsAtBreaks whether a range may also start at a break that follows a word
   */
  public record Words(
      long lengths,
      int longest,
      byte[] firstBytes,
      long breaks,
      int[] letters,
      boolean startsAtBreaks)
      implements Candidates {}

  /** What must lie on both sides of an occurrence for its line to match. */
  public enum Boundary {
    NONE,
    /** No letter, digit or underscore. The CPU judges the bytes over 127. */
    WORD,
    /** The end of a line. */
    LINE,
    /** The same, or after the occurrence a CR and then an LF that ends the line. */
    LINE_OR_CRLF,
    /** Only the CPU can tell, so no line is selected. */
    OTHER
  }
}

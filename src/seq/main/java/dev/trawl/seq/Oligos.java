package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.regex.Pattern;

/** Reads sequences as papers and order forms print them, such as {@code 5'-GTG CCA GCA-3'}. */
final class Oligos {
  /** A word processor turns the apostrophe into a prime or a quotation mark. */
  private static final String PRIME = "\\h*['`\u00b4\u2018\u2019\u02b9\u2032]";

  private static final String DASH = "\\h*[\\p{Pd}\u2212]?\\h*";
  private static final Pattern ENDS =
      Pattern.compile("^[\\h\\v]*5" + PRIME + DASH + "|" + DASH + "3" + PRIME + "[\\h\\v]*$");
  private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");
  private static final Pattern JOINED_BASES = Pattern.compile("[ACGTUacgtu*-]+");

  private Oligos() {}

  /** Whether a line starts or ends with the mark of a strand's end. */
  static boolean hasEnds(byte[] line, int from, int to) {
    return ENDS.matcher(new String(line, from, to - from, UTF_8)).find();
  }

  /**
   * The letters, without the marks of the ends and without spaces. Between such marks, hyphens and
   * the stars of phosphorothioate bonds go too, unless they could set off a dye such as MGB.
   */
  static byte[] letters(byte[] written, int from, int to) {
    String text = new String(written, from, to - from, UTF_8);
    if (text.indexOf('\ufffd') >= 0) {
      // The caller's message must name the byte that the file has.
      return Arrays.copyOfRange(written, from, to);
    }
    String bare = ENDS.matcher(text).replaceAll("");
    String letters = SPACES.matcher(bare).replaceAll("");
    boolean joined = bare.length() < text.length() && JOINED_BASES.matcher(letters).matches();
    return (joined ? letters.replace("-", "").replace("*", "") : letters).getBytes(UTF_8);
  }
}

package dev.trawl.internal.pattern;

import java.util.Arrays;

/**
 * What does not count as a match of a list. With n-grams it is taken out of the list, and otherwise
 * each match is judged.
 *
 * @param allowed the allow list, under the list's own rules; it may be empty
 * @param mostShared how many patterns may hold an n-gram, or 0 for any number
 * @param leftOut under a pattern's ID, a bit for each of its n-grams in order, lowest first, that
 *     is set if the other two take it out
 */
public record Exclusions(Patterns allowed, int mostShared, Labels leftOut)
    implements AutoCloseable {
  /** Whether the two were given the same options. Both allow lists must be stored ones. */
  public boolean agreeWith(Exclusions other) {
    boolean same = mostShared == other.mostShared && allowed.blocks() == other.allowed.blocks();
    for (int block = 0; same && block < allowed.blocks(); block++) {
      same = Arrays.equals(bytesOf(block), other.bytesOf(block));
    }
    return same;
  }

  @Override
  public void close() {
    leftOut.close();
    allowed.source().release();
  }

  private byte[] bytesOf(int number) {
    PatternBlock block = new PatternBlock();
    allowed.source().read(number, block);
    return Arrays.copyOf(block.bytes(), block.filled());
  }
}

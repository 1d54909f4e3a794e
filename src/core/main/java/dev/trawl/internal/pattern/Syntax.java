package dev.trawl.internal.pattern;

/** How the bytes of a block hold its patterns. */
public interface Syntax {
  /**
   * Adds the patterns in the first {@code length} bytes of the block's buffer, which it may change.
   *
   * @throws Malformed at the first that is not valid
   */
  void parse(PatternBlock block, int length);

  /** Each pattern follows its length, which is written in ASCII so that folding leaves it alone. */
  Syntax FRAMED =
      (block, length) -> {
        byte[] bytes = block.bytes();
        for (int at = 0; at < length; ) {
          int size = 0;
          int shift = 0;
          do {
            size |= (bytes[at] & 0x3f) << shift;
            shift += 6;
          } while (bytes[at++] >= 0x40);
          block.add(at, at + size);
          at += size;
        }
      };

  /** Writes a pattern for {@link #FRAMED}, in up to four bytes more, and returns where it ends. */
  static int frame(byte[] pattern, int start, int length, byte[] into, int offset) {
    int at = offset;
    int rest = length;
    for (; rest >= 0x40; rest >>>= 6) {
      into[at++] = (byte) (0x40 | (rest & 0x3f));
    }
    into[at++] = (byte) rest;
    System.arraycopy(pattern, start, into, at, length);
    return at + length;
  }

  /** The next pattern of a block is not valid; the source adds the file and the line. */
  final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Malformed(String cause) {
      super(cause);
    }
  }
}

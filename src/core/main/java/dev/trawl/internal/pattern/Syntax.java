package dev.trawl.internal.pattern;

/** How the bytes of a block hold its patterns. */
public interface Syntax {
  /**
   * Adds the patterns in the first {@code length} bytes of the block's buffer, which it may change.
   *
   * @throws Malformed at the first that is not valid
   */
  void parse(PatternBlock block, int length);

  /** The syntax of a {@link NumberedBlock}, which knows whether its entries are from a file. */
  record Numbered(boolean fromFile) implements Syntax {
    @Override
    public void parse(PatternBlock block, int length) {
      if (!NumberedBlock.parse(block, length, Patterns.MOST)) {
        throw new Malformed("the temporary copy of the list is damaged");
      }
    }
  }

  /** The next pattern of a block is not valid; the source adds the file and the line. */
  final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Malformed(String cause) {
      super(cause);
    }
  }
}

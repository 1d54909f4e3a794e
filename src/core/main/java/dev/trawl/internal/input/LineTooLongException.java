package dev.trawl.internal.input;

import dev.trawl.internal.base.Sizes;
import java.io.IOException;

/** A line that must be held whole does not fit its share of memory. */
public final class LineTooLongException extends IOException {
  private static final long serialVersionUID = 1;

  LineTooLongException(int longestLine) {
    super(
        "a line is longer than "
            + Sizes.describe(longestLine)
            + ", a limit that grows with --memory up to 1 GiB; 'trawl find' and 'trawl count' have"
            + " none");
  }
}

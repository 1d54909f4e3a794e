package dev.trawl.formats.output;

import dev.trawl.internal.base.Failures;
import java.io.IOException;

/** An input failed when it was read again for its copy. The other copies can still be written. */
public final class UnreadableInput extends IOException {
  private static final long serialVersionUID = 1;

  public UnreadableInput(String name, IOException cause) {
    super(name + ": " + Failures.cause(cause), cause);
  }
}

package dev.trawl.parquet;

import java.io.IOException;

/** A file breaks the rules of the format. */
final class Damage extends IOException {
  private static final long serialVersionUID = 1;

  Damage(String reason) {
    super("the Parquet data is damaged: " + reason);
  }

  Damage(String reason, Throwable cause) {
    this(reason);
    initCause(cause);
  }

  static void check(boolean sound, String otherwise) throws Damage {
    if (!sound) {
      throw new Damage(otherwise);
    }
  }
}

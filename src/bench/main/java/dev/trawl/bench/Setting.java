package dev.trawl.bench;

import java.io.IOException;
import java.nio.file.Path;

/** What all the figures of one report have in common. */
record Setting(Host host, String trawl, String data) {
  String describe() {
    return "Trawl " + trawl + " on " + host.describe() + "; " + data + ".";
  }

  /** Keeps figures that cannot be compared out of one report. */
  void requireSame(Setting earlier, Path file) throws IOException {
    if (!equals(earlier)) {
      throw new IOException(file + " cannot be updated, as it is of " + earlier.describe());
    }
  }
}

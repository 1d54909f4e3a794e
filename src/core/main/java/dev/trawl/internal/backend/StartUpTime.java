package dev.trawl.internal.backend;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.base.AtomicFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * How long this machine last took to open and test its devices, as milliseconds in a file. A file
 * that cannot be read or written costs only the measurement.
 */
record StartUpTime(File file) {
  /** Assumed until the first measurement. */
  private static final long USUAL_MILLIS = 1000;

  /** One slow start, such as a driver's first compilation, must not rule devices out for good. */
  private static final long MOST_MILLIS = 10_000;

  private static final long NANOS_PER_MILLI = 1_000_000;

  static StartUpTime ofUser() {
    String cache = System.getenv("XDG_CACHE_HOME");
    File folder =
        cache == null || cache.isEmpty()
            ? new File(System.getProperty("user.home"), ".cache")
            : new File(cache);
    return new StartUpTime(new File(folder, "trawl/device-start-up"));
  }

  long nanos() {
    long millis;
    try {
      millis = Long.parseLong(Files.readString(file.toPath()).strip());
    } catch (IOException | IllegalArgumentException unknown) {
      millis = USUAL_MILLIS;
    }
    return Math.max(0, Math.min(millis, MOST_MILLIS)) * NANOS_PER_MILLI;
  }

  void remember(long nanos) {
    // Without a home folder, Java names a relative one.
    if (!file.isAbsolute()) {
      return;
    }
    try {
      Path path = file.toPath();
      Files.createDirectories(path.resolveSibling(""));
      try (AtomicFile next = AtomicFile.withoutExitCleanup(path)) {
        next.stream().write((nanos / NANOS_PER_MILLI + "\n").getBytes(US_ASCII));
        next.commit();
      }
    } catch (IOException | InvalidPathException e) {
      // The next search assumes the usual time.
    }
  }
}

package dev.trawl.gpucheck;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A process that has ended, and the files that hold its standard output and error.
 *
 * @param killed whether it was ended at its deadline, in which case the status means nothing
 * @param coreSeconds the user and system time of all of its threads and children; 0 except on Linux
 */
record Child(
    int status, boolean killed, double seconds, double coreSeconds, Path output, Path errors) {
  private static final int KEPT_BYTES = 3000;

  void requireSuccess() throws IOException {
    if (status != 0) {
      throw failure("status " + status);
    }
  }

  /** The failure of a step, with what this process printed. */
  Step.Ended failure(String cause) throws IOException {
    String printed = printed();
    return new Step.Ended(Step.State.FAILED, printed.isEmpty() ? cause : cause + ": " + printed);
  }

  /** The start of its output, where a sanitizer or a crashed JVM writes, and its last errors. */
  String printed() throws IOException {
    return (part(output, 0) + "\n" + lastErrors()).strip();
  }

  String lastErrors() throws IOException {
    return part(errors, Math.max(0, Files.size(errors) - KEPT_BYTES));
  }

  private static String part(Path file, long from) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(from);
      return new String(in.readNBytes(KEPT_BYTES), UTF_8).strip();
    }
  }
}

package dev.trawl.spark;

import dev.trawl.TrawlException;
import java.util.Objects;
import java.util.regex.Pattern;

/** Finds the one line that a user needs in the exceptions that Spark wraps around a failure. */
final class JobFailures {
  /** Messages that say only that something below them failed. */
  private static final Pattern WRAPPER =
      Pattern.compile(
          "Job aborted|\\[TASK_WRITE_FAILED|Task failed while writing|Exception thrown in awaitResult|[\\w.]+Exception: ");

  private JobFailures() {}

  /** Trawl's own message, or else Spark's first, which names the file, and the last cause. */
  static String describe(Throwable failure) {
    String first = null;
    String last = "";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
      last = message.lines().findFirst().orElse("").strip();
      if (cause instanceof TrawlException) {
        return last;
      }
      if (first == null && !WRAPPER.matcher(last).lookingAt()) {
        first = last;
      }
    }
    return first == null || first.endsWith(last)
        ? Objects.requireNonNullElse(first, last)
        : first + " " + last;
  }
}

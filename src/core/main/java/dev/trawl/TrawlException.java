package dev.trawl;

import org.jspecify.annotations.Nullable;

/**
 * A search or a build that cannot go on: an unreadable or malformed file, a limit, a missing
 * device. The message is one line for the user, naming the file and the cause.
 */
public final class TrawlException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Reports a failure that has no underlying exception. */
  public TrawlException(String message) {
    super(message);
  }

  /** Reports a failure that {@code cause} led to. */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  public TrawlException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

package dev.trawl.spi;

import org.jspecify.annotations.Nullable;

/** A device is missing or has failed. The message gives the cause in one line. */
public final class BackendException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String remedy;

  /** Reports a cause, and what the user can do about it. */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  public BackendException(String cause, String remedy, @Nullable Throwable source) {
    super(cause, source);
    this.remedy = remedy;
  }

  /** What the user can do about it, in one line. */
  public String remedy() {
    return remedy;
  }
}

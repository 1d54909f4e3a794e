package dev.trawl.internal.base;

import dev.trawl.TrawlException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Turns I/O exceptions into the one-line messages that users see. */
public final class Failures {
  private static final String INTERRUPTED = "the thread was interrupted";

  private Failures() {}

  /** "NAME: CAUSE", in the words that the C library would use. */
  public static TrawlException of(String name, IOException failure) {
    if (failure instanceof ClosedByInterruptException) {
      return interruption(failure);
    }
    return new TrawlException(name + ": " + cause(failure), failure);
  }

  public static String cause(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    if (failure instanceof AccessDeniedException) {
      return "Permission denied";
    }
    String reason =
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
    return reason != null ? reason : failure.getClass().getSimpleName();
  }

  /** For what was only read, or whose run has failed already: no failure to close it matters. */
  public static void closeQuietly(@Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException e) {
      // Nothing is lost.
    }
  }

  /** For a search that should end at its first unreadable input. */
  @SuppressWarnings("DoNotCallSuggester") // It is passed as a handler.
  public static void raise(TrawlException failure) {
    throw failure;
  }

  /**
   * Throws what another thread caught, unchanged. Kotlin and Scala throw checked exceptions without
   * declaring them, and their callers expect to catch them.
   */
  @SuppressWarnings("unchecked") // The cast is erased, so any throwable passes.
  public static <T extends Throwable> RuntimeException rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  /** For a thread that was interrupted while it waited; the interrupt stays set. */
  public static TrawlException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new TrawlException(INTERRUPTED, cause);
  }

  /** Throws if this thread has been interrupted; the interrupt stays set. */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new TrawlException(INTERRUPTED, new InterruptedException());
    }
  }

  /** The same at every 65,536th step of a loop, and so never in a small one. */
  public static void stopIfInterrupted(int step) {
    if ((char) step == Character.MAX_VALUE) {
      stopIfInterrupted();
    }
  }

  /** For a failure that an interrupt led to, such as that of a channel which it closed. */
  static TrawlException interruption(Exception consequence) {
    InterruptedException cause = new InterruptedException();
    cause.initCause(consequence);
    return new TrawlException(INTERRUPTED, cause);
  }
}

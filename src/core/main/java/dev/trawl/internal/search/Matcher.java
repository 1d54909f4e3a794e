package dev.trawl.internal.search;

import dev.trawl.Engine;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Loadable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An engine that finds the matches of some patterns. It is shared by all threads, each of which
 * reads a text through a {@link MatchCursor}.
 */
public interface Matcher extends Accountable {
  /** What {@code --stats} calls the part that reads all of the text. */
  String name();

  /** The estimated nanoseconds for each byte of text. It may change as the search goes on. */
  double cost();

  /**
   * Starts on the buffer's text. Null says that the text has no match.
   *
   * @param spare a cursor that was opened on this buffer before, by any matcher, and may be reused
   * @param scans what a device has found with the {@link #tables}; empty if none has read the text.
   *     Read them here or at the first seek, as they decline once the launch has been reused.
   */
  @Nullable MatchCursor open(
      MatchBuffer buffer, @Nullable MatchCursor spare, List<Submission.BatchScan> scans);

  /** The lines that {@code explain} prints for it. */
  default String explain() {
    return "";
  }

  /** The value of {@code --engine} that chooses it, if one does. */
  default Engine engine() {
    return Engine.AUTO;
  }

  /** What it offers to devices, or null if only the CPU can run it. */
  default @Nullable Loadable tables() {
    return null;
  }

  /** The name of a second part, which checks the first one's hits. */
  default @Nullable String secondPart() {
    return null;
  }

  /** Whether its {@link #tables} include that part. */
  default boolean offersSecondPart() {
    return false;
  }

  /** Whether only some of the text goes on to an exact search. The matcher then counts how much. */
  default boolean filters() {
    return false;
  }

  /** The same matcher for a text of a few bytes, on which a call into C would not pay. */
  default Matcher forShortText() {
    return this;
  }
}

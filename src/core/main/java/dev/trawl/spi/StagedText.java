package dev.trawl.spi;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A buffer from which a device takes one text, once, for all of its scanners. The caller fills
 * {@link #bytes}, calls {@link #start}, and is free until it calls {@link #finish}. The other
 * methods come after that, and read the text that the device still holds.
 *
 * <p>One thread at a time uses it. A method that returns false has declined, and the caller turns
 * to the ordinary scanners. Those methods may also throw {@link BackendException}.
 */
public interface StagedText extends AutoCloseable {
  /** Receives how many marks have each result. */
  interface Counts {
    /** Records that {@code count} marks, at least one, have this result. */
    void add(int result, int count);
  }

  /**
   * The buffer, little-endian. It keeps its content until it is closed, also after a failure. Its
   * last {@link FilterScanner#PADDING} bytes cannot hold text.
   */
  ByteBuffer bytes();

  /**
   * Starts to scan {@code [from, to)} with scanners that this session has loaded, without waiting.
   *
   * @param lineEnd with {@code otherLineEnd}, the bytes that end a line
   */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  boolean start(
      int from,
      int to,
      @Nullable FilterScanner filter,
      @Nullable AutomatonScanner automaton,
      byte lineEnd,
      byte otherLineEnd);

  /** Waits for the scan, and gives the filter's hits. If it declines, they must be discarded. */
  boolean finish(Hits hits);

  /** How many marks the automaton found in the whole text. */
  int markCount();

  /**
   * Gives the automaton's marks in {@code [from, to)}, by rising position. If it declines, it may
   * have given the first of them.
   *
   * @param lastInLine whether a mark may be left out if a later one is in the same line
   */
  boolean marks(int from, int to, boolean lastInLine, Marks marks);

  /**
   * Counts the marks in {@code [from, to)} by their results, which are all below {@code results}.
   * It declines, having given nothing, if the marks themselves would be less to read back.
   */
  boolean count(int from, int to, int results, Counts counts);

  /** Gives the buffer back to the session, after any work on it has ended. */
  @Override
  void close();
}

package dev.trawl.internal.pipeline;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.text.PinnedText;
import org.jspecify.annotations.Nullable;

/** A buffer of text to scan. Each reader's subtype says which records the bytes belong to. */
public interface Batch extends Accountable {
  /** The buffer, with {@link Bytes#PADDING} spare bytes after {@link #to}. */
  byte[] text();

  int from();

  int to();

  /** How many bytes of input the batch stands for, without its overlap with others. */
  int inputBytes();

  /**
   * Adds, in rising order, the start and end of each separate text that the batch holds, unless a
   * line's terminator lies there. Rules that collapse gaps need them, so as not to join two texts.
   */
  default void addEdges(IntList edges) {}

  /** How many bytes loading copied. By default it read the input, and copied the text out of it. */
  default long copiedBytes() {
    return (long) inputBytes() + (to() - from());
  }

  /** Offers a device's buffer for the coming load to read into, or with null takes it back. */
  default void offer(@Nullable PinnedText buffer) {}

  /**
   * Whether the text is in the offered buffer, and {@link #text} is only its mirror. Such a batch
   * can be compacted, but must be unpinned before a sink sees it.
   */
  default boolean isPinned() {
    return false;
  }

  /** Brings all of the text to the heap. */
  default void unpin() {}
}

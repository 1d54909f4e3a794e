package dev.trawl.internal.sink;

import dev.trawl.TrawlException;
import dev.trawl.internal.input.Input;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Receives the selected records of each input and their context, in order. */
public interface SelectionOutput {
  /** Takes a record that is selected, or else is context. It is valid only during the call. */
  void accept(TextRecord record, boolean selected);

  default void begin(Input input) {}

  /** Takes the header row of a table, before any of its records. An input may have several. */
  default void header(TextRecord header) {}

  /**
   * Whether it writes each input's own format. An inverted selection then also passes on a table's
   * lines that are no records.
   */
  default boolean isCopy() {
    return false;
  }

  /**
   * Whether it takes the records with their separators and what encloses them, so that it gets a
   * document of the input's shape. If not, each record ends with a line end.
   */
  default boolean keepsStructure() {
    return isCopy();
  }

  /** Says that only a separator lies between the latest record and the next, at this offset. */
  default void continuesAt(long offset) {}

  /** If it has one, it gets no records or headers: the sink writes these rows in their place. */
  default @Nullable RowFormat rows() {
    return null;
  }

  /**
   * Whether it writes only the bytes of records. It may then get many records at once, or part of
   * one, without a number, an offset or highlights.
   */
  default boolean isVerbatim() {
    return false;
  }

  /** If false, a run of records may count as one, unless the search has a summary. */
  default boolean usesCounts() {
    return true;
  }

  /**
   * A formatter for one slice's records, for use on a scanning thread. With null, this output gets
   * the records in order. A {@linkplain #isVerbatim verbatim} output needs no formatter.
   */
  default @Nullable Drafter drafter(Input input, OutputBuffer draft) {
    return null;
  }

  /** If false, the highlights of a record may be incomplete, which can save time. */
  default boolean usesHighlights() {
    return true;
  }

  /** Reports a selected record that is not handed over, because the input is binary. */
  default void binaryMatch(Input input) {}

  /** Called when an input needs no more reading. Returns whether to search the other inputs. */
  default boolean continuesAfter(long selected) {
    return true;
  }

  /** By default an input that could not be read ends the search. */
  default void end(Input input, long selected, @Nullable TrawlException failure) {
    if (failure != null) {
      throw failure;
    }
  }

  default void flush() {}

  /**
   * The bytes to print, {@code text[start, end)}: one or more lines, with the last terminator.
   *
   * @param number the number of the first line, if lines are numbered
   * @param offset where the record starts in its input
   * @param mateLength how many of the bytes, the last ones, are those of a second mate
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record TextRecord(
      byte[] text,
      int start,
      int end,
      long number,
      long offset,
      Highlights highlights,
      int mateLength) {
    public TextRecord(
        byte[] text, int start, int end, long number, long offset, Highlights highlights) {
      this(text, start, end, number, offset, highlights, 0);
    }

    /** A copy that stays valid after its batch is reused, with highlights from its own start. */
    public TextRecord copy(Highlights kept) {
      byte[] own = Arrays.copyOfRange(text, start, end);
      return new TextRecord(own, 0, own.length, number, offset, kept, mateLength);
    }
  }

  /** Takes the records of one slice before their turn. */
  interface Drafter {
    void accept(TextRecord record, boolean selected);

    /** Comes in their turn, if there were any. {@code drafted} copies their bytes to an output. */
    void adopt(Consumer<OutputBuffer> drafted);
  }

  /** The matches of one record, as ranges of its text. They can be iterated once. */
  interface Highlights {
    Highlights NONE = receiver -> {};

    void forEach(MatchReceiver receiver);

    /**
     * The ID of the first match's pattern, the longest of those that start there. It is 0 if there
     * is no match, or only the empty pattern's. It needs {@link SelectionOutput#usesHighlights},
     * and must be asked for before {@link #forEach}. Context does not keep it.
     */
    default int firstId() {
      return 0;
    }

    /** That pattern as it was written, on the same terms; empty if there is none. */
    default byte[] firstPattern() {
      return new byte[0];
    }
  }

  /** Receives the range of one match. */
  interface MatchReceiver {
    void match(int start, int end);
  }
}

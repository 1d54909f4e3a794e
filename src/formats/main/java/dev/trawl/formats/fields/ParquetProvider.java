package dev.trawl.formats.fields;

import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.PartedFile;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Sieve;
import dev.trawl.internal.input.StoredLayout;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/**
 * What the module {@code trawl-parquet} provides. It is loaded when a run meets such a file. One
 * instance serves one search, whose files share its buffers. Thread-safe.
 */
public interface ParquetProvider {
  static ParquetProvider load() throws IOException {
    return ServiceLoader.load(ParquetProvider.class, ParquetProvider.class.getClassLoader())
        .findFirst()
        .orElseThrow(() -> new IOException("Parquet needs trawl-parquet on the class path"));
  }

  /**
   * Reads the footer of a file, which stays the caller's to close.
   *
   * @param fields none for every column
   * @param memory the budget of the search, which limits the footer, a page and a row
   */
  Columns open(Content.Seekable file, List<String> fields, long memory) throws IOException;

  /**
   * A stream that takes the kept rows of {@code input}, as a search stores them for a copy. When it
   * is closed, it writes those rows to {@code out} as Parquet, and closes that.
   */
  OutputStream copy(Input input, OutputStream out, long memory);

  /** The same for all of the rows, as a search stores and rewrites them for an edited copy. */
  OutputStream edit(Input input, OutputStream out, long memory);

  /** How a search takes its batches. Without a sieve, they have every value. */
  record Reading(Framing.Stored stored, int batchBytes, @Nullable Sieve sieve) {}

  /** Some columns of one file. */
  interface Columns {
    boolean hasRows();

    /** The names of all of the file's columns, with a dot between nested ones. */
    List<String> names();

    /** A field as the file spells it, or null if it has no such column. */
    @Nullable String spelling(int field);

    boolean hasOneValueAtMost();

    /** About how many bytes their values have. */
    long valueBytes();

    /** Adds the first values, about this many bytes of them, to a table. */
    void sample(RecordTable table, int bytes);

    /**
     * Their values. A row is stored as a line of JSON with all columns, or for a copy as its
     * number.
     */
    PartedFile parts(Reading reading, StoredLayout layout);

    /** A line of JSON for each row, with just these columns, whose bytes need not be UTF-8. */
    InputStream jsonLines();
  }
}

package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.trawl.Text;
import dev.trawl.formats.fields.Delimiter;
import dev.trawl.formats.fields.Escape;
import dev.trawl.formats.fields.RecordFormat;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.internal.input.TextFormat;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link Text} as the command reads a file: decompressed, in UTF-8, and if wanted only the
 * values of some fields. This is the only class of {@code trawl-formats} that later releases keep.
 *
 * <p>Nothing is read before a search. Damaged data, a malformed record and a field that no record
 * has each end it with a {@link dev.trawl.TrawlException}.
 *
 * <p>Offsets count the bytes of the decompressed UTF-8, after any byte-order mark, even if the
 * stored text is a string. In a record they cover the match as it is written, with its escapes.
 * {@code filterLines} copies whole records, below a table's header, and {@code replace} refuses
 * records.
 */
public final class Texts {
  private Texts() {}

  /**
   * The text inside any compression that its first bytes show. A byte-order mark may say that it is
   * UTF-16 or UTF-32. A plain text stays as it is.
   */
  public static Text decoded(Text stored) {
    return decoded(stored, UTF_8);
  }

  /** The same, for text that is in this encoding unless it has a byte-order mark or is a string. */
  public static Text decoded(Text stored, Charset encoding) {
    requireNonNull(encoding);
    return stored.readAs(new TextFormat(decoder(encoding, false), null));
  }

  /**
   * The values of these keys in {@linkplain #decoded decoded} JSON Lines, or with none every value.
   * A dot joins nested keys.
   */
  public static Text jsonLines(Text stored, String... keys) {
    return records(stored, RecordFormat.JSONL, keys);
  }

  /**
   * As {@link #jsonLines}, for JSON in any layout. Each element of an outermost array is a record,
   * and so is any other outermost value.
   */
  public static Text json(Text stored, String... keys) {
    return records(stored, RecordFormat.JSON, keys);
  }

  /** As {@link #json}, where the records are the elements of the array under {@code arrayKey}. */
  public static Text jsonRecords(Text stored, String arrayKey, String... keys) {
    return records(
        stored, new RecordQuery(RecordFormat.JSON, List.of(keys)).under(requireNonNull(arrayKey)));
  }

  /**
   * These columns of a {@linkplain #decoded decoded} table, or with none all. A column is a name in
   * the header or, if there is no header, a number from 1. The content shows whether the delimiter
   * is a comma, a semicolon, a tab or a bar.
   */
  public static Text csv(Text stored, String... columns) {
    return records(stored, RecordFormat.CSV, columns);
  }

  /** As {@link #csv}, for a table whose delimiter is a tab. */
  public static Text tsv(Text stored, String... columns) {
    return records(stored, RecordFormat.TSV, columns);
  }

  /**
   * These columns of a Parquet file, or with none all. A dot joins nested names. It needs {@code
   * trawl-parquet} on the class path, and a file or bytes in memory. Offsets and {@code
   * filterLines} take each row for a line of JSON.
   */
  public static Text parquet(Text stored, String... columns) {
    return records(stored, RecordFormat.PARQUET, columns);
  }

  /**
   * These fields of a {@linkplain #decoded decoded} WARC or WET file, or with none all: {@code
   * body}, which is decoded and has no HTTP headers, and the names of the WARC headers.
   */
  public static Text warc(Text stored, String... fields) {
    return records(stored, RecordFormat.WARC, fields);
  }

  /** A way to read tables whose delimiter or header the content does not show. */
  public static Table table() {
    return new Table(null, null, null);
  }

  /** How a table is written. What is not said is told as by {@link #csv}. It is immutable. */
  public static final class Table {
    private final @Nullable Delimiter delimiter;
    private final @Nullable Boolean header;

    private final @Nullable Escape escape;

    private Table(
        @Nullable Delimiter delimiter, @Nullable Boolean header, @Nullable Escape escape) {
      this.escape = escape;
      this.delimiter = delimiter;
      this.header = header;
    }

    /** A copy with this delimiter: one character, "tab", or "space" for runs of blanks. */
    public Table delimiter(String name) {
      Delimiter named = Delimiter.named(name);
      if (named == null) {
        throw new IllegalArgumentException(
            "a delimiter is " + Delimiter.CHOICES + ", not '" + name + "'");
      }
      return new Table(named, header, escape);
    }

    /** A copy that says whether the first row names the columns. */
    public Table header(boolean present) {
      return new Table(delimiter, present, escape);
    }

    /** A copy that says whether a backslash escapes a quote, as Spark and MySQL write it. */
    public Table backslashEscapes(boolean present) {
      return new Table(delimiter, header, present ? Escape.BACKSLASH : Escape.QUOTE);
    }

    /** A copy in which a backslash also escapes outside quotes, as in MySQL's exports. */
    public Table mysqlEscapes() {
      return new Table(delimiter, header, Escape.MYSQL);
    }

    /** These columns of a {@linkplain Texts#decoded decoded} table, or with none all. */
    public Text read(Text stored, String... columns) {
      RecordQuery query =
          new RecordQuery(RecordFormat.CSV, List.of(columns), false, delimiter, header, false);
      return records(stored, query.escapedBy(escape));
    }
  }

  private static Text records(Text stored, RecordFormat format, String[] fields) {
    return records(stored, new RecordQuery(format, List.of(fields)));
  }

  private static Text records(Text stored, RecordQuery query) {
    return stored.readAs(new TextFormat(decoder(UTF_8, true), query::source));
  }

  private static TextFormat.Decoder decoder(Charset encoding, boolean records) {
    return (stored, isCharacters, settings) -> {
      Opener opener =
          Opener.decoding(isCharacters ? UTF_8 : encoding, settings.threads())
              .within(settings.blockBytes());
      return (records ? opener.forRecords() : opener)
          .decode(stored, UndecodedListener.logging("a text"));
    };
  }
}

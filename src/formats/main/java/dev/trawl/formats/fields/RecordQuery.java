package dev.trawl.formats.fields;

import dev.trawl.TrawlException;
import dev.trawl.formats.Opener;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.Source;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which values of an input's records are wanted.
 *
 * @param format null to tell it from each input's content
 * @param fields JSON keys, joined by dots if nested, or a table's column names or numbers from 1;
 *     none for every value
 * @param skipsComments whether a line that starts with {@code #} is no record, in JSON Lines and in
 *     a table that has such lines at its top, as is the case in a list
 * @param delimiter that of a table, or null to tell it from the content
 * @param header whether a table has one, or null to tell it from the fields and the content
 * @param share whether other searches have the rest of the inputs, in which a field may occur
 * @param recordsKey the key of the JSON array whose elements are the records, or null
 * @param skipsMalformed whether a malformed record is passed over, and does not end its input
 * @param escape that of a table, or null to tell it from the content
 */
public record RecordQuery(
    @Nullable RecordFormat format,
    List<String> fields,
    boolean skipsComments,
    @Nullable Delimiter delimiter,
    @Nullable Boolean header,
    boolean share,
    @Nullable String recordsKey,
    boolean skipsMalformed,
    @Nullable Escape escape) {
  /** For a WARC file that is copied, although no option has it read as records. */
  public static RecordQuery forCopyOfWarc() {
    return new RecordQuery(null, List.of());
  }

  public RecordQuery {
    fields = List.copyOf(fields);
    if (fields.contains("")) {
      throw new TrawlException("a field needs a name or a number");
    }
  }

  public RecordQuery(
      @Nullable RecordFormat format,
      List<String> fields,
      boolean skipsComments,
      @Nullable Delimiter delimiter,
      @Nullable Boolean header,
      boolean share) {
    this(format, fields, skipsComments, delimiter, header, share, null, false, null);
  }

  public RecordQuery(@Nullable RecordFormat format, List<String> fields, boolean skipsComments) {
    this(format, fields, skipsComments, null, null, false);
  }

  public RecordQuery(@Nullable RecordFormat format, List<String> fields) {
    this(format, fields, false);
  }

  /** A copy for the JSON array under this key, or with null for any records. */
  public RecordQuery under(@Nullable String key) {
    return new RecordQuery(
        format, fields, skipsComments, delimiter, header, share, key, skipsMalformed, escape);
  }

  public RecordQuery skippingMalformed(boolean skips) {
    return new RecordQuery(
        format, fields, skipsComments, delimiter, header, share, recordsKey, skips, escape);
  }

  public RecordQuery escapedBy(@Nullable Escape known) {
    return new RecordQuery(
        format, fields, skipsComments, delimiter, header, share, recordsKey, skipsMalformed, known);
  }

  RecordQuery withFields(List<String> wanted) {
    return new RecordQuery(
        format,
        wanted,
        skipsComments,
        delimiter,
        header,
        share,
        recordsKey,
        skipsMalformed,
        escape);
  }

  /** The source that gives these values of the inputs. */
  public Source source(Inputs inputs) {
    return new FieldSource(inputs, this);
  }

  /**
   * The content of an input if it is Parquet, or null if it is to be read as text.
   *
   * @throws IOException if the query names another format than that
   */
  public Content.@Nullable Seekable parquetIn(Content content) throws IOException {
    if (content instanceof Content.Seekable file && Opener.isParquet(file)) {
      if (recordsKey != null || (format != null && format != RecordFormat.PARQUET)) {
        String wrong = option(recordsKey != null ? "records" : "format");
        throw new IOException("this is a Parquet file; leave out " + wrong);
      }
      return file;
    }
    if (format == RecordFormat.PARQUET) {
      throw new IOException(
          content instanceof Content.Seekable
              ? "this is not a Parquet file"
              : Opener.PARQUET_STREAM);
    }
    return null;
  }

  /** For messages, the option that is {@code --name} for an input. */
  String option(String name) {
    return (skipsComments ? "--pattern-" : "--") + name;
  }
}

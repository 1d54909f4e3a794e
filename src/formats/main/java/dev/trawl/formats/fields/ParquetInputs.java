package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.PartedFile;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The Parquet files among the inputs of one search for a query's fields. */
public final class ParquetInputs {
  private static final int SAMPLE_BYTES = 64 * Sizes.KIB;

  /** The budget of a sample, which is taken before that of the search is known. */
  private static final long SAMPLE_MEMORY = 64 * Sizes.MIB;

  private final RecordQuery query;
  private final ParquetProvider provider;

  ParquetInputs(RecordQuery query) throws IOException {
    this.query = query;
    this.provider = ParquetProvider.load();
  }

  /**
   * The entries of a list that is Parquet, as JSON Lines, and the query that finds its fields
   * there.
   */
  public record AsJson(InputStream lines, RecordQuery query) {
    /** The caller closes the file after the lines are read. */
    public static AsJson of(Content.Seekable file, RecordQuery query) throws IOException {
      ParquetProvider.Columns columns =
          ParquetProvider.load().open(file, query.fields(), Settings.DEFAULT_MEMORY);
      for (String complaint : complaints(columns, query)) {
        if (complaint != null) {
          throw new IOException(complaint);
        }
      }
      return new AsJson(columns.jsonLines(), keysOf(columns, query));
    }
  }

  PartedFile open(
      Content.Seekable file,
      MissingFields.InInput fields,
      long memory,
      ParquetProvider.Reading reading)
      throws IOException {
    ParquetProvider.Columns columns = provider.open(file, query.fields(), memory);
    RowLayout layout = new RowLayout(keysOf(columns, query), columns.hasOneValueAtMost());
    if (columns.hasRows()) {
      fields.declare(complaints(columns, query));
    }
    return columns.parts(reading, layout);
  }

  /** The first values of a file, as the sample of inputs that have {@code storedBytes} in all. */
  RecordSample sample(Content.Seekable file, long storedBytes, MatchRules rules)
      throws IOException {
    ParquetProvider.Columns columns = provider.open(file, query.fields(), SAMPLE_MEMORY);
    RecordTable table = new RecordTable();
    columns.sample(table, SAMPLE_BYTES);
    // The planner reads a sample as lines.
    table.separateWith(Terminators.NEWLINE.usual(), 0);
    byte[] values = Arrays.copyOf(table.bytes(), Math.min(table.size(), SAMPLE_BYTES));
    long textBytes = (long) ((double) storedBytes * columns.valueBytes() / file.size());
    return new RecordSample(new Workload(textBytes, FoldedText.of(values, rules)), "Parquet");
  }

  /** For each field, the error that the file lacks it, or null. */
  private static List<@Nullable String> complaints(
      ParquetProvider.Columns columns, RecordQuery query) {
    List<@Nullable String> complaints = new ArrayList<>();
    for (String field : query.fields()) {
      complaints.add(
          columns.spelling(complaints.size()) != null
              ? null
              : "no column is named "
                  + FieldNames.shown(field)
                  + "; the schema has "
                  + FieldNames.listed(columns.names()));
    }
    return complaints;
  }

  /** The query that finds the same values in the rows as JSON. */
  private static RecordQuery keysOf(ParquetProvider.Columns columns, RecordQuery query) {
    List<String> keys = new ArrayList<>();
    for (String field : query.fields()) {
      keys.add(Objects.requireNonNullElse(columns.spelling(keys.size()), field));
    }
    return new RecordQuery(RecordFormat.JSONL, keys);
  }

  /** Rows that are stored as lines of JSON. */
  private record RowLayout(RecordQuery keys, boolean hasOneValueAtMost) implements StoredLayout {
    /**
     * The escape of U+FFFD stands for one byte that is not UTF-8, and the character itself is never
     * escaped. So the row is scanned with the escape of a one-byte character in its place.
     */
    @Override
    public IntUnaryOperator positionsIn(byte[] stored, int start, int end) {
      String row = new String(stored, start, end - start, ISO_8859_1).replace("\\ufffd", "\\u003f");
      byte[] scanned = Arrays.copyOf(row.getBytes(ISO_8859_1), row.length() + Bytes.PADDING);
      IntUnaryOperator positions = new JsonLayout(keys).positionsIn(scanned, 0, row.length());
      return position -> start + positions.applyAsInt(position);
    }

    /** A column that is not UTF-8 has a second member in hex, which must change with it. */
    @Override
    public void rewrite(
        byte[] stored, int start, int end, List<byte @Nullable []> values, OutputStream out)
        throws IOException {
      ValuePlaces places = new ValuePlaces(new JsonLayout(keys), stored, start, end);
      ByteArrayOutputStream rewritten = new ByteArrayOutputStream();
      places.rewrite(
          values,
          rewritten,
          (value, from, to) ->
              JsonEscapes.writeString(new String(value, UTF_8).getBytes(UTF_8), rewritten));
      String row = rewritten.toString(UTF_8);
      for (int i = 0; i < values.size() && row.contains("Hex\":\""); i++) {
        byte[] value = values.get(i);
        if (value != null) {
          ByteArrayOutputStream name = new ByteArrayOutputStream();
          JsonEscapes.writeString((places.fields.get(i) + "Hex").getBytes(UTF_8), name);
          String member = "," + name.toString(UTF_8) + ":\"";
          int digits = row.lastIndexOf(member) + member.length();
          if (digits >= member.length() && places.isWrittenWith(i, "\\ufffd")) {
            row =
                row.substring(0, digits)
                    + HexFormat.of().formatHex(value)
                    + row.substring(row.indexOf('"', digits));
          }
        }
      }
      out.write(row.getBytes(UTF_8));
    }

    @Override
    public List<String> fieldsIn(byte[] stored, int start, int end) {
      return new JsonLayout(keys).fieldsIn(stored, start, end);
    }

    @Override
    public byte @Nullable [] valueOf(String field, byte[] stored, int start, int end) {
      return new JsonLayout(keys).valueOf(field, stored, start, end);
    }
  }
}

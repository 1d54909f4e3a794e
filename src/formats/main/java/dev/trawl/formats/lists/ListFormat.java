package dev.trawl.formats.lists;

import dev.trawl.formats.Opener;
import dev.trawl.formats.fields.Delimiter;
import dev.trawl.formats.fields.Escape;
import dev.trawl.formats.fields.ParquetInputs;
import dev.trawl.formats.fields.RecordFormat;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.pattern.ListEntries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where the files of a list have their patterns and labels, if not one pattern on each line. */
public final class ListFormat {
  public static final Option FORMAT =
      new Option(
          "--pattern-format=NAME", "lines (default), commented, hosts, or a format of --format");
  public static final Option PATTERN_FIELD =
      Option.repeatable("--pattern-field=NAME|N", "a column or key that holds patterns");
  public static final Option LABEL_FIELD =
      Option.repeatable("--label-field=NAME|N", "the column or key that names each pattern");

  public static final Option RECORDS =
      new Option("--pattern-records=KEY", "a list's records are the JSON array under KEY");
  public static final Option DELIMITER =
      new Option("--pattern-delimiter=C", "the lists' delimiter: a character, tab or space");
  public static final Option ESCAPE =
      new Option("--pattern-escape=WHAT", "the lists' escapes: quote, backslash or mysql");
  public static final Option HEADER =
      new Option("--pattern-header", "a list's first row names its columns");
  public static final Option NO_HEADER =
      new Option("--no-pattern-header", "a list's first row holds a pattern");

  static final Option[] OPTIONS = {
    FORMAT, PATTERN_FIELD, LABEL_FIELD, RECORDS, DELIMITER, ESCAPE, HEADER, NO_HEADER
  };

  private enum Kind {
    LINES,
    COMMENTED,
    HOSTS,
    CSV,
    TSV,
    JSON,
    JSONL,
    WARC,
    PARQUET
  }

  /** Null if the content tells which kind of records the files have. */
  private final @Nullable Kind kind;

  /** The fields of the patterns, and then those of their label. */
  private final List<String> fields;

  private final int patternFields;

  private final @Nullable Delimiter delimiter;
  private final @Nullable Escape escape;
  private final @Nullable Boolean header;
  private final @Nullable String recordsKey;

  private ListFormat(@Nullable Kind kind, List<String> fields, Arguments arguments) {
    this.delimiter = RecordOptions.delimiter(arguments, DELIMITER);
    this.header =
        (arguments.has(HEADER, NO_HEADER) || RecordOptions.areGiven(arguments))
            ? RecordOptions.header(arguments, HEADER, NO_HEADER)
            : RecordOptions.header(arguments, RecordOptions.HEADER, RecordOptions.NO_HEADER);
    this.escape = RecordOptions.escape(arguments, ESCAPE);
    this.kind = kind;
    this.fields = fields;
    this.patternFields = fields.size() - arguments.all(LABEL_FIELD).size();
    this.recordsKey =
        fields.isEmpty() ? null : RecordOptions.recordsKey(arguments, RECORDS, format());
  }

  private @Nullable RecordFormat format() {
    return kind == null ? null : RecordFormat.valueOf(kind.name());
  }

  /** The format that the options name, or null for plain lines. */
  public static @Nullable ListFormat of(Arguments arguments) {
    if (!arguments.has(OPTIONS)) {
      RecordOptions.requireTableForHeader(arguments);
      return null;
    }
    Kind kind = arguments.has(FORMAT) ? arguments.choice(FORMAT, Kind.values(), Kind.LINES) : null;
    if (kind == Kind.LINES || kind == Kind.COMMENTED || kind == Kind.HOSTS) {
      arguments.refuse(
          "needs a list in csv, tsv, json, jsonl, warc or parquet",
          PATTERN_FIELD,
          RECORDS,
          ESCAPE,
          LABEL_FIELD,
          DELIMITER,
          HEADER,
          NO_HEADER);
      RecordOptions.requireTableForHeader(arguments);
      return kind == Kind.LINES ? null : new ListFormat(kind, List.of(), arguments);
    }
    List<String> fields = new ArrayList<>();
    for (Word field : arguments.values(PATTERN_FIELD)) {
      if (!fields.contains(field.text())) {
        fields.add(field.text());
      }
    }
    if (fields.isEmpty()) {
      fields.add("1");
    }
    for (Arguments.Given label : arguments.all(LABEL_FIELD)) {
      fields.add(label.value().text());
    }
    if (!arguments.has(PATTERN_FIELD)
        && (kind == Kind.JSONL
            || kind == Kind.WARC
            || kind == Kind.JSON
            || arguments.has(RECORDS)
            || kind == Kind.PARQUET
            || !String.join("", fields).matches("[0-9]+"))) {
      throw arguments.misuse("name the column or key of the patterns with --pattern-field");
    }
    return new ListFormat(kind, fields, arguments);
  }

  /** The fields whose values, with a tab between two, make up a label. */
  public List<String> labelFields() {
    return fields.subList(patternFields, fields.size());
  }

  /** The form of an opener that suits the files. */
  public Opener adapt(Opener opener) {
    return fields.isEmpty() ? opener : opener.forRecords();
  }

  /** The entries of one file, which can be read once. The content is left open. */
  public ListEntries entries(String name, Content content, Consumer<String> warnings)
      throws IOException {
    if (kind == Kind.COMMENTED || kind == Kind.HOSTS) {
      return new CommentedList(name, content.stream(), kind == Kind.HOSTS);
    }
    RecordQuery query =
        new RecordQuery(format(), fields, true, delimiter, header, false)
            .under(recordsKey)
            .escapedBy(escape);
    Content.Seekable parquet = query.parquetIn(content);
    if (parquet == null) {
      return new RecordList(name, content.stream(), query, patternFields, warnings);
    }
    ParquetInputs.AsJson rows = ParquetInputs.AsJson.of(parquet, query);
    return new RecordList(name, rows.lines(), rows.query(), patternFields, warnings);
  }
}

package dev.trawl.formats.lists;

import dev.trawl.formats.fields.Delimiter;
import dev.trawl.formats.fields.RecordFormat;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.internal.pattern.ListEntries;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where the files of a list have their patterns and labels, if not one pattern on each line. */
public final class ListFormat {
  public static final Option FORMAT =
      new Option(
          "--pattern-format=NAME", "lines (default), commented, hosts, csv, tsv, json or jsonl");
  public static final Option PATTERN_FIELD =
      new Option("--pattern-field=NAME|N", "the column or key that holds each pattern");
  public static final Option LABEL_FIELD =
      Option.repeatable("--label-field=NAME|N", "the column or key that names each pattern");

  public static final Option RECORDS =
      new Option("--pattern-records=KEY", "a list's records are the JSON array under KEY");
  public static final Option DELIMITER =
      new Option("--pattern-delimiter=C", "the lists' delimiter: a character, tab or space");
  public static final Option HEADER =
      new Option("--pattern-header", "a list's first row names its columns");
  public static final Option NO_HEADER =
      new Option("--no-pattern-header", "a list's first row holds a pattern");

  static final Option[] OPTIONS = {
    FORMAT, PATTERN_FIELD, LABEL_FIELD, RECORDS, DELIMITER, HEADER, NO_HEADER
  };

  private enum Kind {
    LINES,
    COMMENTED,
    HOSTS,
    CSV,
    TSV,
    JSON,
    JSONL
  }

  /** Null if the content tells which kind of records the files have. */
  private final @Nullable Kind kind;

  /** The field of the pattern, and then those of its label. */
  private final List<String> fields;

  private final @Nullable Delimiter delimiter;
  private final @Nullable Boolean header;
  private final @Nullable String recordsKey;

  private ListFormat(@Nullable Kind kind, List<String> fields, Arguments arguments) {
    this.delimiter = RecordOptions.delimiter(arguments, DELIMITER);
    this.header =
        (arguments.has(HEADER, NO_HEADER) || RecordOptions.areGiven(arguments))
            ? RecordOptions.header(arguments, HEADER, NO_HEADER)
            : RecordOptions.header(arguments, RecordOptions.HEADER, RecordOptions.NO_HEADER);
    this.kind = kind;
    this.fields = fields;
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
          "needs a list in csv, tsv, json or jsonl",
          PATTERN_FIELD,
          RECORDS,
          LABEL_FIELD,
          DELIMITER,
          HEADER,
          NO_HEADER);
      RecordOptions.requireTableForHeader(arguments);
      return kind == Kind.LINES ? null : new ListFormat(kind, List.of(), arguments);
    }
    List<String> fields = new ArrayList<>(List.of(arguments.word(PATTERN_FIELD, "1").text()));
    for (Arguments.Given label : arguments.all(LABEL_FIELD)) {
      fields.add(label.value().text());
    }
    if (!arguments.has(PATTERN_FIELD)
        && (kind == Kind.JSONL
            || kind == Kind.JSON
            || arguments.has(RECORDS)
            || !String.join("", fields).matches("[0-9]+"))) {
      throw arguments.misuse("name the column or key of the patterns with --pattern-field");
    }
    return new ListFormat(kind, fields, arguments);
  }

  /** The fields whose values, with a tab between two, make up a label. */
  public List<String> labelFields() {
    return fields.subList(Math.min(1, fields.size()), fields.size());
  }

  /** The entries of one file, which can be read once. The stream is left open. */
  public ListEntries entries(String name, InputStream in, Consumer<String> warnings) {
    if (kind == Kind.COMMENTED || kind == Kind.HOSTS) {
      return new CommentedList(name, in, kind == Kind.HOSTS);
    }

    return new RecordList(
        name,
        in,
        new RecordQuery(format(), fields, true, delimiter, header, false).under(recordsKey),
        warnings);
  }
}

package dev.trawl.formats.options;

import dev.trawl.formats.fields.Delimiter;
import dev.trawl.formats.fields.Escape;
import dev.trawl.formats.fields.RecordFormat;
import dev.trawl.formats.fields.RecordQuery;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that have inputs read as records, of which only the values are searched. */
public final class RecordOptions {
  public static final Option FIELD =
      Option.repeatable(
          "--field=NAME|N", "search only this key or column of JSON, a table or Parquet");
  public static final Option FORMAT =
      new Option("--format=FORMAT", "json, jsonl, csv, tsv, warc or parquet; alone, search all");

  public static final Option DELIMITER =
      new Option("--delimiter=C", "the tables' delimiter: a character, tab, or space for blanks");
  public static final Option ESCAPE =
      new Option("--escape=WHAT", "the tables' escapes: quote, backslash or mysql");
  public static final Option HEADER =
      new Option("--header", "a table's first row names its columns");
  public static final Option NO_HEADER = new Option("--no-header", "a table's first row is data");

  public static final Option RECORDS =
      new Option("--records=KEY", "the records are the elements of the JSON array under KEY");
  public static final Option SKIP_MALFORMED =
      new Option("--skip-malformed", "pass over malformed records, and say how many");
  public static final List<Option> OPTIONS =
      List.of(FIELD, FORMAT, RECORDS, DELIMITER, ESCAPE, HEADER, NO_HEADER, SKIP_MALFORMED);

  private RecordOptions() {}

  /** Whether a command line has its inputs read as records. */
  public static boolean areGiven(Arguments arguments) {
    return arguments.has(FIELD, FORMAT, RECORDS, DELIMITER);
  }

  /** The values that a command line asks for, or null if it has its inputs read as lines. */
  public static @Nullable RecordQuery query(Arguments arguments, boolean share) {
    if (!areGiven(arguments)) {
      arguments.refuse("is for records, so it needs a field or a format", SKIP_MALFORMED, ESCAPE);
      return null;
    }
    List<String> fields = new ArrayList<>();
    for (Arguments.Given given : arguments.all(FIELD)) {
      if (given.value().bytes().length == 0) {
        throw arguments.invalid(given, "a name or a number");
      }
      fields.add(given.value().text());
    }
    RecordFormat format =
        arguments.has(FORMAT)
            ? arguments.choice(FORMAT, RecordFormat.values(), RecordFormat.CSV)
            : null;
    if (format == RecordFormat.JSONL) {
      arguments.refuse("is for tables, not for JSON Lines", DELIMITER, ESCAPE, HEADER, NO_HEADER);
    }
    if (format == RecordFormat.JSON || arguments.has(RECORDS)) {
      arguments.refuse("is for tables, not for JSON", DELIMITER, ESCAPE, HEADER, NO_HEADER);
    }
    if (format == RecordFormat.PARQUET) {
      arguments.refuse("is not for Parquet", RECORDS, DELIMITER, HEADER, NO_HEADER);
    }
    if (format == RecordFormat.WARC) {
      arguments.refuse("is for tables, not for WARC", DELIMITER, ESCAPE, HEADER, NO_HEADER);
    }
    Delimiter delimiter = delimiter(arguments, DELIMITER);
    Boolean header = header(arguments, HEADER, NO_HEADER);
    return new RecordQuery(format, fields, false, delimiter, header, share)
        .under(recordsKey(arguments, RECORDS, format))
        .escapedBy(escape(arguments, ESCAPE))
        .skippingMalformed(arguments.has(SKIP_MALFORMED));
  }

  /** The value of an option that names the array of the records, or null if it is absent. */
  public static @Nullable String recordsKey(
      Arguments arguments, Option option, @Nullable RecordFormat format) {
    if (format != null && format != RecordFormat.JSON && format != RecordFormat.JSONL) {
      arguments.refuse("is for JSON", option);
    }
    Arguments.Given given = arguments.last(option);
    if (given != null && given.value().bytes().length == 0) {
      throw arguments.invalid(given, "a key");
    }
    return given == null ? null : given.value().text();
  }

  /** The value of an option that names a delimiter, or null if it is absent. */
  public static @Nullable Delimiter delimiter(Arguments arguments, Option option) {
    Arguments.Given given = arguments.last(option);
    Delimiter delimiter = given == null ? null : Delimiter.named(given.value().text());
    if (given != null && delimiter == null) {
      throw arguments.invalid(given, Delimiter.CHOICES);
    }
    return delimiter;
  }

  /** The value of an option that names an escape, or null if it is absent. */
  public static @Nullable Escape escape(Arguments arguments, Option option) {
    return arguments.has(option) ? arguments.choice(option, Escape.values(), Escape.QUOTE) : null;
  }

  /** Which of two opposite options was given, or null for neither. */
  public static @Nullable Boolean header(Arguments arguments, Option with, Option without) {
    arguments.refuseTogether(with, without);
    return arguments.has(with, without) ? Boolean.valueOf(arguments.has(with)) : null;
  }

  /** Where the list is no table, fails unless the inputs are what a header is said of. */
  public static void requireTableForHeader(Arguments arguments) {
    if (!areGiven(arguments)) {
      arguments.refuse(
          "is for tables, so it needs a field, a format or a delimiter", HEADER, NO_HEADER);
    }
  }
}

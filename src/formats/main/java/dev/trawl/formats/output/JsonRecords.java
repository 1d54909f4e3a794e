package dev.trawl.formats.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.OutputBuffer;
import dev.trawl.internal.sink.RowFormat;
import dev.trawl.internal.sink.SelectedRecord;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rows of {@code grep --json}: an object for each selected record, with all of its matches. */
public final class JsonRecords implements RowFormat {
  public static final Option JSON =
      new Option("--json", "print each selected record and its matches as JSON");
  public static final Option ID_FIELD =
      new Option("--id-field=NAME|N", "with --json, print this field in place of the record");

  private final OutputBuffer out;
  private final PatternList list;
  private final @Nullable String idField;
  private final Function<Input, byte[]> names;

  private volatile boolean metId;
  private volatile boolean lackedId;

  /** {@code names} gives an input's name, on any thread. */
  public JsonRecords(
      Arguments arguments, PatternList list, OutputBuffer out, Function<Input, byte[]> names) {
    this.out = out;
    this.list = list;
    this.idField = arguments.has(ID_FIELD) ? arguments.word(ID_FIELD, "").text() : null;
    this.names = names;
  }

  /** Fails if the command line has no use for its {@link #ID_FIELD}. */
  public static void check(Arguments arguments) {
    if (!arguments.has(JSON)) {
      arguments.refuse("needs --json", ID_FIELD);
    }
    if (!RecordOptions.areGiven(arguments)) {
      arguments.refuse("is for records, so it needs a field or a format", ID_FIELD);
    }
    Arguments.Given given = arguments.last(ID_FIELD);
    if (given != null && given.value().bytes().length == 0) {
      throw arguments.invalid(given, "a name or a number");
    }
  }

  /** After the search, fails if records were selected and none of them had an ID. */
  public void requireSomeId() {
    if (lackedId && !metId) {
      throw new TrawlException("--id-field: no selected record has a value in '" + idField + "'");
    }
  }

  @Override
  public OutputBuffer out() {
    return out;
  }

  @Override
  public Consumer<SelectedRecord> open(Input input, OutputBuffer into) {
    byte[] file = names.apply(input);
    JsonRows rows = new JsonRows(new Json(into), list.isHex(), list.labels());
    return record ->
        rows.out()
            .line(
                json -> {
                  Json.bytesField(json, "file", file);
                  json.writeNumberField("line", record.line());
                  writeIdentity(json, record);
                  json.writeArrayFieldStart("matches");
                  while (record.nextMatch()) {
                    writeMatch(json, record, rows);
                  }
                  json.writeEndArray();
                });
  }

  private void writeIdentity(JsonGenerator json, SelectedRecord record) throws IOException {
    if (idField == null) {
      Json.bytesField(json, "text", record.text());
      return;
    }
    byte[] id = record.valueOf(idField);
    if (id == null) {
      lackedId = true;
      json.writeNullField("recordId");
    } else {
      metId = true;
      Json.bytesField(json, "recordId", id);
    }
  }

  private static void writeMatch(JsonGenerator json, SelectedRecord record, JsonRows rows)
      throws IOException {
    json.writeStartObject();
    String field = record.field();
    if (field != null) {
      json.writeStringField("field", field);
    }
    json.writeNumberField("start", record.start());
    json.writeNumberField("end", record.end());
    Json.bytesField(json, "match", record.match());
    rows.writePattern(json, record.id(), record.pattern());
    json.writeEndObject();
  }
}

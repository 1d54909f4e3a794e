package dev.trawl.cli.job;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operand;
import dev.trawl.formats.output.Json;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.OutputFile;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.Summary;
import java.io.IOException;
import java.util.List;

/** {@code --summary}: what one search has read and selected, as a JSON object. */
public final class SummaryFile {
  private final Summary summary;
  private final OutputFiles files;
  private final String unit;

  /**
   * Comes before the search.
   *
   * @param unit the key for the size of the inputs
   */
  public SummaryFile(BatchSink sink, OutputFiles files, String unit) {
    files.check(ResourceOptions.SUMMARY);
    this.summary = sink.summarize();
    this.files = files;
    this.unit = unit;
  }

  /** Comes after it. The file is opened only now, so that no search of its folder finds it. */
  public void write(Output standard) {
    OutputFile file = files.open(ResourceOptions.SUMMARY);
    Output out = file == null ? standard : file.output();
    new Json(out).line(this::writeFields);
    out.flush();
  }

  private void writeFields(JsonGenerator json) throws IOException {
    writeTotals(summary.entries(), json);
    json.writeArrayFieldStart("inputs");
    for (Summary.Entry entry : summary.entries()) {
      json.writeStartObject();
      Json.bytesField(json, "file", Operand.of(entry.input()).label());
      writeTotals(List.of(entry), json);
      TrawlException failure = entry.failure();
      if (failure != null) {
        json.writeStringField("error", failure.getMessage());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void writeTotals(List<Summary.Entry> entries, JsonGenerator json) throws IOException {
    json.writeNumberField("records", entries.stream().mapToLong(Summary.Entry::records).sum());
    json.writeNumberField("selected", entries.stream().mapToLong(Summary.Entry::selected).sum());
    json.writeNumberField(unit, entries.stream().mapToLong(Summary.Entry::size).sum());
  }
}

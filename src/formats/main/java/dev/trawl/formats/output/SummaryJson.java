package dev.trawl.formats.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON object of {@code --summary}. */
public final class SummaryJson {
  /** What was read and selected of one input, and why not all of it was read, if so. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Row(byte[] file, long records, long selected, long size, @Nullable String error) {}

  private SummaryJson() {}

  /** Writes the totals and the inputs. The {@code unit} is the key for their size. */
  public static void write(List<Row> inputs, String unit, OutputStream out) {
    new Json(out)
        .line(
            json -> {
              writeTotals(inputs, unit, json);
              json.writeArrayFieldStart("inputs");
              for (Row input : inputs) {
                json.writeStartObject();
                Json.bytesField(json, "file", input.file());
                writeTotals(List.of(input), unit, json);
                if (input.error() != null) {
                  json.writeStringField("error", input.error());
                }
                json.writeEndObject();
              }
              json.writeEndArray();
            });
  }

  private static void writeTotals(List<Row> rows, String unit, JsonGenerator json)
      throws IOException {
    json.writeNumberField("records", rows.stream().mapToLong(Row::records).sum());
    json.writeNumberField("selected", rows.stream().mapToLong(Row::selected).sum());
    json.writeNumberField(unit, rows.stream().mapToLong(Row::size).sum());
  }
}

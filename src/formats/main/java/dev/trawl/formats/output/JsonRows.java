package dev.trawl.formats.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One JSON object on each line. */
record JsonRows(Json out, boolean hex, IntFunction<byte @Nullable []> labels) implements Rows {
  @Override
  public void count(long count, int id, byte[] pattern) {
    out.line(
        json -> {
          json.writeNumberField("count", count);
          writePattern(json, id, pattern);
        });
  }

  @Override
  public void missing(int id, byte[] pattern) {
    count(0, id, pattern);
  }

  @Override
  public void coverage(int covered, int total, long records, int id, byte[] pattern) {
    out.line(
        json -> {
          json.writeNumberField("covered", covered);
          json.writeNumberField("total", total);
          json.writeNumberField("records", records);
          writePattern(json, id, pattern);
        });
  }

  @Override
  public void total(long total) {
    out.line(json -> json.writeNumberField("total", total));
  }

  void writePattern(JsonGenerator json, int id, byte[] pattern) throws IOException {
    json.writeNumberField("id", id);
    Json.bytesField(json, "pattern", Fields.shown(pattern, hex));
    byte[] label = labels.apply(id);
    if (label != null) {
      Json.bytesField(json, "label", label);
    }
  }
}

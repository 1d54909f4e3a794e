package dev.trawl.formats.output;

import java.util.function.UnaryOperator;

/** One JSON object on each line. */
record JsonRows(Json out, UnaryOperator<byte[]> shown) implements Rows {
  @Override
  public void match(
      byte[] file, long line, long record, long start, long end, int id, byte[] pattern) {
    out.line(
        json -> {
          Json.bytesField(json, "file", file);
          if (line > 0) {
            json.writeNumberField("line", line);
          }
          if (record > 0) {
            json.writeNumberField("record", record);
          }
          json.writeNumberField("start", start);
          json.writeNumberField("end", end);
          json.writeNumberField("id", id);
          Json.bytesField(json, "pattern", shown.apply(pattern));
        });
  }

  @Override
  public void count(long count, int id, byte[] pattern) {
    out.line(
        json -> {
          json.writeNumberField("count", count);
          json.writeNumberField("id", id);
          Json.bytesField(json, "pattern", shown.apply(pattern));
        });
  }

  @Override
  public void missing(int id, byte[] pattern) {
    count(0, id, pattern);
  }

  @Override
  public void total(long total) {
    out.line(json -> json.writeNumberField("total", total));
  }
}

package dev.trawl.cli.seq;

import dev.trawl.formats.output.Json;
import dev.trawl.formats.output.Output;
import dev.trawl.internal.sink.Coverage;
import dev.trawl.seq.index.Sequences;

/** A row for every pattern, with how many of its K-mers were seen, and how often. */
final class CoverageRows {
  private CoverageRows() {}

  /** Returns whether any K-mer was seen. */
  static boolean print(Sequences patterns, Coverage coverage, boolean asJson, Output out) {
    Json lines = asJson ? new Json(out) : null;
    boolean any = false;
    for (int pattern = 0; pattern < patterns.size(); pattern++) {
      Coverage.Row row = coverage.row(pattern);
      byte[] name = patterns.name(pattern);
      any |= row.covered() > 0;
      if (lines != null) {
        lines.line(
            json -> {
              json.writeNumberField("covered", row.covered());
              json.writeNumberField("total", row.total());
              json.writeNumberField("depth", row.depth());
              Json.bytesField(json, "name", name);
            });
      } else {
        out.text(row.covered() + "\t" + row.total() + "\t" + row.depth() + "\t");
        LocationRows.writeName(name, out);
        out.write('\n');
      }
    }
    return any;
  }
}

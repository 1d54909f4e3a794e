package dev.trawl.formats.fields;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import java.util.Arrays;

/**
 * What a plan should expect of the values in an input.
 *
 * @param format the sample's layout, in words
 */
public record RecordSample(Workload workload, String format) {
  /** Decodes a sample that is not folded. It may be several parts, which are cut anywhere. */
  public static RecordSample of(Workload raw, RecordQuery query, MatchRules rules) {
    int to = Terminators.NEWLINE.lineStart(raw.sample(), 0, raw.sample().length);
    to = to == 0 ? raw.sample().length : to;
    byte[] text = Arrays.copyOf(raw.sample(), to + 1 + Bytes.PADDING);
    text[to] = '\n';
    RecordTable table = new RecordTable();
    String format = "not told by the sample";
    try {
      Preamble preamble = to == 0 ? null : Preamble.detect(query, text, 0, to, true);
      if (preamble != null) {
        preamble.layout().scanner().scanLeniently(text, preamble.end(), to, table);
        format = preamble.layout().describe() + (preamble.header() == null ? "" : " and a header");
      }
    } catch (IOException e) {
      // The search will report this in its turn.
      format += ": " + e.getMessage();
    }
    if (table.size() == 0) {
      return new RecordSample(
          new Workload(raw.textBytes(), FoldedText.of(raw.sample(), rules)), format);
    }
    long rawBytes = 0;
    for (int record = 0; record < table.count(); record++) {
      rawBytes += table.end(record) - table.start(record);
    }
    // The planner reads a sample as lines.
    table.separateWith(Terminators.NEWLINE.usual(), 0);
    byte[] values = FoldedText.of(Arrays.copyOf(table.bytes(), table.size()), rules);
    long textBytes = (long) ((double) raw.textBytes() * table.size() / rawBytes);
    return new RecordSample(new Workload(textBytes, values), format);
  }
}

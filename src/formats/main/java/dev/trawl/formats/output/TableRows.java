package dev.trawl.formats.output;

import dev.trawl.internal.sink.OutputBuffer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Rows of tab-separated fields. */
final class TableRows implements Rows {
  private final OutputBuffer out;
  private final boolean hex;
  private final IntFunction<byte @Nullable []> labels;

  TableRows(OutputBuffer out, boolean hex, IntFunction<byte @Nullable []> labels) {
    this.out = out;
    this.hex = hex;
    this.labels = labels;
  }

  @Override
  public void count(long count, int id, byte[] pattern) {
    number(count);
    lastFields(id, pattern);
  }

  @Override
  public void missing(int id, byte[] pattern) {
    lastFields(id, pattern);
  }

  @Override
  public void coverage(int covered, int total, long records, int id, byte[] pattern) {
    number(covered);
    number(total);
    count(records, id, pattern);
  }

  @Override
  public void total(long total) {
    out.number(total);
    out.write('\n');
  }

  private void number(long value) {
    out.number(value);
    out.write('\t');
  }

  void lastFields(int id, byte[] pattern) {
    Fields.write(Fields.shown(pattern, hex), out);
    byte[] label = labels.apply(id);
    if (label != null) {
      out.write('\t');
      Fields.write(label, out);
    }
    out.write('\n');
  }
}

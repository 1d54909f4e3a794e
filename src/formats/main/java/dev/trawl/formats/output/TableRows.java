package dev.trawl.formats.output;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Rows of tab-separated fields. */
record TableRows(Output out, boolean hex, IntFunction<byte @Nullable []> labels) implements Rows {
  @Override
  public void match(
      byte[] file, long line, long record, long start, long end, int id, byte[] pattern) {
    Fields.write(file, out);
    out.write('\t');
    if (line > 0) {
      number(record > 0 ? record : line);
    }
    number(start);
    number(end);
    number(id);
    lastFields(id, pattern);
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
  public void total(long total) {
    out.number(total);
    out.write('\n');
  }

  private void number(long value) {
    out.number(value);
    out.write('\t');
  }

  private void lastFields(int id, byte[] pattern) {
    Fields.write(Fields.shown(pattern, hex), out);
    byte[] label = labels.apply(id);
    if (label != null) {
      out.write('\t');
      Fields.write(label, out);
    }
    out.write('\n');
  }
}

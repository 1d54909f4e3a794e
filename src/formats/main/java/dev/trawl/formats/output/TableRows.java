package dev.trawl.formats.output;

import java.io.ByteArrayOutputStream;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Rows of tab-separated fields. */
final class TableRows implements Rows {
  private final Output out;
  private final boolean hex;
  private final IntFunction<byte @Nullable []> labels;

  TableRows(Output out, boolean hex, IntFunction<byte @Nullable []> labels) {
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

  private void lastFields(int id, byte[] pattern) {
    out.write(lastFields(Fields.shown(pattern, hex), labels.apply(id)));
  }

  /** How a pattern's row ends: with the pattern, any label, and a newline. */
  static byte[] lastFields(byte[] pattern, byte @Nullable [] label) {
    ByteArrayOutputStream fields = new ByteArrayOutputStream();
    fields.writeBytes(Fields.escaped(pattern));
    if (label != null) {
      fields.write('\t');
      fields.writeBytes(Fields.escaped(label));
    }
    fields.write('\n');
    return fields.toByteArray();
  }
}

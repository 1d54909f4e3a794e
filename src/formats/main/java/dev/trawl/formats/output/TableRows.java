package dev.trawl.formats.output;

import java.util.HexFormat;
import java.util.function.UnaryOperator;

/** Rows of tab-separated fields. */
record TableRows(Output out, UnaryOperator<byte[]> shown) implements Rows {
  @Override
  public void match(
      byte[] file, long line, long record, long start, long end, int id, byte[] pattern) {
    escaped(file);
    out.write('\t');
    if (line > 0) {
      number(record > 0 ? record : line);
    }
    number(start);
    number(end);
    number(id);
    lastField(pattern);
  }

  @Override
  public void count(long count, int id, byte[] pattern) {
    number(count);
    lastField(pattern);
  }

  @Override
  public void missing(int id, byte[] pattern) {
    lastField(pattern);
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

  private void lastField(byte[] pattern) {
    escaped(shown.apply(pattern));
    out.write('\n');
  }

  private void escaped(byte[] field) {
    int done = 0;
    for (int at = 0; at < field.length; at++) {
      byte value = field[at];
      if ((value >= 0 && value < ' ') || value == '\\' || value == 0x7f) {
        out.write(field, done, at - done);
        out.text(escape(value));
        done = at + 1;
      }
    }
    out.write(field, done, field.length - done);
  }

  private static String escape(byte value) {
    return switch (value) {
      case '\t' -> "\\t";
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\\' -> "\\\\";
      default -> "\\x" + HexFormat.of().toHexDigits(value);
    };
  }
}

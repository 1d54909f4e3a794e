package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.base.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes the changed cells of a row, so that they are read back as they were given. */
final class CellWriter implements ValuePlaces.Writer {
  private final Dialect dialect;
  private final byte[] row;
  private final int rowStart;
  private final OutputStream out;

  CellWriter(Dialect dialect, byte[] row, int rowStart, OutputStream out) {
    this.dialect = dialect;
    this.row = row;
    this.rowStart = rowStart;
    this.out = out;
  }

  /** A cell keeps its quotes and the spaces around it, unless it has to gain quotes. */
  @Override
  public void write(byte[] value, int from, int to) throws IOException {
    int start = from;
    int end = to;
    while (start < end && row[start] == ' ') {
      start++;
    }
    while (end > start && row[end - 1] == ' ') {
      end--;
    }
    byte[] padded = Arrays.copyOf(value, value.length + Bytes.PADDING);
    if (dialect.escapesPlainCells() && row[start] != '"' && value.length > 0) {
      out.write(row, from, start - from);
      writeEscaped(padded, value.length);
      out.write(row, end, to - end);
      return;
    }
    boolean knowsQuotes = dialect.kind() != Dialect.Kind.LOG_WITHOUT_QUOTES;
    if (knowsQuotes && row[start] != '"' && needsQuotes(padded, value.length, from, to)) {
      // By RFC 4180, a quote after a space is an ordinary byte.
      writeQuoted(value);
      return;
    }
    out.write(row, from, start - from);
    if (!knowsQuotes) {
      writeWithoutQuotes(padded, value.length, from == rowStart);
    } else if (row[start] == '"') {
      writeQuoted(value);
    } else {
      out.write(value);
    }
    out.write(row, end, to - end);
  }

  private boolean needsQuotes(byte[] value, int length, int from, int to) {
    if (length == 0) {
      // A blank line is no row, and a run of blanks is one delimiter.
      boolean isAlone =
          from == rowStart && (dialect.endsRow(row[to]) || !dialect.delimiter().isAt(row, to));
      return isAlone || dialect.delimiter().isBlanks();
    }
    if (value[0] == '"'
        || value[0] == ' '
        || value[length - 1] == ' '
        || (from == rowStart && value[0] == '#')) {
      return true;
    }
    // A file whose plain cells hold quotes is read by programs that know no quoting.
    boolean takesQuotes = TableScanner.nextQuote(row, from, to) < to;
    for (int at = 0; at < length; at++) {
      // Other programs divide a table of one column at its commas.
      boolean divides = dialect.delimiter().equals(Delimiter.NONE) && value[at] == ',';
      if (divides || breaksCell(value, at) || (value[at] == '"' && !takesQuotes)) {
        return true;
      }
    }
    return false;
  }

  private boolean breaksCell(byte[] value, int at) {
    return value[at] == '\n' || value[at] == '\r' || dialect.delimiter().isAt(value, at);
  }

  private void writeQuoted(byte[] value) throws IOException {
    boolean backslashes = dialect.hasBackslashes();
    out.write('"');
    for (byte next : value) {
      if (next == '"' || (backslashes && next == '\\')) {
        out.write(backslashes ? '\\' : '"');
      }
      if (dialect.isLog() && (next == '\n' || next == '\r')) {
        writeInHex(next);
      } else {
        out.write(next);
      }
    }
    out.write('"');
  }

  private void writeEscaped(byte[] value, int length) throws IOException {
    for (int at = 0; at < length; at++) {
      if (value[at] == '\\' || breaksCell(value, at) || (at == 0 && value[0] == '"')) {
        out.write('\\');
      }
      out.write(value[at]);
    }
  }

  private void writeWithoutQuotes(byte[] value, int length, boolean isFirst) throws IOException {
    if (length == 0) {
      out.write('-');
    }
    for (int at = 0; at < length; at++) {
      if (breaksCell(value, at) || (isFirst && at == 0 && value[0] == '#')) {
        writeInHex(value[at]);
      } else {
        out.write(value[at]);
      }
    }
  }

  /** Each row of a log is one line. This is how Zeek writes a byte that it cannot hold. */
  private void writeInHex(byte value) throws IOException {
    out.write(("\\x" + HexFormat.of().toHexDigits(value)).getBytes(US_ASCII));
  }
}

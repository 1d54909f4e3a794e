package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the headers of tables that were joined to the first, as by {@code cat}. Such a line has the
 * name of a wanted column and another of the first header's names. Data may hold one name alone, so
 * that counts only among other names, in a line with another number of cells.
 */
final class LaterHeaders {
  static final String DIFFERENT =
      "this looks like the header of a joined table with other columns; name each table as a file"
          + " of its own or, if it is a row, give the columns by number";

  /** A cell that is usual as a column's name, perhaps in quotes. */
  private static final String NAME = "(\"?)[\\p{L}_][\\p{L}\\w -]*\\1";

  private final Dialect dialect;
  private final byte[][] names;
  private final int[] named;

  /** What {@link #columns} gives for the first header. */
  private final int[] own;

  /** {@code named} has the columns that the query asks for by name. */
  LaterHeaders(Dialect dialect, List<String> header, int[] named) {
    this.dialect = dialect;
    this.named = named;
    names = new byte[header.size()][];
    own = new int[names.length];
    for (int column = 0; column < names.length; column++) {
      names[column] = header.get(column).strip().getBytes(UTF_8);
      own[column] = names[column].length == 0 ? -1 : column;
    }
  }

  /** The start of the first such line in a text of whole lines, or {@code to}. */
  int next(byte[] text, int from, int to) {
    int first = to;
    for (int column : named) {
      for (int at = from; (at = findName(text, at, first, names[column])) < first; ) {
        int line = at;
        while (line > from && !dialect.endsRow(text[line - 1])) {
          line--;
        }
        boolean hasName = false;
        boolean hasOther = false;
        int[] cells = columns(text, line);
        for (int cell : cells) {
          boolean same = cell >= 0 && Arrays.equals(names[cell], names[column]);
          hasName |= same;
          hasOther |= cell >= 0 && !same;
        }
        if (hasName && (hasOther || (cells.length != names.length && hasOnlyNames(text, line)))) {
          first = line;
        }
        at = dialect.nextLine(text, at);
      }
    }
    return first;
  }

  /** Whether a line repeats the first header. */
  boolean repeats(byte[] text, int line) {
    return Arrays.equals(columns(text, line), own);
  }

  /** For each cell of a line, the first header's column that has it as its name, or -1. */
  private int[] columns(byte[] text, int line) {
    IntList found = new IntList();
    for (int at = Preamble.skipMark(text, line); ; at = dialect.delimiter().end(text, at)) {
      int start = at;
      while (!dialect.endsCell(text, at)) {
        at++;
      }
      found.add(columnNamed(text, start, at, found.size()));
      if (dialect.endsRow(text[at])) {
        return found.toArray();
      }
    }
  }

  private boolean hasOnlyNames(byte[] text, int line) {
    for (int at = Preamble.skipMark(text, line); ; at = dialect.delimiter().end(text, at)) {
      int start = at;
      while (!dialect.endsCell(text, at)) {
        at++;
      }
      if (!new String(text, start, at - start, UTF_8).strip().matches(NAME)) {
        return false;
      }
      if (dialect.endsRow(text[at])) {
        return true;
      }
    }
  }

  /** The search starts at the cell's own column, since a header may have a name twice. */
  private int columnNamed(byte[] text, int from, int to, int first) {
    while (from < to && isPadding(text[from])) {
      from++;
    }
    while (from < to && isPadding(text[to - 1])) {
      to--;
    }
    for (int i = 0; from < to && i < names.length; i++) {
      int column = (first + i) % names.length;
      if (names[column].length == to - from && isAt(text, from, names[column])) {
        return column;
      }
    }
    return -1;
  }

  private static boolean isPadding(byte value) {
    return value == ' ' || value == '"' || value == '\r';
  }

  private static int findName(byte[] text, int from, int to, byte[] name) {
    VectorKernels kernels = Kernels.forBytes(to - from);
    if (kernels != null && name.length > 0) {
      return kernels.indexOfName(text, from, to, name);
    }
    for (int at = from; name.length > 0 && at + name.length < to; at++) {
      if (isAt(text, at, name)) {
        return at;
      }
    }
    return to;
  }

  private static boolean isAt(byte[] text, int at, byte[] name) {
    for (int i = 0; i < name.length; i++) {
      if ((text[at + i] | 0x20) != (name[i] | 0x20)) {
        return false;
      }
    }
    return true;
  }
}

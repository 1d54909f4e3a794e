package dev.trawl.cli.grep;

import dev.trawl.cli.files.Operand;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Prints the header rows of tables that share one output. A header waits for its table's first
 * printed row, and is left out if it repeats the one above, so every row is under its own header.
 */
final class Headers {
  private final Printer printer;
  private final Consumer<String> warnings;
  private @Nullable Header first;
  private @Nullable Header waiting;
  private @Nullable Header printed;
  private boolean warned;

  private record Header(Operand file, TextRecord row) {
    /** Tables that differ only in their line ends have the same header. */
    boolean repeats(Header other) {
      return Arrays.equals(row.text(), 0, length(), other.row.text(), 0, other.length());
    }

    private int length() {
      int length = row.end();
      while (length > 0 && (row.text()[length - 1] == '\n' || row.text()[length - 1] == '\r')) {
        length--;
      }
      return length;
    }
  }

  Headers(Printer printer, Consumer<String> warnings) {
    this.printer = printer;
    this.warnings = warnings;
  }

  /** Takes the header of the table that has just begun. */
  void add(Operand file, TextRecord row) {
    waiting = new Header(file, row.copy(SelectionOutput.Highlights.NONE));
    if (first == null) {
      first = waiting;
    }
  }

  /** Comes before each printed row. */
  void beforeRow() {
    Header header = waiting;
    waiting = null;
    if (header == null || (printed != null && header.repeats(printed))) {
      return;
    }
    if (printed != null && !warned) {
      warned = true;
      warnings.accept(
          header.file().equals(printed.file())
              ? header.file().name() + ": its header changes, so each is printed above its rows"
              : header.file().name()
                  + ": its header differs from that of "
                  + printed.file().name()
                  + ", so both are printed; --output-dir keeps the tables apart");
    }
    print(header);
  }

  void endInput() {
    waiting = null;
  }

  /** A result without rows is still a table, so it gets the first header. */
  void finish() {
    if (printed == null && first != null) {
      print(first);
    }
  }

  private void print(Header header) {
    printer.line(header.file().label(), header.row(), true);
    printed = header;
  }
}

package dev.trawl.cli.grep;

import dev.trawl.cli.files.Operand;
import dev.trawl.formats.output.Fields;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Prints records, and the separators between their groups, to the output or to a draft of it. */
final class RecordPrinter {
  private final GrepOptions options;
  private final Printer printer;
  private final boolean hex;
  private final @Nullable IntFunction<byte @Nullable []> labels;
  private byte[] name = {};

  boolean printedAny;

  /** The offset at which the latest printed record of this file ends. */
  long printedUpTo;

  RecordPrinter(GrepOptions options, Printer printer, PatternList list) {
    this.options = options;
    this.printer = printer;
    this.hex = list.isHex();
    this.labels = options.withPattern ? list.labels() : null;
  }

  void begin(Operand file) {
    name = file.label();
    printer.alignFor(file.size());
    printedUpTo = -1;
  }

  /** Prints a separator, if a record at this offset starts another group. */
  void separate(long offset) {
    if (options.separator != null && printedAny && offset != printedUpTo) {
      printer.separator(options.separator.bytes());
    }
  }

  void print(TextRecord record, boolean selected) {
    if (labels != null && selected) {
      byte[] label = labels.apply(record.highlights().firstId());
      printer.field(label != null ? label : Fields.shown(record.highlights().firstPattern(), hex));
    }
    printer.line(name, record, selected);
    printedUpTo = record.offset() + (record.end() - record.start());
    printedAny = true;
  }
}

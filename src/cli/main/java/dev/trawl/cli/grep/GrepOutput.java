package dev.trawl.cli.grep;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.TextJob;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.OutputBuffer;
import dev.trawl.internal.sink.RowFormat;
import dev.trawl.internal.sink.SelectionOutput;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prints the selected records, the separators between their groups, and each file's report. */
final class GrepOutput implements SelectionOutput {
  private final GrepOptions options;
  private final Printer printer;
  private final @Nullable RowFormat rows;
  private final TextJob job;
  private final Console console;
  private final RecordPrinter records;
  private final boolean verbatim;
  private @Nullable Operand file;

  /** Null until a table is met. */
  private @Nullable Headers headers;

  private boolean selectedAny;

  GrepOutput(
      GrepOptions options,
      Printer printer,
      @Nullable RowFormat rows,
      TextJob job,
      Console console) {
    this.rows = rows;
    this.options = options;
    this.printer = printer;
    this.job = job;
    this.console = console;
    this.records = new RecordPrinter(options, printer, job.list());
    this.verbatim = printer.isVerbatim() && !options.withPattern && options.separator == null;
  }

  boolean selectedAny() {
    return selectedAny;
  }

  @Override
  public @Nullable RowFormat rows() {
    return rows;
  }

  @Override
  public boolean isVerbatim() {
    return verbatim;
  }

  @Override
  public boolean usesCounts() {
    return options.report == GrepOptions.Report.COUNT;
  }

  @Override
  public Drafter drafter(Input input, OutputBuffer draft) {
    return new DraftPrinter(Operand.of(input), draft);
  }

  @Override
  public boolean usesHighlights() {
    return options.onlyMatching
        || options.withPattern
        || options.colors.match(true).isVisible()
        || options.colors.match(false).isVisible();
  }

  @Override
  public void begin(Input input) {
    file = Operand.of(input);
    records.begin(file);
  }

  @Override
  public void header(TextRecord header) {
    if (options.report != GrepOptions.Report.LINES || options.onlyMatching) {
      return;
    }
    if (headers == null) {
      headers = new Headers(printer, console::warn);
    }
    headers.add(requireNonNull(file), header);
  }

  @Override
  public void accept(TextRecord record, boolean selected) {
    introduce(record.offset());
    records.print(record, selected);
  }

  @Override
  public void continuesAt(long offset) {
    records.printedUpTo = offset;
  }

  @Override
  public boolean continuesAfter(long selected) {
    selectedAny |= selected > 0;
    return options.report != GrepOptions.Report.NOTHING || selected == 0;
  }

  @Override
  public void binaryMatch(Input input) {
    // GNU grep counts this message as a group, so a separator follows it.
    records.printedAny = true;
    flush();
    console.error(input.name() + ": binary file matches");
  }

  @Override
  public void end(Input input, long selected, @Nullable TrawlException failure) {
    selectedAny |= selected > 0;
    if (headers != null) {
      headers.endInput();
    }
    if (failure != null) {
      job.failed(failure);
    }
    Operand operand = Operand.of(input);
    if (!operand.wasOpened()) {
      return;
    }
    GrepOptions.Report listed =
        selected > 0 ? GrepOptions.Report.FILES_WITH : GrepOptions.Report.FILES_WITHOUT;
    if (options.report == GrepOptions.Report.COUNT) {
      printer.count(operand.label(), selected);
    } else if (options.report == listed) {
      printer.fileName(operand.label());
    }
  }

  /** Comes after the last input. */
  void finish() {
    if (headers != null) {
      headers.finish();
    }
  }

  @Override
  public void flush() {
    console.out().flush();
  }

  /** Prints what comes before a record at this offset. */
  private void introduce(long offset) {
    records.separate(offset);
    if (headers != null) {
      headers.beforeRow();
    }
  }

  /**
   * Prints a slice's records to a draft. A separator or a header before the first depends on the
   * earlier slices, so {@link #adopt} prints it.
   */
  private final class DraftPrinter implements Drafter {
    private final RecordPrinter own;
    private long firstOffset;

    DraftPrinter(Operand file, OutputBuffer draft) {
      own = new RecordPrinter(options, printer.writingTo(draft), job.list());
      own.begin(file);
    }

    @Override
    public void accept(TextRecord record, boolean selected) {
      firstOffset = own.printedAny ? firstOffset : record.offset();
      own.separate(record.offset());
      own.print(record, selected);
    }

    @Override
    public void adopt(Consumer<OutputBuffer> drafted) {
      introduce(firstOffset);
      drafted.accept(console.out());
      printer.endOfLine();
      records.printedUpTo = own.printedUpTo;
      records.printedAny = true;
    }
  }
}

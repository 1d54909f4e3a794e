package dev.trawl.internal.sink;

import dev.trawl.internal.input.StoredLayout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Passes records on to an output, and fits those that {@linkplain StoredLayout#hasSeparators have
 * separators} to it. A copy gets no separator before its first record, and any other output gets
 * lines.
 */
final class SeparatedRecords implements SelectionOutput {
  private final SelectionOutput output;

  /** Null while the records have no separators. */
  private @Nullable StoredLayout layout;

  /** Where in the input the bytes end that were passed on last. */
  private long passedUpTo;

  private boolean followsRecord;

  SeparatedRecords(SelectionOutput output) {
    this.output = output;
  }

  /** Starts a new input. */
  void reset() {
    layout = null;
    passedUpTo = 0;
    followsRecord = false;
  }

  /** Takes the layout of the next records, if there are any. */
  void expect(@Nullable StoredLayout next) {
    if (next != null) {
      layout = next.hasSeparators() ? next : null;
    }
  }

  /** Passes on what encloses the records, if the output wants it, and returns whether it does. */
  boolean acceptStructure(TextRecord structure) {
    if (output.keepsStructure()) {
      output.accept(structure, false);
      passedUpTo = endOf(structure);
      followsRecord = false;
    }
    return output.keepsStructure();
  }

  @Override
  public boolean isVerbatim() {
    return layout == null && output.isVerbatim();
  }

  @Override
  public void accept(TextRecord record, boolean selected) {
    if (layout == null) {
      output.accept(record, selected);
      return;
    }
    boolean adjoins = record.offset() == passedUpTo;
    if (!output.keepsStructure()) {
      TextRecord line = asLine(from(layout.textStart(record.text(), record.start()), record));
      if (adjoins && followsRecord) {
        output.continuesAt(line.offset());
      }
      output.accept(line, selected);
    } else if (adjoins || followsRecord) {
      output.accept(record, selected);
    } else {
      output.accept(from(layout.startAsFirst(record.text(), record.start()), record), selected);
    }
    passedUpTo = endOf(record);
    followsRecord = true;
  }

  private static long endOf(TextRecord record) {
    return record.offset() + (record.end() - record.start());
  }

  private static TextRecord from(int start, TextRecord record) {
    long offset = record.offset() + (start - record.start());
    return new TextRecord(
        record.text(), start, record.end(), record.number(), offset, record.highlights());
  }

  private static TextRecord asLine(TextRecord record) {
    byte[] line = Arrays.copyOfRange(record.text(), record.start(), record.end() + 1);
    line[line.length - 1] = '\n';
    Highlights moved = new MovedHighlights(record, line);
    return new TextRecord(line, 0, line.length, record.number(), record.offset(), moved);
  }

  /** The highlights of a record, in a copy of its text. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record MovedHighlights(TextRecord original, byte[] copy) implements Highlights {
    @Override
    public void forEach(MatchReceiver receiver) {
      int shift = original.start();
      original
          .highlights()
          .forEach(
              (start, end) -> {
                // A decoded match is written into the original only now.
                System.arraycopy(original.text(), start, copy, start - shift, end - start);
                receiver.match(start - shift, end - shift);
              });
    }

    @Override
    public int firstId() {
      return original.highlights().firstId();
    }

    @Override
    public byte[] firstPattern() {
      return original.highlights().firstPattern();
    }
  }
}

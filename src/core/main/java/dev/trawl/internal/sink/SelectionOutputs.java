package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outputs of a {@link SelectSink}: one for the selected records, and perhaps one for the rest.
 * It gives them what their {@link Selector} does not: headers, the lines that are no records, and
 * records that were cut over batches.
 */
final class SelectionOutputs {
  private final boolean invert;
  private final SelectionOutput output;
  private @Nullable SelectionOutput others;
  private final Selector selector;

  /** What the selector hands its records to: one for each output that takes any. */
  private final List<SeparatedRecords> receivers = new ArrayList<>();

  private boolean copiesStructure;

  /** The record that an earlier batch left open, if its bytes are needed. */
  private @Nullable CutRecord cut;

  // Of the current slice: the lines before it, and how many of its other lines are passed on.
  private long linesBefore;
  private int copied;

  /** Unless it {@code prints}, the output gets no records. */
  SelectionOutputs(Selection selection, SelectionOutput output, boolean prints) {
    this.invert = selection.invert();
    this.output = output;
    this.selector = new Selector(selection, prints ? receiverFor(output) : null);
  }

  /** What gives them their records. */
  Selector selector() {
    return selector;
  }

  void passOthersTo(SelectionOutput others) {
    this.others = others;
    selector.others = receiverFor(others);
  }

  /** The output of the records that are not selected, if there is one. */
  @Nullable SelectionOutput others() {
    return others;
  }

  /** Which stored bytes they need. */
  Framing.Stored stored() {
    if (copy() != null) {
      return Framing.Stored.ALL;
    }
    if (output.isCopy()) {
      return Framing.Stored.COPIED;
    }
    boolean enclosed = output.keepsStructure() || (others != null && others.keepsStructure());
    return enclosed ? Framing.Stored.ENCLOSED : Framing.Stored.RECORDS;
  }

  /** Whether a copy of this input has been given a bracket, so that it needs all the others. */
  boolean copiesStructure() {
    return copiesStructure;
  }

  void begin(Input input) {
    copiesStructure = false;
    for (SeparatedRecords receiver : receivers) {
      receiver.reset();
    }
    output.begin(input);
    if (others != null) {
      others.begin(input);
    }
  }

  /** Starts a slice, and passes on its header with what precedes that. */
  void enter(Slice slice) {
    linesBefore = slice.linesBefore();
    copied = 0;
    for (SeparatedRecords receiver : receivers) {
      receiver.expect(slice.layout());
    }
    Slice.Line header = slice.header();
    if (header != null) {
      copyOtherLines(slice, header.offset());
      selector.endContext();
      output.header(textOf(header));
      if (others != null) {
        others.header(textOf(header));
      }
    }
  }

  /** Passes on the slice's further lines that are no records and lie before an offset. */
  void copyOtherLines(Slice slice, long offset) {
    List<Slice.Line> lines = slice.otherLines();
    while (copied < lines.size() && lines.get(copied).offset() < offset) {
      Slice.Line line = lines.get(copied++);
      if (line.isStructure()) {
        for (SeparatedRecords receiver : receivers) {
          copiesStructure |= receiver.acceptStructure(textOf(line));
        }
      } else if (!selector.isDone()) {
        requireNonNull(copy()).accept(textOf(line), false);
      }
    }
  }

  /** Keeps a part of a record that ends in a later batch. */
  void hold(TextRecord part, long heapBytes) {
    cut = cut == null ? new CutRecord(heapBytes) : cut;
    cut.add(part);
  }

  /** Passes on the parts that are held, if any, now that their record is judged. */
  void passCutRecord(boolean matches) {
    boolean selected = matches != invert;
    SelectionOutput receiver = selected ? output : others;
    if (cut != null && receiver != null) {
      cut.passTo(receiver, selected);
    }
    dropCutRecord();
  }

  void dropCutRecord() {
    if (cut != null) {
      cut.close();
      cut = null;
    }
  }

  void flush() {
    output.flush();
    if (others != null) {
      others.flush();
    }
  }

  void end(Input input, @Nullable TrawlException failure) {
    output.end(input, selector.selected(), failure);
    if (others != null) {
      others.end(input, selector.selected(), failure);
    }
  }

  private SeparatedRecords receiverFor(SelectionOutput target) {
    SeparatedRecords receiver = new SeparatedRecords(target);
    receivers.add(receiver);
    return receiver;
  }

  /**
   * The output of the records that do not match, if it also takes the lines that are no records.
   */
  private @Nullable SelectionOutput copy() {
    SelectionOutput unmatched = invert ? output : others;
    return unmatched != null && unmatched.isCopy() ? unmatched : null;
  }

  private TextRecord textOf(Slice.Line line) {
    byte[] stored = line.stored();
    return new TextRecord(
        stored, 0, stored.length, linesBefore + line.line(), line.offset(), Highlights.NONE);
  }
}

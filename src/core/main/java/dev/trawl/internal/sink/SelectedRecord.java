package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.internal.search.Matches;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over some lines or records of a span, and over the matches of each. A line is its own
 * value, and positions count from the start of a match's value.
 */
public final class SelectedRecord {
  private final Batch batch;
  private final Span span;
  private final @Nullable StoredLayout layout;
  private final Matches matches;

  private SelectionOutput.@Nullable TextRecord stored;
  private int position;
  private int textStart;
  private int textEnd;

  /** Null until one is asked for. */
  private @Nullable List<String> fields;

  SelectedRecord(Batch batch, Slice slice, Span span, Matches matches) {
    this.batch = batch;
    this.span = span;
    this.layout = slice.layout();
    this.matches = matches;
  }

  /** Positions must rise. */
  void moveTo(RecordCursor records, int next) {
    position = next;
    stored = records.get(next, false);
    fields = null;
    byte[] text = stored.text();
    textStart = stored.start();
    textEnd = stored.end();
    if (layout == null) {
      matches.enter(textStart, textStart, textEnd--, span.ceiling());
      return;
    }
    textStart = layout.textStart(text, textStart);
    while (textEnd > textStart && (text[textEnd - 1] == '\n' || text[textEnd - 1] == '\r')) {
      textEnd--;
    }
    int first = batch.table().position(next);
    matches.enter(first, first, batch.table().position(next + 1), span.ceiling());
  }

  /** The number of its first line. */
  public long line() {
    return requireNonNull(stored).number();
  }

  /** A copy of it as it is stored, without its line end. */
  public byte[] text() {
    return Arrays.copyOfRange(requireNonNull(stored).text(), textStart, textEnd);
  }

  /** The first value of a field, whether or not that is searched; null if it has none. */
  public byte @Nullable [] valueOf(String field) {
    SelectionOutput.TextRecord record = requireNonNull(stored);
    return layout == null
        ? null
        : layout.valueOf(field, record.text(), record.start(), record.end());
  }

  /** Moves to its next match, by start and then by end. Matches may overlap. */
  public boolean nextMatch() {
    return matches.next();
  }

  public int start() {
    return matches.start() - origin();
  }

  public int end() {
    return matches.end() - origin();
  }

  /** A copy of the match as the value has it. */
  public byte[] match() {
    return Arrays.copyOfRange(batch.text(), matches.start(), matches.end());
  }

  public int id() {
    return matches.id();
  }

  public byte[] pattern() {
    return matches.pattern();
  }

  /** The field that holds the match; null in a line, and for a value that has no key. */
  public @Nullable String field() {
    if (layout == null) {
      return null;
    }
    if (fields == null) {
      SelectionOutput.TextRecord record = requireNonNull(stored);
      fields = layout.fieldsIn(record.text(), record.start(), record.end());
    }
    String field = fields.get(matches.value() - batch.table().firstValue(position));
    return field.isEmpty() ? null : field;
  }

  private int origin() {
    return layout == null ? position : batch.table().valueStart(matches.value());
  }
}

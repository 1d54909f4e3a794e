package dev.trawl.internal.records;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.InputProgress;
import dev.trawl.internal.input.Slice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The records that end in one {@link Slice} of an input. */
public final class RecordSlice {
  final Slice text;
  final FieldCensus census;
  List<Run> runs = new ArrayList<>();
  List<Run> assumedHeader = List.of();
  @Nullable RecordLayout layout;
  @Nullable Header header;
  int lines;
  int records;

  /** What is wrong with the record that follows the slice's lines. */
  @Nullable String fault;

  /** Why the input's layout could not be told. */
  @Nullable IOException unreadable;

  /**
   * A table's header row.
   *
   * @param line from 1
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Header(byte[] raw, long offset, int line) {}

  RecordSlice(Slice text, FieldCensus census) {
    this.text = text;
    this.census = census;
  }

  public InputProgress source() {
    return text.source();
  }

  public boolean isLast() {
    return text.isLast();
  }

  /** All of its records, or after compaction only those in which matches may be. */
  public List<Run> runs() {
    return runs;
  }

  /**
   * The rows that were left out because they look like a title and a header. Their values come
   * before those of the runs, so that a sink can tell the user if they would have matched.
   */
  public List<Run> assumedHeader() {
    return assumedHeader;
  }

  /** Null until enough of the input has been read to tell. */
  public @Nullable RecordLayout layout() {
    return layout;
  }

  /** The input's header, in the slice that has its first records. */
  public @Nullable Header header() {
    return header;
  }

  /** How many lines it had before compaction. */
  public int lines() {
    return lines;
  }

  /** How many records it had before compaction. */
  public int records() {
    return records;
  }

  public FieldCensus census() {
    return census;
  }

  /** Why the input cannot be read beyond this slice, or null. Ignore its later slices. */
  public @Nullable TrawlException failure(long linesBefore) {
    String name = source().input().name();
    if (fault != null) {
      return Failures.of(name, new IOException("line " + (linesBefore + lines + 1) + ": " + fault));
    }
    return text.failure() != null || unreadable == null
        ? text.failure()
        : Failures.of(name, unreadable);
  }

  boolean hasFailed() {
    return fault != null || unreadable != null || text.failure() != null;
  }

  RecordSlice withRuns(List<Run> keptHeader, List<Run> kept) {
    RecordSlice copy = new RecordSlice(text, census);
    copy.runs = kept;
    copy.assumedHeader = keptHeader;
    copy.layout = layout;
    copy.header = header;
    copy.lines = lines;
    copy.records = records;
    copy.fault = fault;
    copy.unreadable = unreadable;
    return copy;
  }
}

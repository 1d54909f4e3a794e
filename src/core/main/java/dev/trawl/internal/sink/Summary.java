package dev.trawl.internal.sink;

import dev.trawl.TrawlException;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How much a search has read and selected of each input. */
public final class Summary {
  private final List<Entry> entries = new ArrayList<>();

  // Of the current input.
  private long records;
  private boolean inLine;
  private long selected;
  private long latestSelected = -1;
  private long size;

  /**
   * One input.
   *
   * @param records its lines, or in a format its records
   * @param selected those that a selection took; for any other sink, those in which a match starts
   * @param size the sum of its slices' {@link Slice#size}
   * @param failure why it was not read to its end or got no copy, or null
   */
  public record Entry(
      Input input, long records, long selected, long size, @Nullable TrawlException failure) {}

  /** The inputs that have ended, in order. */
  public List<Entry> entries() {
    return entries;
  }

  /** Notes failures that came to light after the search of these inputs. */
  void addFailures(Map<Input, TrawlException> failures) {
    entries.replaceAll(
        entry ->
            new Entry(
                entry.input,
                entry.records,
                entry.selected,
                entry.size,
                entry.failure != null ? entry.failure : failures.get(entry.input)));
  }

  void add(Slice slice, boolean hasRecords, MatchedRecords matched) {
    selected += matched.count();
    if (matched.last() >= 0) {
      // A line or a record may have matches on both sides of a cut.
      selected -= records + matched.first() == latestSelected ? 1 : 0;
      latestSelected = records + matched.last();
    }
    records += hasRecords ? slice.records() : slice.lines() + slice.omittedLines();
    inLine = slice.size() == 0 ? inLine : slice.endsInLine();
    size += slice.size();
  }

  /** For a sink that counts what it selects by itself. */
  void select(long count) {
    selected += count;
  }

  void end(Input input, @Nullable TrawlException failure) {
    entries.add(new Entry(input, records + (inLine ? 1 : 0), selected, size, failure));
    records = 0;
    inLine = false;
    selected = 0;
    latestSelected = -1;
    size = 0;
  }
}

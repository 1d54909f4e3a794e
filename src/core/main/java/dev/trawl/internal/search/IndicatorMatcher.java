package dev.trawl.internal.search;

import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.indicator.IndicatorTable;
import dev.trawl.internal.indicator.TokenScanner;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.pattern.WrittenPatterns;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the tokens that a list's indicators cover. Only the CPU runs it. */
public final class IndicatorMatcher implements Matcher {
  /** In nanoseconds for each byte of a log that is mostly tokens. */
  private static final double COST = 0.6;

  private final IndicatorTable table;
  private final long count;

  private IndicatorMatcher(IndicatorTable table, long count) {
    this.table = table;
    this.count = count;
  }

  /** The matcher of a list's indicators, of which it must have some. It takes a pass. */
  public static IndicatorMatcher build(Patterns patterns, Settings settings) {
    long count = patterns.histogram().indicators();
    long bytes = IndicatorTable.footprint(count);
    if (count > IndicatorTable.MOST || bytes > settings.tableBytes()) {
      throw new TrawlException(
          "the table of "
              + count
              + " indicators needs "
              + Sizes.describe(bytes)
              + ", and the memory budget leaves "
              + Sizes.describe(settings.tableBytes())
              + "; raise --memory, or split the list");
    }
    WrittenPatterns written = new WrittenPatterns(patterns, settings.feedBlockBytes());
    IndicatorTable table = new IndicatorTable((int) count, patterns.rules(), written::copy);
    patterns.forEachBlock(settings.threads(), () -> block -> block.indicators().addTo(table));
    table.finish();
    return new IndicatorMatcher(table, count);
  }

  @Override
  public String name() {
    return "token scanner";
  }

  @Override
  public double cost() {
    return COST;
  }

  @Override
  public long footprint() {
    return table.footprint();
  }

  @Override
  public String explain() {
    return PlanText.line("indicators %,d, in a table of %s", count, Sizes.describe(footprint()));
  }

  @Override
  public MatchCursor open(
      MatchBuffer buffer, @Nullable MatchCursor spare, List<Submission.BatchScan> scans) {
    // A buffer belongs to one search, which has one such matcher.
    Cursor cursor = spare instanceof Cursor own ? own : new Cursor(buffer, table);
    cursor.reset();
    return cursor;
  }

  /** A match's reference is its ID. */
  private static final class Cursor extends MatchCursor implements TokenScanner.Receiver {
    /** How much text the kernel marks at once, so that it is still in cache when it is read. */
    private static final int STEP = 128 * Sizes.KIB;

    /** The cursor scans ahead until it holds this many matches. */
    private static final int ENOUGH = 16_384;

    private final TokenScanner scanner;

    /** For each match, its start above its index in the other lists. */
    private final LongList starts = new LongList();

    private final IntList ends = new IntList();
    private final IntList ids = new IntList();
    private int next;
    private int scanned;

    Cursor(MatchBuffer buffer, IndicatorTable table) {
      super(buffer, true);
      scanner = new TokenScanner(table, this);
    }

    void reset() {
      starts.clear();
      next = 0;
      scanned = buffer.from();
    }

    @Override
    protected int seek(int from, int to) {
      while (true) {
        while (next < starts.size() && startOf(next) < from) {
          next++;
        }
        if (next < starts.size()) {
          return startOf(next) < to ? startOf(next) : END;
        }
        if (scanned >= Math.min(to, buffer.to()) || from >= to) {
          return END;
        }
        scanAhead(from);
      }
    }

    @Override
    protected void collect(int start) {
      for (int i = next; i < starts.size() && startOf(i) == start; i++) {
        int index = (int) starts.get(i);
        if (ends.get(index) <= buffer.ceiling) {
          buffer.addAllowed(ids.get(index), start, ends.get(index) - start);
        }
      }
    }

    @Override
    protected int id(int reference) {
      return reference;
    }

    @Override
    protected void cover(Spans spans) {
      int to = buffer.to();
      for (int at = seek(buffer.from(), to); at != END; at = seek(at + 1, to)) {
        for (int i = next; i < starts.size() && startOf(i) == at; i++) {
          spans.add(at, ends.get((int) starts.get(i)));
        }
      }
    }

    @Override
    public void match(int start, int end, int id) {
      starts.add((long) start << 32 | ends.size());
      ends.add(end);
      ids.add(id);
    }

    private int startOf(int index) {
      return (int) (starts.get(index) >>> 32);
    }

    private void scanAhead(int from) {
      starts.clear();
      ends.clear();
      ids.clear();
      next = 0;
      byte[] text = buffer.bytes();
      int to = buffer.to();
      scanned = TokenScanner.runStart(text, scanned, Math.min(to, Math.max(scanned, from)));
      VectorKernels kernels = Kernels.forBytes(to - scanned);
      while (scanned < to && starts.size() < ENOUGH) {
        int end = TokenScanner.runEnd(text, scanned + Math.min(STEP, to - scanned), to);
        scanner.scan(kernels == null ? null : kernels.indicators(), text, scanned, end, to);
        scanned = end;
      }
      starts.sortDistinct();
    }
  }
}

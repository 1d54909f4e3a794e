package dev.trawl.seq;

import dev.trawl.Engine;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.RunCounter;
import dev.trawl.internal.search.MatchBuffer;
import dev.trawl.internal.search.MatchCursor;
import dev.trawl.internal.search.Matcher;
import dev.trawl.internal.search.Values;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.KmerScanner;
import dev.trawl.spi.Hits;
import dev.trawl.spi.KmerCountTables;
import dev.trawl.spi.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Counts, for each value, its K-mers that an index has. It cannot tell where they are. */
final class KmerMatcher implements Matcher, Loadable {
  /** Rough nanoseconds for each base, however many match. */
  private static final double STEP = Kernels.areInUse() ? 1 : 5;

  private final KmerIndex index;
  private final boolean bothStrands;
  private final Queue<KmerScanner> idle = new ConcurrentLinkedQueue<>();

  KmerMatcher(KmerIndex index, boolean bothStrands) {
    this.index = index;
    this.bothStrands = bothStrands;
  }

  @Override
  public String name() {
    return "kmer-index";
  }

  @Override
  public Engine engine() {
    return Engine.LOOKUP;
  }

  @Override
  public double cost() {
    return STEP;
  }

  @Override
  public long footprint() {
    return index.footprint();
  }

  @Override
  public Loadable tables() {
    return this;
  }

  @Override
  public boolean readsBases() {
    return true;
  }

  @Override
  public List<Table> tablesWithin(long largestArrayBytes) {
    index.requireUnchanged();
    return List.of(new KmerCountTables(index.tables(), bothStrands));
  }

  @Override
  public MatchCursor open(
      MatchBuffer buffer, @Nullable MatchCursor spare, List<Submission.BatchScan> scans) {
    // A device counts a protein as it does any other value, on both strands and with U as T.
    boolean counted = !scans.isEmpty() && !buffer.values().anyHas(ParsedChunk.PROTEIN);
    return new Cursor(buffer, counted ? countsOf(scans.get(0), buffer) : null);
  }

  /** Each value's count from a device, or null if it declines. */
  private int @Nullable [] countsOf(Submission.BatchScan scan, MatchBuffer buffer) {
    // The file may have changed while the index was uploaded.
    index.requireUnchanged();
    int[] counts = new int[buffer.values().valueCount()];
    Hits found = (end, count) -> counts[buffer.valueAt(end)] += count;
    return scan.read(0, buffer.values().size(), false, found) ? counts : null;
  }

  private final class Cursor extends MatchCursor {
    private final int @Nullable [] fromDevice;
    private boolean sawAmbiguous;

    Cursor(MatchBuffer buffer, int @Nullable [] fromDevice) {
      super(buffer);
      this.fromDevice = fromDevice;
    }

    /** The seeds that run beside the index all have an ambiguous letter. */
    @Override
    protected boolean countedAll() {
      return !sawAmbiguous;
    }

    @Override
    protected void countByValue(int[] counts, int enough) {
      if (fromDevice != null) {
        for (int value = 0; value < counts.length; value++) {
          counts[value] += fromDevice[value];
        }
        sawAmbiguous = true;
        return;
      }
      Values values = buffer.values();
      boolean[] forwardOnly = new boolean[values.valueCount()];
      Arrays.fill(forwardOnly, !bothStrands);
      for (int value = 0;
          values.anyHas(ParsedChunk.PROTEIN) && value < forwardOnly.length;
          value++) {
        forwardOnly[value] |= values.has(value, ParsedChunk.PROTEIN);
      }
      KmerScanner pooled = idle.poll();
      KmerScanner scanner = pooled != null ? pooled : new KmerScanner(index);
      scanner.count(
          new RunCounter.Reads(values.unfolded(), values.valueEnds(), forwardOnly), counts, enough);
      sawAmbiguous = scanner.sawAmbiguous();
      idle.add(scanner);
    }

    /** A value is kept whole if a span touches it. */
    @Override
    protected void cover(Spans spans) {
      int[] counts = new int[buffer.values().valueCount()];
      countByValue(counts, 1);
      for (int value = 0; value < counts.length; value++) {
        if (counts[value] > 0) {
          spans.add(buffer.values().valueStart(value), buffer.values().valueStart(value) + 1);
        }
      }
    }

    @Override
    protected int seek(int from, int to) {
      throw new UnsupportedOperationException("a K-mer index only counts");
    }

    @Override
    protected void collect(int start) {}

    @Override
    protected int id(int reference) {
      return reference;
    }
  }
}

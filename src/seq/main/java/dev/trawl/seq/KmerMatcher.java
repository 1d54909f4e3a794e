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

/** Finds the K-mers that an index has. It counts a value's faster than it lists them. */
final class KmerMatcher implements Matcher, Loadable {
  /** Rough nanoseconds for each base, however many match. */
  private static final double STEP = Kernels.areInUse() ? 1 : 5;

  /** About how many matches a cursor lists ahead. */
  private static final int CHUNK = 1 << 15;

  private final KmerIndex index;
  private final Probes probes;
  private final ProbeVerifier verifier;
  private final boolean bothStrands;
  private final boolean hasFlanks;
  private final boolean suitsDevices;
  private final Queue<KmerScanner> idle = new ConcurrentLinkedQueue<>();

  KmerMatcher(KmerIndex index, Probes probes, ProbeVerifier verifier, boolean named) {
    this.index = index;
    this.probes = probes;
    this.verifier = verifier;
    this.bothStrands = probes.query().bothStrands();
    this.hasFlanks = probes.query().flanks().reach() > 0;
    // A device only counts, and counts every K-mer of the tables.
    suitsDevices = !named && !hasFlanks && index.leftOut().count() == 0;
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
  public @Nullable Loadable tables() {
    return suitsDevices ? this : null;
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
  public void requireUnchanged() {
    index.requireUnchanged();
  }

  @Override
  public MatchCursor open(
      MatchBuffer buffer, @Nullable MatchCursor spare, List<Submission.BatchScan> scans) {
    Cursor cursor = spare instanceof Cursor own ? own : new Cursor(buffer);
    // A device counts a protein as it does any other value, on both strands and with U as T.
    Values values = buffer.values();
    boolean counted = !scans.isEmpty() && !values.anyHas(ParsedChunk.PROTEIN);
    cursor.reset(counted ? countsOf(scans.get(0), buffer) : null);
    if (cursor.fromDevice != null) {
      // One such letter follows each value.
      cursor.sawAmbiguous = scans.get(0).ambiguousLetters() > values.valueCount();
      if (cursor.sawAmbiguous) {
        // The seeds then run too, and are verified against the file.
        requireUnchanged();
      }
    }
    return cursor;
  }

  /** Each value's count from a device, or null if it declines. */
  private static int @Nullable [] countsOf(Submission.BatchScan scan, MatchBuffer buffer) {
    int[] counts = new int[buffer.values().valueCount()];
    Hits found = (end, count) -> counts[buffer.valueAt(end)] += count;
    return scan.read(0, buffer.values().size(), false, found) ? counts : null;
  }

  private KmerScanner borrow() {
    KmerScanner pooled = idle.poll();
    return pooled != null ? pooled : new KmerScanner(index);
  }

  /** A reference is an entry of its queue. */
  private final class Cursor extends MatchCursor {
    private final KmerRuns queue;
    private int @Nullable [] fromDevice;
    private RunCounter.@Nullable Reads reads;
    private boolean withRuns;
    private boolean sawAmbiguous;
    private int head;

    /** Where the K-mers start that have not been looked up. */
    private int unlisted;

    Cursor(MatchBuffer buffer) {
      super(buffer);
      // The probes 0 and 1 are K-mers on the two strands.
      queue =
          new KmerRuns(
              probes,
              hasFlanks
                  ? (start, reversed) -> verifier.fits(buffer, start, reversed ? 1 : 0)
                  : null);
    }

    void reset(int @Nullable [] countsFromDevice) {
      fromDevice = countsFromDevice;
      queue.clear(false);
      reads = null;
      withRuns = false;
      sawAmbiguous = true;
      head = 0;
      unlisted = 0;
    }

    @Override
    protected void release() {
      reads = null;
    }

    private RunCounter.Reads reads() {
      if (reads == null) {
        Values values = buffer.values();
        boolean[] forwardOnly = new boolean[values.valueCount()];
        Arrays.fill(forwardOnly, !bothStrands);
        for (int value = 0;
            values.anyHas(ParsedChunk.PROTEIN) && value < forwardOnly.length;
            value++) {
          forwardOnly[value] |= values.has(value, ParsedChunk.PROTEIN);
        }
        reads = new RunCounter.Reads(values.unfolded(), values.valueEnds(), forwardOnly);
      }
      return reads;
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
        return;
      }

      if (hasFlanks) {
        for (int at = seek(0, END); at != END; at = seek(at + 1, END)) {
          counts[buffer.valueAt(at)]++;
        }
        return;
      }
      KmerScanner scanner = borrow();
      scanner.count(reads(), counts, enough);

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
    protected void allowRuns() {
      withRuns = true;
    }

    @Override
    protected int seek(int from, int to) {
      while (true) {
        while (head < queue.size() && queue.start(head) < from) {
          head++;
        }
        if (head < queue.size()) {
          return queue.start(head) < to ? queue.start(head) : END;
        }
        // No K-mer starts at the last separator.
        int end = buffer.values().size() - 1;
        unlisted = Math.max(unlisted, from);
        if (unlisted >= Math.min(to, end)) {
          return END;
        }
        queue.clear(withRuns);
        head = 0;
        KmerScanner scanner = borrow();
        while (unlisted < end && queue.size() < CHUNK) {
          unlisted = scanner.list(reads(), unlisted, queue);
        }
        idle.add(scanner);
      }
    }

    @Override
    protected void collect(int start) {
      int last = head;
      while (last + 1 < queue.size() && queue.start(last + 1) == start) {
        last++;
      }
      for (int entry = last; entry >= head; entry--) {
        buffer.addFirst(entry, start, start + index.k());
      }
    }

    @Override
    protected int id(int entry) {
      return queue.id(entry);
    }

    @Override
    protected int run(int entry) {
      return queue.count(entry);
    }

    @Override
    protected long piece(int entry) {
      return queue.offset(entry);
    }

    @Override
    protected byte[] pattern(int entry, int start, int length) {
      return probes.excerpts().patterns().letters(queue.offset(entry), length);
    }
  }
}

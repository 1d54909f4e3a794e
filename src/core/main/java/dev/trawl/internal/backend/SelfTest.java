package dev.trawl.internal.backend;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.internal.backend.DeviceReport.KernelTest;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.BaseTable;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.DfaTables;
import dev.trawl.spi.EditTables;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import dev.trawl.spi.KmerCountTables;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.ProbeTables;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Runs each of a device's kernels against the CPU, on seeded data. */
public final class SelfTest {
  /**
   * Small, because every run on a device tests this much, even on an emulated one. It is more than
   * one tile of a device's filter, and ends in the middle of a wide load.
   */
  private static final int QUICK_BYTES = 8 * Sizes.KIB + 203;

  private static final int FULL_BYTES = 4 * Sizes.MIB;

  /** A letter is many times the work of a byte. */
  private static final int MOST_LETTERS = 256 * Sizes.KIB;

  /** Enough callers that copies and kernels overlap, as they do in a search. */
  private static final int TIMED_THREADS = 4;

  private static final long TIMED_NANOS = 200_000_000;

  private final Session session;
  private final Session cpu = new CpuSession(Settings.defaults());
  private final SelfTestData data;

  /** Nearly every byte of it starts a candidate word, so it is no longer than the sequences. */
  private final SelfTestData lookupData;

  private final int length;
  private final Set<Check> passed = EnumSet.noneOf(Check.class);
  private @Nullable SequenceTestData sequences;

  /** One for each kind of table. */
  private enum Check {
    FILTER("filter", "the filter passed a window that it must not"),
    SECOND_FILTER("second-filter", "the second filter differs from the CPU's"),
    HIT_LOOKUP("hit-lookup", "the lookup of hits differs from the CPU's"),
    WORD_LOOKUP("word-lookup", "the lookup of words differs from the CPU's"),
    LINE_LOOKUP("line-lookup", "the lookup of lines differs from the CPU's"),
    DFA("dfa", "the DFA's marks differ from the CPU's"),
    BFSM("bfsm", "the BFSM's marks differ from the CPU's"),
    MISMATCHES("mismatch-index", "the mismatch index gave wrong matches"),
    EDITS("edits", "the mismatch index gave wrong matches with edits"),
    KMERS("kmer-index", "the K-mer index gave wrong counts");

    final String kernel;
    final String ifDifferent;

    Check(String kernel, String ifDifferent) {
      this.kernel = kernel;
      this.ifDifferent = ifDifferent;
    }

    boolean covers(Table table) {
      PatternTable.Candidates candidates =
          table instanceof PatternTable lookup ? lookup.candidates() : null;
      return switch (this) {
        case FILTER -> table instanceof FilterTables;
        case SECOND_FILTER -> table instanceof SecondFilterTable;
        case HIT_LOOKUP -> candidates instanceof PatternTable.Windows;
        case WORD_LOOKUP -> candidates instanceof PatternTable.Words;
        case LINE_LOOKUP -> candidates instanceof PatternTable.Lines;
        case DFA -> table instanceof DfaTables;
        case BFSM -> table instanceof BfsmTables;
        case MISMATCHES -> table instanceof ProbeTables;
        case EDITS -> table instanceof EditTables;
        case KMERS -> table instanceof KmerCountTables;
      };
    }
  }

  private SelfTest(Session session, int length) {
    this.session = session;
    this.data = new SelfTestData(length);
    this.lookupData = length <= MOST_LETTERS ? data : new SelfTestData(MOST_LETTERS);
    this.length = length;
  }

  /** Checks and times every kernel. */
  public static List<KernelTest> run(Session session) {
    return run(session, FULL_BYTES);
  }

  /** The same on a text of at least 2 KiB. A shorter one is timed for less long. */
  public static List<KernelTest> run(Session session, int length) {
    SelfTest test = new SelfTest(session, length);
    List<KernelTest> results = new ArrayList<>();
    for (Check check : Check.values()) {
      Table table = test.tableFor(check);
      try {
        LoadedTable loaded = test.verify(check, table);
        if (loaded != null) {
          Runnable work = () -> test.scan(session, loaded, table, (position, value) -> {});
          results.add(new KernelTest(check.kernel, null, test.time(work, test.lengthFor(table))));
        }
      } catch (BackendException e) {
        results.add(new KernelTest(check.kernel, Backends.advice(e), 0));
      }
    }
    return results;
  }

  /**
   * Checks every kernel on a little data.
   *
   * @throws BackendException if one fails or is wrong
   */
  public static void requireCorrect(Session session) {
    SelfTest test = new SelfTest(session, QUICK_BYTES);
    for (Check check : Check.values()) {
      test.pass(check);
    }
  }

  /**
   * The same for the two filters, which tell whether the device works at all. A search uses few of
   * the other kernels, so those wait for {@link #requireCorrectFor}.
   */
  static SelfTest begin(Session session) {
    SelfTest test = new SelfTest(session, QUICK_BYTES);
    test.pass(Check.FILTER);
    test.pass(Check.SECOND_FILTER);
    return test;
  }

  /** The same for the kernels that would run this table, unless they have passed. */
  void requireCorrectFor(Table table) {
    for (Check check : Check.values()) {
      if (check.covers(table) && !passed.contains(check)) {
        pass(check);
      }
    }
  }

  private void pass(Check check) {
    try {
      verify(check, tableFor(check));
    } catch (BackendException e) {
      throw new BackendException(
          "the device failed its self-test: " + e.getMessage(), e.remedy(), e);
    }
    passed.add(check);
  }

  private Table tableFor(Check check) {
    return switch (check) {
      case FILTER -> data.filter();
      case SECOND_FILTER -> data.secondFilter();
      case HIT_LOOKUP -> lookupData.lookupOfHits();
      case WORD_LOOKUP -> lookupData.lookupOfWords();
      case LINE_LOOKUP -> lookupData.lookupOfLines();
      case DFA -> data.automaton(Engine.DFA);
      case BFSM -> data.automaton(Engine.BFSM);
      case MISMATCHES -> sequences().probes();
      case EDITS -> sequences().edits();
      case KMERS -> sequences().kmers();
    };
  }

  private SequenceTestData sequences() {
    if (sequences == null) {
      sequences = new SequenceTestData(Math.min(length, MOST_LETTERS));
    }
    return sequences;
  }

  /** Throws if the kernel is wrong. Returns null if the device declines the table. */
  private @Nullable LoadedTable verify(Check check, Table table) {
    LoadedTable loaded = session.load(table);
    if (loaded == null) {
      return null;
    }
    if (table instanceof PatternTable lookup) {
      require(LookupCheck.passes(session, loaded, lookup, lookupData), check.ifDifferent);
      return loaded;
    }
    long[] found = found(session, loaded, table);
    if (table instanceof FilterTables filter) {
      // A device may probe at any phase. It must find every true hit, and none that no phase gives.
      long[] allowed = foundOnCpu(atEveryPhase(filter));
      BitSet positions = new BitSet();
      for (long hit : found) {
        require(Arrays.binarySearch(allowed, hit) >= 0, check.ifDifferent);
        positions.set((int) (hit >>> 32));
      }
      require(Arrays.stream(data.occurrences()).allMatch(positions::get), "the filter lost a hit");
    } else if (table instanceof BaseTable ofBases) {
      require(Arrays.equals(found, sequences().expected(ofBases)), check.ifDifferent);
    } else {
      require(Arrays.equals(found, foundOnCpu(table)), check.ifDifferent);
    }
    return loaded;
  }

  private long[] foundOnCpu(Table table) {
    return found(cpu, requireNonNull(cpu.load(table)), table);
  }

  /** Each position above its value, sorted. An automaton must give them in that order itself. */
  private long[] found(Session on, LoadedTable loaded, Table table) {
    LongList found = new LongList();
    scan(on, loaded, table, (at, value) -> found.add((long) at << 32 | (value & 0xffffffffL)));
    long[] pairs = found.toArray();
    if (!(table instanceof AutomatonTables)) {
      Arrays.sort(pairs);
    }
    return pairs;
  }

  private void scan(Session on, LoadedTable loaded, Table table, Hits found) {
    int end = lengthFor(table);
    byte[] text = (table instanceof PatternTable ? lookupData : data).text();
    require(
        table instanceof BaseTable
            ? BlockingScan.ofBases(on, loaded, sequences().text(), end, found)
            : BlockingScan.ofText(on, loaded, text, 0, end, found),
        "it declined the test's text");
  }

  private int lengthFor(Table table) {
    if (table instanceof BaseTable || table instanceof PatternTable) {
      return Math.min(length, MOST_LETTERS);
    }
    return table instanceof SecondFilterTable ? length & -Long.BYTES : length;
  }

  private static FilterTables atEveryPhase(FilterTables tables) {
    List<FilterTables.Gate> gates = new ArrayList<>();
    for (FilterTables.Gate gate : tables.gates()) {
      gates.add(
          new FilterTables.Gate(
              gate.gram(),
              gate.packed(),
              1,
              gate.front(),
              gate.words(),
              gate.rotationWindows(),
              gate.rotationOffsets()));
    }
    return new FilterTables(gates, tables.windows());
  }

  private double time(Runnable work, int bytesEach) {
    // Each thread's first call may have to set up buffers.
    Parallel.run(TIMED_THREADS, work);
    long nanos = TIMED_NANOS * length / FULL_BYTES;
    AtomicLong bytes = new AtomicLong();
    long started = System.nanoTime();
    Parallel.run(
        TIMED_THREADS,
        () -> {
          do {
            work.run();
            bytes.addAndGet(bytesEach);
          } while (System.nanoTime() - started < nanos);
        });
    return bytes.get() * 1e9 / (System.nanoTime() - started);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BackendException(otherwise, "update the GPU's driver, or use --backend cpu", null);
    }
  }
}

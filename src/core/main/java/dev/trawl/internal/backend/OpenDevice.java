package dev.trawl.internal.backend;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.filter.CpuSecondFilter;
import dev.trawl.internal.filter.SecondFilter;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A device in use by a search, with the tables that it holds. Every failure of a call to it goes to
 * {@link #fail}. At the first, a forced device ends the run. An automatic one warns, and leaves
 * that call and all later ones to the CPU. Thread-safe.
 */
public final class OpenDevice {
  /** In place of a device's number, if the search has no other device. */
  public static final int ONLY_DEVICE = -1;

  final String backend;
  final Session session;
  final LongAdder copiedBytes = new LongAdder();

  private final int number;
  private final @Nullable Consumer<String> warnings;
  private final @Nullable SelfTest selfTest;
  private final AtomicBoolean failed = new AtomicBoolean();
  private final Map<Loadable, List<LoadedTable>> scanners = new ConcurrentHashMap<>();

  /** Without {@code warnings} the device is forced. Messages name it by its {@code number}. */
  public OpenDevice(
      String backend, int number, Session session, @Nullable Consumer<String> warnings) {
    this(backend, number, session, warnings, null);
  }

  /** The same for a device that must pass the self-test for each kind of table that it gets. */
  OpenDevice(
      String backend,
      int number,
      Session session,
      @Nullable Consumer<String> warnings,
      @Nullable SelfTest selfTest) {
    this.selfTest = selfTest;
    this.backend = backend;
    this.number = number;
    this.session = session;
    this.warnings = warnings;
  }

  boolean isAvailable() {
    return !failed.get();
  }

  /** Offers the device these tables, unless it has been offered them. */
  synchronized void load(Loadable tables) {
    if (!scanners.containsKey(tables)) {
      List<LoadedTable> loaded = attempt(() -> loadAll(tables));
      scanners.put(tables, loaded == null ? List.of() : loaded);
    }
  }

  /** One for each of the tables, or none if the device has not taken them. */
  List<LoadedTable> scannersOf(Loadable tables) {
    return scanners.getOrDefault(tables, List.of());
  }

  /** The call's result, or null if the CPU must do the work. */
  <T extends @Nullable Object> @Nullable T attempt(Supplier<T> call) {
    if (failed.get()) {
      return null;
    }
    try {
      return call.get();
    } catch (BackendException e) {
      fail(e);
      return null;
    }
  }

  /** Throws if the device is forced. Otherwise it warns once, and the device gets no more work. */
  void fail(BackendException cause) {
    boolean alone = number == ONLY_DEVICE;
    String subject =
        alone ? "the " + backend + " backend failed" : backend + " device " + number + " failed";
    if (warnings == null) {
      throw new TrawlException(subject + ": " + Backends.advice(cause), cause);
    }
    if (failed.compareAndSet(false, true)) {
      String sequel = alone ? "the CPU finishes the work" : "the others do its work";
      warnings.accept(subject + ", so " + sequel + ": " + Backends.advice(cause));
    }
  }

  /** Whether the call was made and returned true. */
  boolean succeeds(Supplier<Boolean> call) {
    return Boolean.TRUE.equals(attempt(call));
  }

  /** A second filter on the device, or on the CPU if the device declines. */
  SecondFilter feed(long[] keys, int count, int words) {
    // A smaller filter only lets more patterns through to the exact search.
    SecondFilterTable table =
        new SecondFilterTable(
            Arrays.copyOf(keys, count),
            (int) Math.min(words, session.largestArrayBytes() / Long.BYTES));
    LoadedTable scanner = this.<@Nullable LoadedTable>attempt(() -> session.load(table));
    return scanner == null
        ? new CpuSecondFilter(keys, count, words)
        : new LoadedSecondFilter(table, scanner);
  }

  private List<LoadedTable> loadAll(Loadable tables) {
    List<LoadedTable> loaded = new ArrayList<>();
    for (Table table : tables.tablesWithin(session.largestArrayBytes())) {
      if (selfTest != null) {
        selfTest.requireCorrectFor(table);
      }
      LoadedTable scanner = session.load(table);
      if (scanner == null) {
        loaded.forEach(LoadedTable::close);
        return List.of();
      }
      loaded.add(scanner);
    }
    tables.requireUnchanged();
    return loaded;
  }

  /** Keeps the keys, from which the CPU can rebuild what a failed device held. */
  private final class LoadedSecondFilter implements SecondFilter {
    private final SecondFilterTable table;
    private final LoadedTable scanner;
    private @Nullable SecondFilter onCpu;

    LoadedSecondFilter(SecondFilterTable table, LoadedTable scanner) {
      this.table = table;
      this.scanner = scanner;
    }

    /** One call at a time, so that a round pins one buffer. */
    @Override
    public synchronized void test(long[] keys, int count, boolean[] passed) {
      if (!succeeds(() -> BlockingScan.ofKeys(session, scanner, keys, count, passed))) {
        if (onCpu == null) {
          onCpu = new CpuSecondFilter(table.keys(), table.keys().length, table.words());
        }
        onCpu.test(keys, count, passed);
      }
    }

    @Override
    public void close() {
      try {
        scanner.close();
      } catch (BackendException e) {
        // Every answer has been given, and closing the session frees what this could not.
      }
    }
  }
}

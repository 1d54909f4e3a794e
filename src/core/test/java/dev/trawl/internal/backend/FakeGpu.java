package dev.trawl.internal.backend;

import dev.trawl.internal.base.Settings;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.Backend;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.BaseTable;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.Device;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.DfaTables;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.Scan;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Table;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A backend, its one device and its session, on the CPU and with faults to order. */
final class FakeGpu implements Backend, Device, Session {
  private final Session cpu = new CpuSession(Settings.defaults());

  int layout = TABLE_LAYOUT;
  boolean hasNode = true;
  boolean hasDriver = true;
  boolean gpu = true;

  /** Whether a second driver of the backend gives an error. */
  boolean hasFault;

  /** The name of a kernel whose answers are wrong, or "empty-filter" for one with no hits. */
  String wrong = "";

  /** How many hits, marks and tests it gives before it fails. */
  long answersLeft = Long.MAX_VALUE;

  /** The backend's further devices. */
  List<FakeGpu> others = List.of();

  long largestArrayBytes = Long.MAX_VALUE;

  /** Runs at the start of each scan of an automaton. */
  Runnable onScan = () -> {};

  /** Runs while it opens. */
  Runnable onOpen = () -> {};

  int launchBytes = 4 << 20;
  int automata;
  int listings;
  int openSessions;

  @Override
  public String name() {
    return "fake";
  }

  @Override
  public int tableLayout() {
    return layout;
  }

  @Override
  public boolean mayHaveGpu() {
    return hasNode;
  }

  @Override
  public List<Device> devices(Consumer<BackendException> faults) {
    listings++;
    if (hasFault) {
      faults.accept(new BackendException("a driver is broken", "mend it", null));
    }
    if (!hasDriver) {
      throw new BackendException("no driver", "install one", null);
    }
    return Stream.<Device>concat(Stream.of(this), others.stream()).toList();
  }

  @Override
  public boolean isGpu() {
    return gpu;
  }

  @Override
  public long memoryBytes() {
    return 1 << 30;
  }

  @Override
  public Session open() {
    onOpen.run();
    openSessions++;
    return this;
  }

  @Override
  public int launchBytes() {
    return launchBytes;
  }

  @Override
  public long largestArrayBytes() {
    return largestArrayBytes;
  }

  @Override
  public DeviceText newText(int bytes) {
    return cpu.newText(bytes);
  }

  @Override
  public LoadedTable load(Table table) {
    if (table instanceof BaseTable) {
      return null;
    }
    String kernel = allocate(table);
    LoadedTable scanner = cpu.load(table);
    return text -> {
      if (table instanceof AutomatonTables) {
        onScan.run();
      }
      Scan scan = scanner.start(text);
      return new Scan() {
        @Override
        public boolean await() {
          return scan.await();
        }

        @Override
        public void read(int from, int to, boolean onePerLine, Hits found) {
          // A wrong kernel loses what is at the start of the text.
          int first = wrong.equals("empty-" + kernel) ? to : wrong.equals(kernel) ? from + 1 : from;
          scan.read(first, to, onePerLine, (position, value) -> found.add(position, answer(value)));
        }
      };
    };
  }

  @Override
  public void close() {
    openSessions--;
  }

  /** Returns the name of the table's kernel. */
  private String allocate(Table table) {
    if (table instanceof FilterTables filter) {
      allocate(8L * filter.windows().length);
      filter
          .gates()
          .forEach(gate -> allocate(Math.max(gate.front().length, 8L * gate.words().length)));
      return "filter";
    }
    if (table instanceof SecondFilterTable second) {
      allocate(8L * second.words());
      return "second-filter";
    }
    if (table instanceof PatternTable lookup) {
      allocate(Math.max(8L * lookup.slots().length, lookup.entries().length));
      return "lookup";
    }
    automata++;
    if (table instanceof DfaTables dfa) {
      allocate(4L * Math.max(dfa.rows().length, dfa.firstChild().length));
      return "dfa";
    }
    allocate(4L * ((BfsmTables) table).targets().length);
    return "bfsm";
  }

  private void allocate(long bytes) {
    if (bytes > largestArrayBytes) {
      throw new BackendException("a table is too large", "split it", null);
    }
  }

  private int answer(int value) {
    if (answersLeft-- <= 0) {
      throw new BackendException("it melted", "cool it", null);
    }
    return value;
  }
}

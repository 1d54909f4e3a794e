package dev.trawl.gpu;

import dev.trawl.gpu.Driver.Memory;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.EditTables;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.KmerCountTables;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.ProbeTables;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Table;
import dev.trawl.spi.Traffic;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Owns a driver and everything allocated on it, and pools the scanners' {@link CallBuffers}. */
final class DeviceSession implements Session {

  /** More shared memory than this would leave room for only one group on a processor. */
  private static final int MAX_SCRATCH_BYTES = 24 << 10;

  private final Driver driver;
  private final Tiling tiling;

  private final Deque<CallBuffers> idle = new ConcurrentLinkedDeque<>();

  private final TrafficCounter traffic = new TrafficCounter();

  private final Queue<Driver.Queue> queues = new ConcurrentLinkedQueue<>();
  private final Set<Memory> allocations = ConcurrentHashMap.newKeySet();

  // Guarded by this. Closing waits until no call is in progress.
  private int calls;
  private boolean closed;

  DeviceSession(Driver driver, Tiling tiling) {
    this.driver = driver;
    this.tiling = tiling.fit(driver.limits());
  }

  @Override
  public int launchBytes() {
    return tiling.launchBytes();
  }

  @Override
  public long largestArrayBytes() {
    return driver.limits().largestAllocation();
  }

  /** Each array must fit a buffer, and all must leave an eighth of the memory for the launches. */
  @Override
  public boolean canHold(long... arrayBytes) {
    long memory = driver.memoryBytes();
    return Session.super.canHold(arrayBytes)
        && LongStream.of(arrayBytes).sum() <= memory - memory / 8;
  }

  @Override
  public @Nullable LoadedTable load(Table table) {
    if (table instanceof FilterTables filter) {
      return new DeviceFilter(this, filter);
    }
    if (table instanceof PatternTable lookup) {
      return DeviceLookup.load(this, lookup);
    }
    if (table instanceof AutomatonTables automaton) {
      return new DeviceAutomaton(this, automaton);
    }
    if (table instanceof ProbeTables probes) {
      return DeviceProbes.load(this, probes);
    }
    if (table instanceof EditTables edits) {
      return DeviceProbes.load(this, edits.seeds());
    }
    if (table instanceof KmerCountTables kmers) {
      return DeviceKmerIndex.load(this, kmers);
    }
    return table instanceof SecondFilterTable second ? new DeviceSecondFilter(this, second) : null;
  }

  @Override
  public DeviceText newText(int bytes) {
    // The output must hold the marks of one stream.
    int wanted = Math.max(bytes + 15 & -16, tiling.streamBytes() * Long.BYTES);
    return whileOpen(
        () -> new PinnedText(this, take((int) Math.min(wanted, largestArrayBytes() & -16))));
  }

  @Override
  public Traffic traffic() {
    return traffic.read();
  }

  /** Waits for the calls in progress; later ones fail. */
  @Override
  public synchronized void close() {
    boolean interrupted = false;
    while (calls > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (!closed) {
      closed = true;
      queues.forEach(Driver.Queue::close);
      allocations.forEach(Memory::close);
      allocations.clear();
      driver.close();
    }
  }

  Tiling tiling() {
    return tiling;
  }

  Driver.Limits limits() {
    return driver.limits();
  }

  int scratchBytes() {
    return Math.min(MAX_SCRATCH_BYTES, driver.limits().scratchBytes());
  }

  /** Runs {@code work} with buffers of its own, which are allocated when first needed. */
  void withBuffers(Consumer<CallBuffers> work) {
    CallBuffers buffers = whileOpen(() -> take(tiling.bufferBytes()));
    try {
      run(() -> work.accept(buffers));
      run(buffers::await);
    } finally {
      takeBack(buffers);
    }
  }

  /**
   * Takes back buffers once their queued work has ended. If that work fails, they are not reused.
   */
  void takeBack(CallBuffers buffers) {
    CleanupStack.quietly(
        () ->
            whileOpen(
                () -> {
                  buffers.await();
                  return idle.offerFirst(buffers);
                }));
  }

  boolean canHold(List<HostArray> arrays) {
    return canHold(arrays.stream().mapToLong(HostArray::bytes).toArray());
  }

  /** Puts a table on the device until the session closes. */
  Memory upload(HostArray table) {
    Memory memory = allocate(table.bytes());
    withBuffers(
        buffers -> {
          for (long done = 0; done < table.bytes(); done += tiling.bufferBytes()) {
            int bytes = (int) Math.min(tiling.bufferBytes(), table.bytes() - done);
            table.copier().copy(buffers.input.host, done, bytes);
            buffers.input.uploadTo(memory, done, 0, bytes);
            buffers.await();
          }
        });
    return memory;
  }

  Memory allocate(long bytes) {
    return whileOpen(() -> track(bytes));
  }

  /** Frees memory before the session closes, or does nothing after. */
  synchronized void free(Memory memory) {
    if (allocations.remove(memory)) {
      memory.close();
    }
  }

  void run(Runnable work) {
    enter();
    try {
      work.run();
    } finally {
      leave();
    }
  }

  <T extends @Nullable Object> T whileOpen(Supplier<T> work) {
    enter();
    try {
      return work.get();
    } finally {
      leave();
    }
  }

  private synchronized void enter() {
    if (closed) {
      throw new BackendException("the device was used after it was closed", "open it again", null);
    }
    calls++;
  }

  private synchronized void leave() {
    if (--calls == 0) {
      notifyAll();
    }
  }

  /** A small call leaves a batch's buffers alone, or the next batch would have to pin more. */
  private CallBuffers take(int bytes) {
    for (CallBuffers spare : List.copyOf(idle)) {
      if (spare.bytes() >= bytes && spare.bytes() / 2 <= bytes && idle.remove(spare)) {
        return spare;
      }
    }
    return new CallBuffers(bytes, tiling, driver.limits(), this::newQueue, this::track, traffic);
  }

  private Driver.Queue newQueue(int stagingBytes) {
    Driver.Queue queue = driver.newQueue(stagingBytes);
    queues.add(queue);
    return queue;
  }

  private Memory track(long bytes) {
    long largest = driver.limits().largestAllocation();
    if (bytes > largest) {
      throw new BackendException(
          "a table of " + bytes + " bytes exceeds the device's largest allocation of " + largest,
          "lower --memory, which makes the tables smaller",
          null);
    }
    // Neither driver allocates 0 bytes, and a kernel's arguments must all exist.
    Memory memory = driver.allocate(Math.max(bytes, Long.BYTES));
    allocations.add(memory);
    return memory;
  }
}

package dev.trawl.gpu;

import dev.trawl.gpu.Driver.Memory;
import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.SecondFilter;
import dev.trawl.spi.Session;
import java.util.Deque;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Owns a driver and everything allocated on it, and pools the scanners' {@link CallBuffers}. */
final class DeviceSession implements Session {
  /** Four calls can overlap: one filling, one copying, one running and one reading results. */
  private static final int CONCURRENT_CALLS = 4;

  /** More shared memory than this would leave room for only one group on a processor. */
  private static final int MAX_SCRATCH_BYTES = 24 << 10;

  private final Driver driver;
  private final Tiling tiling;
  private final Semaphore permits = new Semaphore(CONCURRENT_CALLS);
  private final Deque<CallBuffers> idle = new ConcurrentLinkedDeque<>();
  private final Queue<Driver.Queue> queues = new ConcurrentLinkedQueue<>();
  private final Set<Memory> allocations = ConcurrentHashMap.newKeySet();
  private boolean closed;

  DeviceSession(Driver driver, Tiling tiling) {
    this.driver = driver;
    this.tiling = tiling.fit(driver.limits());
  }

  @Override
  public int batchBytes() {
    return tiling.batchBytes();
  }

  @Override
  public long largestArrayBytes() {
    return driver.limits().largestAllocation();
  }

  @Override
  public FilterScanner load(FilterTables tables) {
    return new DeviceFilter(this, tables);
  }

  @Override
  public AutomatonScanner load(AutomatonTables tables) {
    return new DeviceAutomaton(this, tables);
  }

  @Override
  public SecondFilter feed(long[] keys, int count, int words) {
    return new DeviceSecondFilter(this, keys, count, words);
  }

  /** Waits for the calls in progress; later ones fail. */
  @Override
  public void close() {
    permits.acquireUninterruptibly(CONCURRENT_CALLS);
    try {
      if (!closed) {
        closed = true;
        queues.forEach(Driver.Queue::close);
        allocations.forEach(Memory::close);
        allocations.clear();
        driver.close();
      }
    } finally {
      permits.release(CONCURRENT_CALLS);
    }
  }

  Tiling tiling() {
    return tiling;
  }

  int scratchBytes() {
    return Math.min(MAX_SCRATCH_BYTES, driver.limits().scratchBytes());
  }

  /** Runs {@code work} with buffers of its own, which are allocated when first needed. */
  void withBuffers(Consumer<CallBuffers> work) {
    whileOpen(
        () -> {
          CallBuffers spare = idle.poll();
          CallBuffers buffers = spare != null ? spare : newBuffers();
          try {
            work.accept(buffers);
          } finally {
            idle.push(buffers);
          }
        });
  }

  /** Puts a table on the device until the session closes. */
  Memory upload(HostArray table) {
    Memory memory = allocate(table.bytes());
    withBuffers(
        buffers -> {
          for (long done = 0; done < table.bytes(); done += tiling.bufferBytes()) {
            int bytes = (int) Math.min(tiling.bufferBytes(), table.bytes() - done);
            table.copier().copy(buffers.staging(), done, bytes);
            buffers.queue().upload(memory, done, bytes);
          }
        });
    return memory;
  }

  Memory allocate(long bytes) {
    Memory[] memory = new Memory[1];
    whileOpen(() -> memory[0] = track(bytes));
    return memory[0];
  }

  /** Frees memory before the session closes, or does nothing after. */
  void free(Memory memory) {
    permits.acquireUninterruptibly();
    try {
      if (allocations.remove(memory)) {
        memory.close();
      }
    } finally {
      permits.release();
    }
  }

  private void whileOpen(Runnable work) {
    permits.acquireUninterruptibly();
    try {
      if (closed) {
        throw new BackendException(
            "the device was used after it was closed", "open it again", null);
      }
      work.run();
    } finally {
      permits.release();
    }
  }

  private CallBuffers newBuffers() {
    int bytes = tiling.bufferBytes();
    Driver.Queue queue = driver.newQueue(bytes);
    queues.add(queue);
    long status = DeviceAutomaton.NOTE_BYTES * (long) Tiling.parts(bytes, tiling.streamBytes());
    return new CallBuffers(
        queue, driver.limits().groupSize(), track(bytes), track(bytes), track(status));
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

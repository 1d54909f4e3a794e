package dev.trawl.internal.pipeline;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.BatchReader;
import dev.trawl.internal.input.InputQueues;
import dev.trawl.internal.search.SearchState;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Gives the threads of one scan their work, and numbers the batches in input order. The scan ends
 * with the input, or when a round or a change of plan is due. Thread-safe.
 */
final class Claims {
  private final SearchState search;
  private final BatchReader reader;
  private final BatchPool pool;
  private final InputQueues queues;
  private final Round round;
  private final Delivery delivery;
  private final DeviceQueue devices;
  private final ReorderBuffer<PendingBatch> order;
  private final int cpuWindow;
  private final int longestLine;

  /** Not a monitor, as its holder may wait long for input and the others must see an interrupt. */
  private final Lock claiming = new ReentrantLock();

  /** How many claimed batches have yet to be scanned or given to a device. */
  private final AtomicInteger loading = new AtomicInteger();

  private volatile long claimed;
  private volatile boolean scanning = true;
  private volatile boolean inputEnded;
  private volatile int recentBatchBytes;

  /** While the claiming thread waits, the last batch whose delivery it may be waiting for. */
  private volatile long awaited = DeviceQueue.NONE;

  /** Set once a batch has to wait for a round, as those behind it will then wait too. */
  volatile boolean deferring;

  /** What a thread does next. */
  sealed interface Task {
    /** Loads and scans a batch, and then calls {@link Claims#done}. */
    record Load(InputQueues.Ticket ticket, Batch batch) implements Task {}

    /** Goes on with a batch that was read early, and then calls {@link Claims#done}. */
    record Resume(long number, PendingBatch early) implements Task {}

    /** Waits for a device's work on a batch, and goes on with it. */
    record Finish(DeviceQueue.Entry entry) implements Task {}
  }

  Claims(
      SearchState search,
      BatchReader reader,
      BatchPool pool,
      InputQueues queues,
      Round round,
      Delivery delivery,
      DeviceQueue devices,
      ReorderBuffer<PendingBatch> order) {
    this.search = search;
    this.reader = reader;
    this.pool = pool;
    this.queues = queues;
    this.round = round;
    this.delivery = delivery;
    this.devices = devices;
    this.order = order;
    cpuWindow = cpuWindow(search);
    longestLine = search.settings().longestLine();
  }

  /** How many batches may be under way on the CPU. */
  static int cpuWindow(SearchState search) {
    return 2 * search.settings().threads() + 1;
  }

  boolean inputHasEnded() {
    return inputEnded;
  }

  /** The calling thread's next task, or null if the scan has none left for it. */
  @Nullable Task next() {
    // The claiming thread may be waiting for a batch that this thread has just given to a device.
    long needed = awaited;
    Task task = needed == DeviceQueue.NONE ? null : finishing(needed);
    if (task == null && devices.isFull()) {
      // A further batch could only wait, and would take fresh memory.
      task = finishing(DeviceQueue.NONE);
    }
    if (task != null) {
      return task;
    }
    while (task == null && goesOn()) {
      task = claim();
    }
    return task != null ? task : finishing(DeviceQueue.ALL);
  }

  /** Whether so many batches have overtaken this one that waiting for a launch would stall them. */
  boolean isLate(long number) {
    return claimed - number > cpuWindow + devices.capacity() / 2;
  }

  void done() {
    loading.decrementAndGet();
  }

  /** A stream's text is read when its batch is claimed, and a file's when it is loaded. */
  void noteSize(Batch batch) {
    recentBatchBytes = Math.max(batch.to() - batch.from(), recentBatchBytes / 4 * 3);
  }

  /** Needs no lock, since a round or a change of plan may as well come one batch later. */
  private boolean goesOn() {
    if (search.planner().changeIsDue() || round.isDue(delivery.isUrgent())) {
      scanning = false;
    }
    return scanning && !delivery.hasStopped();
  }

  /** Returns null after a wait, or any other change that calls for a new try. */
  private @Nullable Task claim() {
    try {
      claiming.lockInterruptibly();
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
    AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
    try {
      return scanning && !delivery.hasStopped() ? tryClaim() : null;
    } finally {
      Parallel.chargeTo(outer);
      claiming.unlock();
    }
  }

  private @Nullable Task tryClaim() {
    long oldest = order.next();
    if (claimed - oldest >= window()) {
      awaited = oldest;
      Task task = finishing(oldest);
      if (task == null) {
        Parallel.chargeTo(null);
        order.awaitHandOver(oldest);
      }
      awaited = DeviceQueue.NONE;
      return task;
    }
    long changes = queues.changes();
    InputQueues.Ticket ticket = queues.takeDue();
    if (ticket != null) {
      // If it is not held yet, the thread that claimed it still has it.
      if (!call(ticket)) {
        return null;
      }
      loading.incrementAndGet();
      return new Task.Resume(ticket.number(), (PendingBatch) requireNonNull(ticket.held()));
    }
    Batch batch = pool.takeBatch();
    BatchReader.Claim claim = reader.claim(batch);
    if (claim != BatchReader.Claim.TAKEN) {
      pool.release(batch);
      return withoutInput(claim, changes);
    }
    noteSize(batch);
    ticket = queues.ticketOf(batch);
    if (!ticket.isEarly) {
      call(ticket);
    }
    loading.incrementAndGet();
    return new Task.Load(ticket, batch);
  }

  /** With no input at hand, the devices' batches are finished in place of any wait. */
  private @Nullable Task withoutInput(BatchReader.Claim claim, long changes) {
    if (claim == BatchReader.Claim.ENDED && !queues.hasEarlyBatches()) {
      inputEnded = true;
      scanning = false;
      return null;
    }
    awaited = DeviceQueue.ALL;
    Task task = finishing(DeviceQueue.ALL);
    if (task == null && claim != BatchReader.Claim.PAUSED) {
      Parallel.chargeTo(null);
      queues.awaitChange(changes);
    } else if (task == null && deferring) {
      scanning = false;
    } else if (task == null) {
      order.ifIdle(claimed, delivery::flush);
    }
    awaited = DeviceQueue.NONE;
    return task;
  }

  /** Gives a batch the next number, and returns whether it is held. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the holder of the lock writes.
  private boolean call(InputQueues.Ticket ticket) {
    return ticket.call(claimed++);
  }

  private @Nullable Task finishing(long needed) {
    // Batches that are being loaded still join the launch. The thread with the last one starts it.
    DeviceQueue.Entry entry = devices.take(loading.get() > 0 ? DeviceQueue.NONE : needed);
    return entry == null ? null : new Task.Finish(entry);
  }

  /** How many batches may be under way. A batch grows to hold a long line, and then fewer fit. */
  private int window() {
    int affordable = Math.max(1, longestLine / Math.max(1, recentBatchBytes));
    return Math.min(cpuWindow + devices.capacity(), affordable);
  }
}

package dev.trawl.internal.input;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Failures;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Lets a reader claim from several inputs at once. A <em>queue</em> is a series of batches. The
 * sink gets all the batches of one queue, in the order of their claims, before any of the next
 * queue. A batch that is claimed before its turn is scanned, and what the sink needs of it is held.
 */
public final class InputQueues {
  /** The number of a batch whose turn has not come. */
  static final long EARLY = -1;

  private final long budget;
  private final Deque<Queue> queues = new ArrayDeque<>();

  /** The first queue that has, or may get, a batch without a number. */
  private @Nullable Queue first;

  private long heldBytes;
  private int earlyBatches;
  private long changes;
  private boolean abandoned;

  /** No batch is claimed before its turn while {@code budget} bytes are held. */
  InputQueues(long budget) {
    this.budget = budget;
  }

  /** Adds a queue after all the others. */
  synchronized Queue open() {
    Queue queue = new Queue();
    queues.add(queue);
    findFirst();
    return queue;
  }

  /** How many bytes the reader may use to read before its turn, besides the batches. */
  long budget() {
    return budget;
  }

  /** The ticket of a batch that the reader has just claimed, in a queue or not. */
  public Ticket ticketOf(Batch batch) {
    return batch.turn != null ? batch.turn : new Ticket(false);
  }

  /** Removes the early batch that is next in input order, if no batch can come before it. */
  public synchronized @Nullable Ticket takeDue() {
    Ticket due = earlyBatches == 0 || first == null ? null : first.early.poll();
    if (due != null) {
      earlyBatches--;
      findFirst();
    }
    return due;
  }

  public synchronized boolean hasEarlyBatches() {
    return earlyBatches > 0;
  }

  /** A count that rises whenever a queue is woken or closed. */
  public synchronized long changes() {
    return changes;
  }

  public synchronized void awaitChange(long seen) {
    try {
      while (changes == seen && !abandoned) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
  }

  /** Releases the thread that waits, after a failure. */
  public synchronized void abandon() {
    abandoned = true;
    notifyAll();
  }

  private void findFirst() {
    while (!queues.isEmpty() && queues.element().closed && queues.element().early.isEmpty()) {
      queues.remove();
    }
    first = queues.peek();
  }

  private synchronized void signal() {
    changes++;
    notifyAll();
  }

  /** A series of batches. */
  final class Queue {
    private final Deque<Ticket> early = new ArrayDeque<>();
    private boolean closed;

    /** Whether a batch that is claimed now would be the next for the sink. */
    @SuppressWarnings("ReferenceEquality")
    boolean isInTurn() {
      synchronized (InputQueues.this) {
        return this == first && (earlyBatches == 0 || early.isEmpty());
      }
    }

    /** Whether it is in turn, or there is memory to hold one more batch. */
    boolean mayClaim() {
      synchronized (InputQueues.this) {
        return heldBytes < budget || isInTurn();
      }
    }

    /** Puts the batch that is being claimed at the end of this queue. */
    Ticket claim() {
      synchronized (InputQueues.this) {
        Ticket ticket = new Ticket(!isInTurn());
        if (ticket.isEarly) {
          early.add(ticket);
          earlyBatches++;
        }
        return ticket;
      }
    }

    /** Says, on any thread, that a claim which found the reader busy may now succeed. */
    void wake() {
      signal();
    }

    /** Says, on any thread, that no more batches will be claimed in this queue. */
    void close() {
      synchronized (InputQueues.this) {
        closed = true;
        findFirst();
        signal();
      }
    }
  }

  /** A claimed batch's place. An early batch may get its number while it is still being read. */
  public final class Ticket implements Executor {
    public final boolean isEarly;
    private @Nullable List<Runnable> tasks;
    private volatile long number = EARLY;
    private @Nullable Accountable held;

    private Ticket(boolean isEarly) {
      this.isEarly = isEarly;
    }

    /** The batch's place among those that the sink gets in this scan, or {@link #EARLY}. */
    public long number() {
      return number;
    }

    public boolean hasCome() {
      return !isEarly || number != EARLY;
    }

    /** Runs a task when the turn has come, which may be now. */
    @Override
    public synchronized void execute(Runnable task) {
      if (hasCome()) {
        task.run();
      } else {
        tasks = tasks == null ? new ArrayList<>() : tasks;
        tasks.add(task);
      }
    }

    /**
     * Gives the batch its number, and runs the tasks that waited for that.
     *
     * @return whether the batch is held; if not, the thread that claimed it still has it
     */
    public synchronized boolean call(long given) {
      if (tasks != null) {
        for (Runnable task : tasks) {
          task.run();
        }
      }
      number = given;
      if (held != null) {
        account(-held.footprint());
      }
      return held != null;
    }

    /** Keeps this much of the batch until its turn, or returns false if that has come. */
    public synchronized boolean hold(Accountable batch) {
      if (hasCome()) {
        return false;
      }
      held = batch;
      account(batch.footprint());
      return true;
    }

    public synchronized @Nullable Accountable held() {
      return held;
    }

    private void account(long bytes) {
      synchronized (InputQueues.this) {
        heldBytes += bytes;
      }
    }
  }
}

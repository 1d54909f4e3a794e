package dev.trawl.internal.pipeline;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.BatchReader;
import dev.trawl.internal.input.InputQueues;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.search.FeedForwardMatcher;
import dev.trawl.internal.search.Plan;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.warning.TextCheck;
import org.jspecify.annotations.Nullable;

/** Runs one search: scanning until a round or a change of plan is due, then that, and so on. */
public final class Pipeline {
  private final SearchState search;
  private final BatchReader reader;
  private final BatchSink sink;
  private final BatchPool pool;
  private final InputQueues queues;
  private final EarlyScanner earlyScanner;
  private final Round round;
  private final Delivery delivery;

  private Pipeline(SearchState search, BatchReader reader, InputQueues queues, BatchSink sink) {
    this.search = search;
    this.reader = reader;
    this.sink = sink;
    this.pool = new BatchPool(search, reader, sink);
    this.queues = queues;
    this.earlyScanner = new EarlyScanner(search, pool, sink);
    this.round = new Round(search);
    this.delivery = new Delivery(reader, sink, pool, queues);
  }

  /**
   * Searches all of a source, or until the sink has had enough, and closes it. Returns whether the
   * search came to the source's end.
   */
  public static boolean run(
      SearchState search, Source source, BatchSink sink, @Nullable TextCheck check) {
    sink.reads(source);
    sink.start(search, source.hasRecords());
    // A summary counts the bytes of every value, so none may be left out.
    if (source.hasRecords() && !sink.summarizes()) {
      source.lend(new PlanSieve(search, sink.withinLines()));
    }
    try (source) {
      new Pipeline(search, source.open(search, sink.framing(), check), source.queues(search), sink)
          .run();
      return sink.finish();
    } finally {
      sink.release();
    }
  }

  /** An interrupt makes it throw. */
  private void run() {
    boolean more = true;
    while (more) {
      boolean inputEnded = new PlanScan(search.plan()).run();
      if (!round.isEmpty()) {
        long started = System.nanoTime();
        new RoundVerifier(search, sink, pool, delivery).verify(round.take());
        round.recordDuration(System.nanoTime() - started);
      }
      sink.flush();
      more = !inputEnded && !delivery.hasStopped();
      if (more && search.planner().changeIsDue()) {
        search.planner().change();
      }
    }
    // An interrupt can fail a read, which a sink may have taken for the end of that input.
    Failures.stopIfInterrupted();
  }

  private void deliverOrQueue(PendingBatch scanned) {
    if (scanned instanceof PendingBatch.Processed processed && round.isEmpty()) {
      delivery.deliver(processed);
    } else {
      round.add(scanned);
    }
  }

  /** All threads scanning by one plan, for as long as {@link Claims} gives them work. */
  private final class PlanScan {
    private final Plan plan;
    private final @Nullable FeedForwardMatcher deferring;

    /** The plan without the matcher that defers. */
    private final Plan immediate;

    private final DeviceQueue devices;
    private final ReorderBuffer<PendingBatch> order;
    private final Claims claims;

    PlanScan(Plan plan) {
      this.plan = plan;
      sink.numbering().restart();
      deferring = plan.deferring();
      immediate = deferring == null ? plan : plan.replacing(deferring, null);
      devices = new DeviceQueue(search.launcher(plan, sink.needsOnlyLines()));
      order =
          new ReorderBuffer<>(
              Claims.cpuWindow(search) + devices.greatestCapacity(), Pipeline.this::deliverOrQueue);
      claims = new Claims(search, reader, pool, queues, round, delivery, devices, order);
    }

    /** Returns whether the input has ended. */
    boolean run() {
      try {
        delivery.inParallel(search.settings().threads(), order, this::step);
      } finally {
        devices.close();
      }
      return claims.inputHasEnded();
    }

    private boolean step() {
      Claims.Task task = claims.next();
      if (task instanceof Claims.Task.Load load) {
        load(load.ticket(), load.batch());
        claims.done();
      } else if (task instanceof Claims.Task.Resume resume) {
        resume(resume.number(), resume.early());
        claims.done();
      } else if (task instanceof Claims.Task.Finish finish) {
        finish(finish.entry());
      }
      return task != null;
    }

    private void load(InputQueues.Ticket ticket, Batch batch) {
      reader.load(batch);
      claims.noteSize(batch);
      if (ticket.hasCome()) {
        sink.numbering().add(ticket.number(), batch);
        start(ticket.number(), batch);
        return;
      }
      PendingBatch early =
          deferring == null && sink.needsTextInOrder()
              ? new PendingBatch.Unscanned(earlyScanner.shrink(batch, plan))
              : reduce(batch, scan(batch, null, true), true);
      if (!ticket.hold(early)) {
        resume(ticket.number(), early);
      }
    }

    /** Goes on with an early batch whose turn has come. The plan may have changed meanwhile. */
    private void resume(long number, PendingBatch early) {
      Batch batch = early.batch();
      sink.numbering().add(number, batch);
      if (early instanceof PendingBatch.Processed
          || (early instanceof PendingBatch.Waiting && deferring != null)) {
        put(number, early);
      } else if (batch.isCompacted()) {
        ScanBuffers buffers = pool.takeBuffers();
        buffers.begin(batch, plan);
        put(number, buffers.process(batch, plan, null, sink));
      } else {
        start(number, batch);
      }
    }

    /** Gives a batch to a device if one can take it, and otherwise scans it now. */
    private void start(long number, Batch batch) {
      if (!devices.takesBatches() || claims.isLate(number) || !submit(number, batch)) {
        put(number, reduce(batch, scan(batch, null, false), order.next() != number));
      }
    }

    private boolean submit(long number, Batch batch) {
      ScanBuffers buffers = pool.takeBuffers();
      FoldedText text = buffers.fold(batch);
      boolean added = devices.add(number, batch, text);
      // Other threads free and take launches meanwhile, so one failure does not mean a refusal.
      for (int refusals = 0; !added && refusals < 2; ) {
        DeviceQueue.Entry oldest = devices.takeIfFull();
        if (oldest != null) {
          finish(oldest);
        }
        added = devices.add(number, batch, text);
        refusals = oldest != null || devices.isBusy() ? 0 : refusals + 1;
      }
      pool.release(buffers);
      return added;
    }

    private void finish(DeviceQueue.Entry entry) {
      PendingBatch scanned;
      try {
        scanned = scan(entry.batch(), entry.submission(), false);
      } finally {
        devices.finished(entry);
      }
      put(entry.number(), reduce(entry.batch(), scanned, order.next() != entry.number()));
    }

    /**
     * An {@code early} batch waits for a round even without hits, since it is then held smaller.
     */
    private PendingBatch scan(Batch batch, @Nullable Submission onDevice, boolean early) {
      ScanBuffers buffers = pool.takeBuffers();
      buffers.begin(batch, plan);
      if (deferring != null) {
        Candidates found = buffers.matches().filter(deferring, onDevice, batch.inputBytes());
        if (early || found.spans().size() > 0 || claims.deferring) {
          PendingBatch waiting = buffers.defer(batch, found, immediate, onDevice, sink.framing());
          pool.release(buffers);
          return waiting;
        }
      }
      return buffers.process(batch, immediate, onDevice, sink);
    }

    /** Frees what the sink will not need of a scanned batch and its buffers. */
    private PendingBatch reduce(Batch batch, PendingBatch scanned, boolean beforeTurn) {
      if (!(scanned instanceof PendingBatch.Processed processed)) {
        pool.release(batch);
      } else if (!sink.needsTextInOrder()) {
        Batch kept = batch;
        if (beforeTurn) {
          // While the batch waited for its turn, this thread would need fresh memory for another.
          kept = batch.compact(new Spans(), sink.framing(), search.compiled().rules());
          pool.release(batch);
        }
        pool.release(requireNonNull(processed.buffers()));
        return new PendingBatch.Processed(kept, null, processed.result());
      }
      return scanned;
    }

    private void put(long number, PendingBatch scanned) {
      if (scanned instanceof PendingBatch.Waiting) {
        claims.deferring = true;
      }
      order.put(number, scanned);
    }
  }
}

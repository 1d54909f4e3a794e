package dev.trawl.internal.input;

import dev.trawl.internal.base.Parallel;
import java.util.concurrent.atomic.AtomicLong;

/**
 * An encoded file, or a part of a {@link PartedFile}, that is read beside others. A claim only
 * reserves its next slice. The thread that loads the batch decodes the slice, and the file is busy
 * until then.
 */
final class QueuedFile {
  private final InputProgress progress;
  private final Feed feed;
  private final InputQueues.Queue queue;
  private final long footprint;
  private final AtomicLong decodingTime = new AtomicLong();
  private volatile State state = State.FREE;

  /** Only the thread that keeps the file busy uses it. */
  private boolean hasMore;

  private enum State {
    FREE,
    BUSY,
    ENDED
  }

  /** Decodes one slice after another. */
  interface Feed {
    /** Fills the batch's only slice, and returns whether more follow. */
    boolean fill(Batch batch, Slice slice);

    void close();
  }

  /** The text of an encoded file. */
  record TextFeed(StreamSplitter splitter) implements Feed {
    @Override
    public boolean fill(Batch batch, Slice slice) {
      // Only a live stream pauses, so the cut succeeds.
      splitter.cut(batch, slice);
      return !slice.last;
    }

    @Override
    public void close() {
      splitter.close();
    }
  }

  QueuedFile(InputProgress progress, Feed feed, InputQueues.Queue queue, long footprint) {
    this.progress = progress;
    this.feed = feed;
    this.queue = queue;
    this.footprint = footprint;
  }

  /** Whether its slices are records already, and not lines. */
  boolean givesRecords() {
    return !(feed instanceof TextFeed);
  }

  /** The memory that its decoders and buffers take. */
  long footprint() {
    return footprint;
  }

  boolean hasEnded() {
    return state == State.ENDED;
  }

  boolean mayClaim() {
    return state == State.FREE && queue.mayClaim();
  }

  /** Gives an empty batch the next slice. */
  void claim(Batch batch) {
    state = State.BUSY;
    Slice slice = new Slice(progress);
    batch.slices.add(slice);
    batch.turn = queue.claim();
    batch.queue = this;
    batch.loadings.add(() -> decode(batch, slice));
  }

  private void decode(Batch batch, Slice slice) {
    AtomicLong outer = Parallel.chargeTo(decodingTime);
    hasMore = feed.fill(batch, slice);
    Parallel.chargeTo(outer);
  }

  /** Lets the slice after that of a loaded batch be claimed. */
  void release() {
    if (!hasMore) {
      state = State.ENDED;
      queue.close();
    } else {
      state = State.FREE;
      queue.wake();
    }
  }

  void close() {
    feed.close();
  }
}

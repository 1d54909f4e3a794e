package dev.trawl.internal.input;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.pipeline.Lanes;

/**
 * An encoded file that is read beside others. A claim only reserves its next slice. The thread that
 * loads the batch decodes the slice, and the file is busy until then.
 */
final class FileLane {
  private final InputProgress source;
  private final StreamSplitter splitter;
  private final Lanes.Lane lane;
  private final long footprint;
  private volatile State state = State.FREE;

  private enum State {
    FREE,
    BUSY,
    ENDED
  }

  FileLane(OpenInput input, BatchLimits limits, Lanes.Lane lane, long footprint) {
    this.source = input.source;
    this.splitter = new StreamSplitter(source, input.stream(), false, limits);
    this.lane = lane;
    this.footprint = footprint;
  }

  /** The memory that its decoders and buffers take. */
  long footprint() {
    return footprint;
  }

  boolean hasEnded() {
    return state == State.ENDED;
  }

  boolean mayClaim() {
    return state == State.FREE && lane.mayClaim();
  }

  /** Gives an empty batch the next slice. */
  void claim(TextBatch batch) {
    state = State.BUSY;
    Slice slice = new Slice(source);
    batch.slices.add(slice);
    batch.turn = lane.claim();
    batch.lane = this;
    batch.loadings.add(() -> decode(batch, slice));
  }

  /** Lets the slice after that of a loaded batch be claimed. */
  void release(TextBatch batch) {
    if (batch.slices.get(0).last) {
      state = State.ENDED;
      lane.close();
    } else {
      state = State.FREE;
      lane.wake();
    }
  }

  void close() {
    splitter.close();
  }

  private void decode(TextBatch batch, Slice slice) {
    // Only a live stream pauses.
    Slice decoded = requireNonNull(splitter.nextSlice(batch));
    slice.pieces = decoded.pieces;
    slice.last = decoded.last;
    slice.failure = decoded.failure;
  }
}

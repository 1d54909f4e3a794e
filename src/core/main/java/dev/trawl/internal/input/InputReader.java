package dev.trawl.internal.input;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.TextCheck;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Fills batches with the bytes of inputs. Compressed and transcoded files, and the parts of a
 * {@link PartedFile}, are read several at once, each in a queue of its own. Other files are cut
 * into ranges, and other streams wait for their turn.
 */
final class InputReader implements BatchReader, AutoCloseable {
  /** Limits open files: each slice may hold a file open until the batch is loaded. */
  private static final int MOST_SLICES = 128;

  /** An encoded file's batches are at most this many times its size, as it has its own buffer. */
  private static final int LIKELY_EXPANSION = 8;

  private static final int SMALLEST_QUEUED_BATCH = 64 * Sizes.KIB;

  /**
   * On the CPU, this much decoded text is still in the last cache when it is scanned. Smaller
   * batches lose more to the Java code that runs once for each, which is mostly interpreted.
   */
  private static final int LARGEST_QUEUED_BATCH = 2 * Sizes.MIB;

  /** A large filter empties the cache anyway, so batches grow with it, to be fewer. */
  private static final int FILTER_BYTES_PER_BATCH_BYTE = 8;

  private final Source source;
  private final Inputs inputs;
  private final SearchState search;
  private final BatchLimits limits;
  private final @Nullable TextCheck check;
  private final QueuedFiles files;

  // The input that is being cut in order.
  private @Nullable Splitter splitter;
  private @Nullable InputProgress current;

  private volatile boolean live;

  /** {@code batchBytes} is the size of the batches of plain files and streams. */
  InputReader(
      Source source,
      InputQueues queues,
      Framing framing,
      SearchState search,
      int batchBytes,
      @Nullable TextCheck check) {
    this.check = check;
    this.source = source;
    this.inputs = source.inputs();
    this.search = search;
    this.limits = limits(search, framing, batchBytes);
    this.files = new QueuedFiles(queues);
  }

  private static BatchLimits limits(SearchState search, Framing framing, int wantedBytes) {
    int reach = search.reach();
    // Blocks overlap by a match's length, which must stay a small share of them.
    int batchBytes = framing.byLines() ? wantedBytes : Math.max(wantedBytes, 2 * reach);

    return new BatchLimits(
        framing,
        search.compiled().rules(),
        batchBytes,
        reach,
        search.lookbehind(),
        search.matchesMaySpanLines(),
        search.settings().longestLine(),
        search);
  }

  @Override
  public Batch newBatch() {
    return new Batch();
  }

  @Override
  public Claim claim(Batch batch) {
    batch.clear();
    if (batch.text.length > 8L * limits.batchBytes() + Sizes.MIB) {
      // One long line should not hold its memory for the rest of the run.
      batch.text = new byte[Bytes.PADDING];
    }
    Claim claim = claimFromQueues(batch);
    batch.passMessages();
    return claim;
  }

  @Override
  public void load(Batch batch) {
    Framing framing = limits.framing();

    for (Runnable loading : batch.loadings) {
      loading.run();
    }
    batch.check(check, framing);
    batch.passMessages();
    if (batch.queue != null) {
      batch.queue.release();
    }
    // The batch may be held for long, and should not keep its files' buffers.
    batch.queue = null;
    batch.loadings.clear();
    for (Slice slice : batch.slices) {
      for (Span span : slice.spans) {
        if (framing.countsLines()) {
          slice.lines = framing.terminators().count(batch.text, span.start(), span.end());
        }
        int nul = framing.findsNul() ? firstBinaryNul(batch.text, span) : span.end();
        slice.firstNul = nul < span.end() ? span.offsetOf(nul) : -1;
      }
    }
  }

  /** A log that was rotated while it was written goes on with NULs, which a sweep passes over. */
  private int firstBinaryNul(byte[] text, Span span) {
    int nul = Terminators.NUL.find(text, span.start(), span.end());
    while (limits.rules().indicators()
        && nul < span.end()
        && (nul == span.start() || text[nul - 1] == '\n')) {
      while (nul < span.end() && text[nul] == 0) {
        nul++;
      }
      nul = Terminators.NUL.find(text, nul, span.end());
    }
    return nul;
  }

  @Override
  public boolean isLive() {
    return live;
  }

  @Override
  public void close() {
    if (splitter != null) {
      splitter.close();
    }
    files.close();
  }

  /** Prefers the earliest file, so that as little as possible is read before its turn. */
  private Claim claimFromQueues(Batch batch) {
    if (files.claim(batch)) {
      return Claim.TAKEN;
    }
    if (!files.rest().mayClaim()) {
      return Claim.BUSY;
    }
    Claim claim = claimInOrder(batch);
    if (claim == Claim.TAKEN) {
      batch.turn = files.rest().claim();
    }
    if (claim != Claim.BUSY) {
      return claim == Claim.ENDED && !files.isEmpty() ? Claim.BUSY : claim;
    }
    OpenInput next = inputs.peek();
    PartFeeds parts = next == null ? null : next.parts();
    if (next != null && parts != null) {
      return claimPart(next, parts, batch);
    }
    Content.EncodedFile file = next == null ? null : next.encodedFile();
    if (next == null || file == null) {
      return Claim.BUSY;
    }
    int batchBytes = queueBatchBytes(file);
    long footprint = file.decoderBytes() + batchBytes;
    if (!files.hasRoomFor(footprint)) {
      return Claim.BUSY;
    }
    inputs.take();
    live = false;
    StreamSplitter text =
        new StreamSplitter(next.stream(), false, limits(search, limits.framing(), batchBytes));
    files.add(next.progress, new QueuedFile.TextFeed(text), footprint, batch);
    return Claim.TAKEN;
  }

  /** The input stays the next until all of its parts have their queues. */
  private Claim claimPart(OpenInput next, PartFeeds parts, Batch batch) {
    long footprint = parts.nextFootprint();
    if (!files.hasRoomFor(footprint)) {
      return Claim.BUSY;
    }
    live = false;
    files.add(next.progress, parts.take(), footprint, batch);
    if (parts.areAllTaken()) {
      inputs.take();
    }
    return Claim.TAKEN;
  }

  private int queueBatchBytes(Content.EncodedFile file) {
    Filter filter = search.compiled().find(Filter.class);
    long besideFilter = filter == null ? 0 : filter.footprint() / FILTER_BYTES_PER_BATCH_BYTE;
    long largest =
        search.usesDevice() ? search.batchBytes() : Math.max(LARGEST_QUEUED_BATCH, besideFilter);
    long likely = Math.max(SMALLEST_QUEUED_BATCH, LIKELY_EXPANSION * file.storedBytes());
    return (int) Math.min(search.batchBytes(), Math.min(largest, likely));
  }

  /** Fills the batch up to an input that must wait; the result is BUSY if that is the first. */
  private Claim claimInOrder(Batch batch) {
    while (batch.claimed < limits.batchBytes() && batch.slices.size() < MOST_SLICES) {
      if (splitter == null) {
        OpenInput next = inputs.peek();
        if (next == null || mustWait(next)) {
          return !batch.slices.isEmpty() ? Claim.TAKEN : next == null ? Claim.ENDED : Claim.BUSY;
        }
        inputs.take();
        start(next, batch);
      }
      if (splitter == null) {
        continue;
      }
      if (!batch.slices.isEmpty() && !splitter.fitsAfter(batch)) {
        break;
      }
      Slice slice = new Slice(requireNonNull(current));
      if (!splitter.cut(batch, slice)) {
        return Claim.PAUSED;
      }
      batch.slices.add(slice);
      if (!slice.last) {
        break;
      }
      splitter = null;
    }
    return Claim.TAKEN;
  }

  /** An encoded or parted file waits for its own queues, and any other stream for its turn. */
  private boolean mustWait(OpenInput next) {
    next.chooseReading(source);
    return next.parts() != null
        || (next.isStream() && (next.encodedFile() != null || !files.rest().isInTurn()));
  }

  /** Starts to split an input, or gives the batch its failure. */
  private void start(OpenInput input, Batch batch) {
    live = input.isLive();
    current = input.progress;
    IOException failure = input.failure();
    Content.Seekable file = input.file();
    if (failure != null) {
      Slice failed = new Slice(input.progress);
      failed.fail(failure);
      failed.last = true;
      batch.slices.add(failed);
    } else if (file != null) {
      splitter = new FileSplitter(file, limits);
    } else {
      splitter = new StreamSplitter(input.stream(), live, limits);
    }
  }
}

package dev.trawl.formats;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Decodes whole zstd frames of a file on several threads. It ends before a frame that is too large,
 * cut or damaged, and leaves the source there, so it reports no failure itself.
 */
final class ParallelZstdDecoder extends BlockDecoder {
  private static final int SMALLEST_JOB = 2 * Sizes.MIB;
  private static final int LARGEST_JOB = Sizes.GIB;

  /** One job is read while two are decoded. */
  private static final int FEWEST_JOBS = 3;

  private final Parallelism parallelism;
  private final ZstdFrames.Size capacity;
  private final OrderedExecutor<Job> jobs;
  private final ArrayDeque<Job> spare = new ArrayDeque<>();
  private int reservedJobs = FEWEST_JOBS;
  private int madeJobs;
  private @Nullable Job current;
  private boolean dealtAll;
  private boolean metDamage;

  /** Decodes a group of frames, and holds the result. */
  private static final class Job implements Runnable {
    final byte[] stored;
    final byte[] decoded;
    long offset;
    int storedLength;
    int decodedLength;
    boolean damaged;

    Job(ZstdFrames.Size capacity) {
      stored = new byte[(int) capacity.stored()];
      decoded = new byte[(int) capacity.decoded()];
    }

    @Override
    public void run() {
      try (ZstdDecompressCtx context = new ZstdDecompressCtx()) {
        decodedLength =
            context.decompressByteArray(decoded, 0, decoded.length, stored, 0, storedLength);
      } catch (ZstdException e) {
        damaged = true;
      }
    }
  }

  private ParallelZstdDecoder(Lookahead source, ZstdFrames.Size capacity, Parallelism parallelism) {
    super(source);
    this.capacity = capacity;
    this.parallelism = parallelism;
    this.jobs = new OrderedExecutor<>(parallelism.threads());
  }

  /** A decoder for frames of about this size, or null if too few of them fit in memory. */
  static @Nullable ParallelZstdDecoder ifMemoryAllows(
      Lookahead source, ZstdFrames.Size frame, Parallelism parallelism) {
    ZstdFrames.Size capacity =
        new ZstdFrames.Size(
            Math.max(SMALLEST_JOB / 2, frame.stored() + frame.stored() / 2),
            Math.max(SMALLEST_JOB, frame.decoded() + frame.decoded() / 4));
    return capacity.total() <= LARGEST_JOB && parallelism.reserve(FEWEST_JOBS * capacity.total())
        ? new ParallelZstdDecoder(source, capacity, parallelism)
        : null;
  }

  boolean metDamage() {
    return metDamage;
  }

  @Override
  boolean nextBlock() throws IOException {
    if (current != null) {
      spare.add(current);
    }
    deal();
    if (jobs.isEmpty()) {
      return false;
    }
    Job job = jobs.take();
    current = job;
    if (job.damaged) {
      metDamage = true;
      source.rewind(job.offset);
      return false;
    }
    block = job.decoded;
    size = job.decodedLength;
    return true;
  }

  @Override
  public void close() {
    jobs.close();
    parallelism.giveBack(reservedJobs * capacity.total());
    reservedJobs = 0;
  }

  private void deal() {
    while (!dealtAll && !jobs.isFull() && hasSpareJob()) {
      Job job = spare.remove();
      fill(job);
      dealtAll = job.storedLength == 0;
      if (!dealtAll) {
        jobs.add(job);
      }
    }
  }

  private boolean hasSpareJob() {
    if (spare.isEmpty() && madeJobs == reservedJobs && parallelism.reserve(capacity.total())) {
      reservedJobs++;
    }
    if (spare.isEmpty() && madeJobs < reservedJobs) {
      spare.add(new Job(capacity));
      madeJobs++;
    }
    return !spare.isEmpty();
  }

  /** Reads as many whole frames as are likely to fit. */
  private void fill(Job job) {
    job.offset = source.offset();
    ZstdFrames.Size held = ZstdFrames.Size.NONE;
    ZstdFrames.Size frame;
    do {
      frame = readFrame(job, held);
      held = frame == null ? held : held.plus(frame);
    } while (frame != null && held.plus(frame).fitsIn(capacity));
    job.storedLength = (int) held.stored();
  }

  /** Adds the next frame to those held, or returns null and leaves the source before it. */
  private ZstdFrames.@Nullable Size readFrame(Job job, ZstdFrames.Size held) {
    long start = source.offset();
    ZstdFrames frame = new ZstdFrames(source, previous -> false);
    try {
      int at = (int) held.stored();
      int count = frame.readNBytes(job.stored, at, job.stored.length - at);
      if (count > 0 && frame.isBetweenFrames() && held.plus(frame.size()).fitsIn(capacity)) {
        return frame.size();
      }
    } catch (IOException e) {
      // The stream that reads this frame next meets the same failure, and reports it.
    }
    source.rewind(start);
    return null;
  }
}

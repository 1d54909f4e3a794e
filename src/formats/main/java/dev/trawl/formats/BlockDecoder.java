package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a run of blocks that do not depend on each other. The reading thread gathers stored
 * blocks into jobs, any thread decodes a job, and the results and failures are delivered in order.
 * One job is always allowed, and each further one takes its memory from the {@link Parallelism}.
 */
abstract class BlockDecoder implements Decoder {
  /** A job takes further blocks while it has less than this, stored or decoded. */
  static final int GATHERED = 512 * Sizes.KIB;

  /** With fewer jobs, a format that can be read as a stream gains nothing. */
  private static final int FEWEST_JOBS = 2;

  /** The longest array of a job. */
  static final int LARGEST_JOB = Sizes.GIB;

  final Lookahead source;
  private final Compression format;
  private final boolean live;
  private final Parallelism parallelism;
  private final long jobBytes;
  private final OrderedExecutor<Job> jobs;
  private final ArrayDeque<Job> spare = new ArrayDeque<>();
  private int reservedJobs;
  private @Nullable Job current;
  private boolean readAll;

  /** What ended the reading. It is thrown after the blocks before it have been delivered. */
  private @Nullable IOException failure;

  /** Consecutive blocks, stored and then decoded. */
  final class Job implements Runnable {
    byte[] stored = new byte[0];
    int storedLength;

    /** Where its first block starts in the source. */
    long offset;

    /** The most that its blocks may decode to. */
    int room;

    byte[] decoded = new byte[0];
    int decodedLength;

    private int delivered;

    private boolean damaged;

    /** Adds the source's next {@code count} bytes, which decode to no more than {@code most}. */
    void take(int count, int most) throws IOException {
      stored = Bytes.withRoom(stored, storedLength + count);
      if (source.readNBytes(stored, storedLength, count) < count) {
        throw new EOFException();
      }
      storedLength += count;
      room += most;
    }

    /** Adds all that {@code decoder} gives to the result, unless it fails, and closes it. */
    void decodeWith(Decoder decoder) throws IOException {
      try (decoder) {
        int length = decodedLength;
        // The array has one byte more than the room, to detect a result that is too long.
        for (int count = 0; count >= 0; count = decoder.read(decoded, length, room + 1 - length)) {
          length += count;
          check(length <= room, "longer than expected");
        }
        decodedLength = length;
      }
    }

    @Override
    public void run() {
      decoded = decoded.length > room ? decoded : new byte[room + 1];
      try {
        decode(this);
      } catch (IOException | RuntimeException e) {
        // Codecs throw unchecked exceptions for some damaged data.
        damaged = true;
      }
    }

    private void clear() {
      offset = source.offset();
      storedLength = 0;
      room = 0;
      decodedLength = 0;
      delivered = 0;
    }
  }

  /**
   * Reads {@code source}, which may pause if it is {@code live}. One block takes up to {@code
   * blockBytes} of memory while it is decoded.
   */
  BlockDecoder(
      Lookahead source,
      Compression format,
      boolean live,
      Parallelism parallelism,
      long blockBytes) {
    this.source = source;
    this.format = format;
    this.live = live;
    this.parallelism = parallelism;
    this.jobBytes = jobBytes(blockBytes);
    this.jobs = new OrderedExecutor<>(parallelism.threads());
    spare.add(new Job());
  }

  /** The memory of a job whose blocks each take up to {@code blockBytes}. */
  static long jobBytes(long blockBytes) {
    return 2L * GATHERED + blockBytes;
  }

  /** Gives the job the next block, if that holds data, or returns false after the last. */
  abstract boolean readBlock(Job job) throws IOException;

  /**
   * Decodes a job on any thread. If it fails, the bytes that it has counted are still delivered.
   */
  abstract void decode(Job job) throws IOException;

  /** Whether {@link #readBlock} would not wait for a pipe. */
  boolean hasBufferedBlock() {
    return false;
  }

  /** Sees each decoded job, in order. */
  void accept(Job job) {}

  /** Checks what follows the last block, once all have been delivered. */
  void finish() throws IOException {}

  /** Called after a failed job's bytes are delivered. If it returns, the decoder ends there. */
  void handleDamage(Job job) throws IOException {
    throw new FormatException("the " + format + " data is damaged");
  }

  /** Reserves memory for {@link #FEWEST_JOBS}, or returns false if there is too little. */
  final boolean reserveFewestJobs() {
    if (!parallelism.reserve(FEWEST_JOBS * jobBytes)) {
      return false;
    }
    reservedJobs = FEWEST_JOBS;
    while (spare.size() < FEWEST_JOBS) {
      spare.add(new Job());
    }
    return true;
  }

  @Override
  public final int read(byte[] into, int offset, int length) throws IOException {
    Job job = current;
    if (job == null || job.delivered == job.decodedLength) {
      job = nextJob();
      if (job == null) {
        return -1;
      }
    }
    int count = Math.min(length, job.decodedLength - job.delivered);
    System.arraycopy(job.decoded, job.delivered, into, offset, count);
    job.delivered += count;
    return count;
  }

  @Override
  public final void close() {
    jobs.close();
    parallelism.giveBack(reservedJobs * jobBytes);
    reservedJobs = 0;
  }

  static void check(boolean sound, String fault) throws IOException {
    if (!sound) {
      throw new IOException(fault);
    }
  }

  private @Nullable Job nextJob() throws IOException {
    if (current != null) {
      if (current.damaged) {
        handleDamage(current);
        return null;
      }
      spare.add(current);
      current = null;
    }
    while (mayRead(jobs.isEmpty()) && !jobs.isFull() && hasSpareJob()) {
      Job job = spare.remove();
      fill(job);
      if (job.storedLength > 0) {
        jobs.add(job);
      }
    }
    if (jobs.isEmpty()) {
      if (failure != null) {
        throw failure;
      }
      finish();
      return null;
    }
    current = jobs.take();
    accept(current);
    return current;
  }

  /** It waits for a pipe only when {@code idle}, so that decoded bytes are delivered first. */
  private boolean mayRead(boolean idle) {
    return !readAll && (idle || !live || hasBufferedBlock());
  }

  private boolean hasSpareJob() {
    if (spare.isEmpty() && parallelism.threads() > 1 && parallelism.reserve(jobBytes)) {
      reservedJobs++;
      spare.add(new Job());
    }
    return !spare.isEmpty();
  }

  private void fill(Job job) {
    job.clear();
    // A pipe yields few blocks at a time, and they should not all go to one thread.
    int wanted = live ? 1 : GATHERED;
    try {
      while (!readAll && Math.max(job.storedLength, job.room) < wanted) {
        readAll = !readBlock(job);
      }
    } catch (IOException e) {
      failure = e;
      readAll = true;
    }
  }
}

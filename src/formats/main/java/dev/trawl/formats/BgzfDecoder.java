package dev.trawl.formats;

import dev.trawl.formats.records.BamHeader;
import dev.trawl.internal.base.Bytes;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.zip.CRC32;

/** A run of bgzip blocks, inflated in parallel. */
final class BgzfDecoder extends BlockDecoder {
  private static final int BLOCKS_PER_JOB = 8;

  private final boolean live;
  private final UndecodedListener listener;
  private final OrderedExecutor<Job> jobs;
  private final ArrayDeque<Job> spare = new ArrayDeque<>();
  private Job current = new Job();
  private long blocks;
  private boolean lastWasEmpty;
  private boolean started;
  private boolean holdsBam;

  /** Inflates a group of blocks, and holds the result. */
  private static final class Job implements Runnable {
    byte[] stored = new byte[0];
    int storedLength;
    byte[] decoded = new byte[0];
    int decodedLength;
    BlockCodec codec = BlockCodec.JDK;
    boolean damaged;

    @Override
    public void run() {
      CRC32 crc = new CRC32();
      decodedLength = 0;
      for (int start = 0; start < storedLength && !damaged; ) {
        int end = start + Bgzf.sizeAt(stored, start);
        int size = Bgzf.intAt(stored, end - 4);
        decoded = Bytes.withRoom(decoded, decodedLength + size);
        damaged =
            !codec.inflate(
                stored, start + Bgzf.HEADER, end - Bgzf.TRAILER, decoded, decodedLength, size);
        crc.reset();
        crc.update(decoded, decodedLength, size);
        damaged |= (int) crc.getValue() != Bgzf.intAt(stored, end - Bgzf.TRAILER);
        decodedLength += damaged ? 0 : size;
        start = end;
      }
    }
  }

  BgzfDecoder(Lookahead source, boolean live, int threads, UndecodedListener listener) {
    super(source);
    this.live = live;
    this.listener = listener;
    this.jobs = new OrderedExecutor<>(threads);
  }

  /** The memory of its jobs, whose blocks are held both stored and decoded. */
  static long footprint(int threads) {
    return 2L * BLOCKS_PER_JOB * Bgzf.BLOCK * OrderedExecutor.mostJobs(threads);
  }

  @Override
  boolean nextBlock() throws IOException {
    if (current.damaged) {
      throw GzipDecoder.damage();
    }
    deal();
    if (jobs.isEmpty()) {
      // Some writers leave out the empty last block, and so does a cut between two blocks.
      // BAM requires it.
      if (!lastWasEmpty && !source.has(1) && !source.hasFailed()) {
        if (holdsBam) {
          throw new FormatException("the BAM file has no end mark, so it is cut short");
        }
        listener.warn("the bgzip data has no end mark, so it may be cut short");
      }
      return false;
    }
    spare.add(current);
    current = jobs.take();
    block = current.decoded;
    size = current.decodedLength;
    holdsBam |= !started && BamHeader.startsAt(block, 0, size);
    started = true;
    return true;
  }

  @Override
  public void close() {
    jobs.close();
  }

  private void deal() {
    while (!jobs.isFull() && nextSize(jobs.isEmpty()) > 0) {
      Job job = spare.isEmpty() ? new Job() : spare.remove();
      job.storedLength = 0;
      // A pipe yields few blocks at a time, and they should not all go to one thread.
      for (int i = 0; i < (live ? 1 : BLOCKS_PER_JOB); i++) {
        int size = nextSize(false);
        if (size == 0) {
          break;
        }
        job.stored = Bytes.withRoom(job.stored, job.storedLength + size);
        System.arraycopy(source.array(), source.position(), job.stored, job.storedLength, size);
        source.consume(size);
        job.storedLength += size;
        lastWasEmpty = Bgzf.intAt(job.stored, job.storedLength - 4) == 0;
        blocks++;
      }
      job.codec = BlockCodec.after(blocks);
      jobs.add(job);
    }
  }

  /** Blocks on a pipe only when {@code idle}, so that decoded bytes are delivered first. */
  private int nextSize(boolean idle) {
    return idle || !live || Bgzf.isBuffered(source) ? Bgzf.wholeBlockAt(source) : 0;
  }
}

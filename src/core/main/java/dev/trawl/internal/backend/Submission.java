package dev.trawl.internal.backend;

import dev.trawl.internal.base.Loadable;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Hits;
import dev.trawl.spi.MatchingLines;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One batch's share of a launch. It is used by one thread at a time. */
public final class Submission implements AutoCloseable {
  private final DeviceLauncher launcher;
  private final Launch launch;

  /** What a position in the launch is greater by than the same position in the batch. */
  private final int shift;

  private final int position;
  private final int length;
  private boolean closed;

  Submission(DeviceLauncher launcher, Launch launch, int position, int from, int length) {
    this.launcher = launcher;
    this.launch = launch;
    this.position = position;
    this.shift = position - from;
    this.length = length;
  }

  /** Whether waiting for it would not cut its launch short. */
  public boolean isLaunched() {
    return launch.isSealed();
  }

  /** Waits for what each of these tables found. It is empty if the CPU must scan for them. */
  public List<BatchScan> await(@Nullable Loadable tables) {
    if (tables == null) {
      return List.of();
    }
    launcher.seal(launch);
    List<BatchScan> scans = new ArrayList<>();
    for (Scan scan : launch.await(tables)) {
      scans.add(new BatchScan(scan));
    }
    return scans;
  }

  /** Frees the launch, if this is its last batch. The scans then decline. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      launcher.seal(launch);
      launcher.release(launch);
    }
  }

  /**
   * What one table found in the batch, at the batch's own positions. A window or a pattern that
   * starts there may run past the batch's end.
   */
  public final class BatchScan {
    private final Scan scan;

    private BatchScan(Scan scan) {
      this.scan = scan;
    }

    /** As {@link Scan#read}. If it returns false, it may have given some of the positions. */
    public boolean read(int from, int to, boolean onePerLine, Hits found) {
      if (closed || !launch.device.isAvailable()) {
        return false;
      }
      try {
        scan.read(from + shift, to + shift, onePerLine, new ShiftedHits(found, shift));
        return true;
      } catch (BackendException e) {
        launch.device.fail(e);
        return false;
      }
    }

    /**
     * The lines that the device has selected, or null. Do not keep them: they last until closing.
     */
    public @Nullable MatchingLines lines() {
      MatchingLines lines = closed ? null : scan.lines();
      return lines == null ? null : new ShiftedLines(lines, shift);
    }

    /** At most how many of the batch's letters are no base. Packing has counted them. */
    public int ambiguousLetters() {
      return launch.form.ambiguousLetters(position, length);
    }

    /** The counts of most of {@code [from, to)}, or null. A short range is not worth a pass. */
    public Scan.@Nullable Counts count(int from, int to, int values) {
      if (!closed && to - from > length / 2) {
        for (Scan.Counts counts : launch.counts(scan, values)) {
          if (counts.from() >= from + shift && counts.to() <= to + shift) {
            return new Scan.Counts(counts.from() - shift, counts.to() - shift, counts.byValue());
          }
        }
      }
      return null;
    }
  }

  private record ShiftedHits(Hits found, int shift) implements Hits {
    @Override
    public void add(int position, int value) {
      found.add(position - shift, value);
    }

    @Override
    public void addShifted(long[] pairs, int from, int to, int more) {
      found.addShifted(pairs, from, to, shift + more);
    }
  }

  private record ShiftedLines(MatchingLines lines, int shift) implements MatchingLines {
    @Override
    public int count(int from, int to) {
      return lines.count(from + shift, to + shift);
    }

    @Override
    public void read(int from, int to, IntConsumer starts) {
      lines.read(from + shift, to + shift, start -> starts.accept(start - shift));
    }

    @Override
    public boolean include(int position) {
      return lines.include(position + shift);
    }
  }
}

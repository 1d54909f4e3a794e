package dev.trawl.gpu;

import static java.util.Objects.requireNonNull;

import dev.trawl.spi.DeviceText;
import dev.trawl.spi.Goal;
import dev.trawl.spi.Hits;
import dev.trawl.spi.MatchingLines;
import dev.trawl.spi.Scan;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One upload, and then the kernels of every table, all on one queue. */
final class PinnedText implements DeviceText {
  private final DeviceSession session;
  private final CallBuffers buffers;
  private final List<Pass> passes = new ArrayList<>();
  private final Set<CallBuffers.Mirror> usedOutputs = new HashSet<>();
  private int length;
  private int lineEnds;
  private boolean failed;
  private boolean closed;

  PinnedText(DeviceSession session, CallBuffers buffers) {
    this.session = session;
    this.buffers = buffers;
  }

  @Override
  public ByteBuffer bytes() {
    return buffers.input.host;
  }

  @Override
  public synchronized void send(int length, byte lineEnd, byte otherLineEnd) {
    this.length = length;
    this.lineEnds = (otherLineEnd & 0xff) << Byte.SIZE | (lineEnd & 0xff);
    // The kernels' wide loads run into the padding.
    session.run(() -> buffers.input.upload(0, length + DeviceText.PADDING));
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      session.takeBack(buffers);
    }
  }

  /** A table whose first output is in use is queued only when the earlier ones have been read. */
  synchronized Scan start(DeviceTable table, Goal goal) {
    Pass pass = new Pass(table, goal);
    passes.add(pass);
    if (usedOutputs.add(table.firstOutput(buffers))) {
      session.run(pass::queue);
    }
    return pass;
  }

  /**
   * After a failure the buffers may hold an earlier text's results, so the other passes decline.
   */
  private synchronized void finishAll() {
    if (!failed) {
      failed = true;
      session.run(
          () -> {
            for (Pass pass : passes) {
              if (pass.scan != null) {
                pass.finish();
              }
            }
            passes.forEach(Pass::finish);
          });
      failed = false;
    }
  }

  private final class Pass implements Scan {
    private final DeviceTable table;
    private final Goal goal;
    private @Nullable Scan scan;
    private boolean finished;
    private boolean accepted;

    Pass(DeviceTable table, Goal goal) {
      this.table = table;
      this.goal = goal;
    }

    Scan queue() {
      if (scan == null) {
        scan = table.queue(buffers, length, lineEnds, goal);
      }
      return scan;
    }

    void finish() {
      if (!finished) {
        finished = true;
        accepted = queue().await();
      }
    }

    @Override
    public boolean await() {
      synchronized (PinnedText.this) {
        // Each batch of a launch asks, and only the first has to wait.
        if (!finished) {
          finishAll();
        }
        return accepted;
      }
    }

    @Override
    public void read(int from, int to, boolean onePerLine, Hits found) {
      requireNonNull(scan).read(from, to, onePerLine, found);
    }

    @Override
    public @Nullable MatchingLines lines() {
      return requireNonNull(scan).lines();
    }

    @Override
    public List<Counts> count(int[] ranges, int values) {
      return requireNonNull(scan).count(ranges, values);
    }
  }
}

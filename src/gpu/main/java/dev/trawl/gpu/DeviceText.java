package dev.trawl.gpu;

import static java.util.Objects.requireNonNull;

import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.Hits;
import dev.trawl.spi.Marks;
import dev.trawl.spi.StagedText;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A staged text: one upload, then the filter's gates and the automaton, all on one queue. */
final class DeviceText implements StagedText {
  private final DeviceSession session;
  private final CallBuffers buffers;
  private DeviceFilter.@Nullable Probe probe;
  private @Nullable AutomatonRun run;
  private int origin;
  private boolean closed;

  DeviceText(DeviceSession session, CallBuffers buffers) {
    this.session = session;
    this.buffers = buffers;
  }

  @Override
  public ByteBuffer bytes() {
    return buffers.input.host;
  }

  @Override
  public boolean start(
      int from,
      int to,
      @Nullable FilterScanner filter,
      @Nullable AutomatonScanner automaton,
      byte lineEnd,
      byte otherLineEnd) {
    DeviceFilter gates = filter instanceof DeviceFilter own && own.isOn(session) ? own : null;
    DeviceAutomaton machine =
        automaton instanceof DeviceAutomaton own && own.isOn(session) ? own : null;
    if (from == to || (gates == null && filter != null) || (machine == null && automaton != null)) {
      return false;
    }
    origin = from;
    int length = to - from;
    int lineEnds = (otherLineEnd & 0xff) << Byte.SIZE | (lineEnd & 0xff);
    return session.whileOpen(
        () -> {
          buffers.uploadText(from, length);
          probe = gates == null ? null : gates.new Probe(buffers, 0, length, length);
          run =
              machine == null ? null : new AutomatonRun(machine, buffers, length, length, lineEnds);
          return true;
        });
  }

  @Override
  public boolean finish(Hits hits) {
    return session.whileOpen(
        () -> {
          if (probe != null && !probe.deliver(origin, hits)) {
            return false;
          }
          if (run != null) {
            run.resolveEntryStates();
          }
          return true;
        });
  }

  @Override
  public int markCount() {
    return run == null ? 0 : run.markCount();
  }

  @Override
  public boolean marks(int from, int to, boolean lastInLine, Marks marks) {
    return session.whileOpen(
        () -> {
          requireNonNull(run).emit(from - origin, to - origin, lastInLine, origin, marks);
          return true;
        });
  }

  @Override
  public boolean count(int from, int to, int results, Counts counts) {
    return session.whileOpen(
        () -> requireNonNull(run).count(from - origin, to - origin, results, counts));
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      session.unstage(buffers);
    }
  }
}

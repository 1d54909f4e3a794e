package dev.trawl.internal.backend;

import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.Hits;
import dev.trawl.spi.Marks;
import dev.trawl.spi.StagedText;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A buffer of one device of a {@link DevicePool}, which counts as a call until it is closed. */
final class PooledStagedText implements StagedText {
  private final StagedText onDevice;
  private final DevicePool.Member member;
  private final DevicePool pool;
  private boolean closed;

  PooledStagedText(StagedText onDevice, DevicePool.Member member, DevicePool pool) {
    this.onDevice = onDevice;
    this.member = member;
    this.pool = pool;
  }

  @Override
  public ByteBuffer bytes() {
    return onDevice.bytes();
  }

  @Override
  public boolean start(
      int from,
      int to,
      @Nullable FilterScanner filter,
      @Nullable AutomatonScanner automaton,
      byte lineEnd,
      byte otherLineEnd) {
    return onDevice.start(
        from,
        to,
        filter instanceof DevicePool.PooledFilter pooled ? pooled.on(member) : filter,
        automaton instanceof DevicePool.PooledAutomaton pooled ? pooled.on(member) : automaton,
        lineEnd,
        otherLineEnd);
  }

  @Override
  public boolean finish(Hits hits) {
    return onDevice.finish(hits);
  }

  @Override
  public int markCount() {
    return onDevice.markCount();
  }

  @Override
  public boolean marks(int from, int to, boolean lastInLine, Marks marks) {
    return onDevice.marks(from, to, lastInLine, marks);
  }

  @Override
  public boolean count(int from, int to, int results, Counts counts) {
    return onDevice.count(from, to, results, counts);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      pool.release(member);
      onDevice.close();
    }
  }
}

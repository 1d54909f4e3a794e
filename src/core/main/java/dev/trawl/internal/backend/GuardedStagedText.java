package dev.trawl.internal.backend;

import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.Hits;
import dev.trawl.spi.Marks;
import dev.trawl.spi.StagedText;
import java.nio.ByteBuffer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The staged text of a {@link GuardedSession}. Once the device has failed it declines every call,
 * so the caller turns to the session's scanners, which then run on the CPU.
 *
 * @param guard makes a call, and is false if that declines or fails
 */
record GuardedStagedText(StagedText onDevice, Predicate<Supplier<Boolean>> guard)
    implements StagedText {

  /** A guarded scanner, with the device's own, which is the one that a staged text knows. */
  record Filter(FilterScanner onDevice, FilterScanner guarded) implements FilterScanner {
    @Override
    public void scan(byte[] text, int from, int to, Hits hits) {
      guarded.scan(text, from, to, hits);
    }
  }

  /** The same for an automaton. */
  record Automaton(AutomatonScanner onDevice, AutomatonScanner guarded)
      implements AutomatonScanner {
    @Override
    public void scan(byte[] text, int from, int to, int limit, Marks marks) {
      guarded.scan(text, from, to, limit, marks);
    }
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
    FilterScanner ownFilter = filter instanceof Filter both ? both.onDevice() : filter;
    AutomatonScanner ownAutomaton =
        automaton instanceof Automaton both ? both.onDevice() : automaton;
    return guard.test(
        () -> onDevice.start(from, to, ownFilter, ownAutomaton, lineEnd, otherLineEnd));
  }

  @Override
  public boolean finish(Hits hits) {
    return guard.test(() -> onDevice.finish(hits));
  }

  @Override
  public int markCount() {
    return onDevice.markCount();
  }

  @Override
  public boolean marks(int from, int to, boolean lastInLine, Marks marks) {
    return guard.test(() -> onDevice.marks(from, to, lastInLine, marks));
  }

  @Override
  public boolean count(int from, int to, int results, Counts counts) {
    return guard.test(() -> onDevice.count(from, to, results, counts));
  }

  @Override
  public void close() {
    onDevice.close();
  }
}

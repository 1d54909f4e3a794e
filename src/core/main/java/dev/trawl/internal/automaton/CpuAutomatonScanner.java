package dev.trawl.internal.automaton;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.DfaTables;
import dev.trawl.spi.Hits;
import org.jspecify.annotations.Nullable;

/**
 * Runs a machine on the CPU. A block is cut into streams that all start speculatively in state 0.
 * Each is then repaired: stepped again from its true state until the two runs agree, which takes at
 * most a pattern's length. So streams need no fixed overlap, however long the patterns are.
 *
 * <p>Example: the pattern is "abcd", and the streams "xxab" and "cdxx" are each read from the
 * right. The left one stays in state 0, and the right one ends in the state "cd". The repair enters
 * the left one in "cd", reaches "bcd" and then the match "abcd", and stops at the first 'x', where
 * both runs are in state 0.
 */
public final class CpuAutomatonScanner implements CountingScanner {
  /** Java steps through fewer bytes than this in the time of a call into C. */
  private static final int FEWEST_KERNEL_BYTES = 256;

  /** In less text, the repairs would take longer than interleaving saves. */
  private static final int FEWEST_QUARTERED_BYTES = 32;

  private static final ThreadLocal<int[]> TRACE = ThreadLocal.withInitial(() -> new int[0]);

  private final StateMachine machine;
  private final boolean interleaved;

  /** Bytes traced at once: enough that finding the first state is a small share of the work. */
  private final int segment;

  CpuAutomatonScanner(StateMachine machine, boolean interleaved) {
    this.machine = machine;
    this.interleaved = interleaved;
    long wanted = Math.min(16L * machine.longestPattern(), 2L * Patterns.LONGEST);
    this.segment = (int) (wanted / StateMachine.BLOCK + 1) * StateMachine.BLOCK;
  }

  public static CpuAutomatonScanner of(AutomatonTables tables, Settings settings) {
    return new CpuAutomatonScanner(
        tables instanceof DfaTables dfa ? new Dfa(dfa) : new Bfsm((BfsmTables) tables),
        settings.uses(Optimization.INTERLEAVING));
  }

  @Override
  public void scan(byte[] text, int from, int to, int limit, Hits marks) {
    VectorKernels kernels = kernelsFor(to - from);
    if (kernels != null) {
      kernels.scan(requireNonNull(machine.tables()), text, from, to, limit, marks);
      return;
    }
    for (int start = from, count; start < to; start += count) {
      count = Math.min(segment, to - start);
      report(trace(text, start, count, limit), count, start, marks);
    }
  }

  @Override
  public long count(byte[] text, int from, int to, int limit, PrefixChains chains) {
    VectorKernels kernels = kernelsFor(to - from);
    if (kernels != null) {
      return kernels.countMatches(
          requireNonNull(machine.tables()), chains.sizes(), text, from, to, limit);
    }
    long total = 0;
    for (int start = from, count; start < to; start += count) {
      count = Math.min(segment, to - start);
      total += machine.countMatches(trace(text, start, count, limit), count, chains);
    }
    return total;
  }

  /** Whether some pattern occurs in a string. */
  public enum Verdict {
    OCCURS,
    ABSENT,
    UNKNOWN
  }

  /**
   * Searches a string without encoding it, and stops at the first occurrence that it meets. Only a
   * DFA can, and only as far as the string is ASCII.
   *
   * @param fold whether to read capitals as lower case
   */
  public Verdict searchAscii(String text, boolean fold) {
    return machine instanceof Dfa dfa ? dfa.searchAscii(text, fold) : Verdict.UNKNOWN;
  }

  private @Nullable VectorKernels kernelsFor(int bytes) {
    return interleaved && bytes > 0 && machine.tables() != null
        ? Kernels.forBytes(bytes, FEWEST_KERNEL_BYTES)
        : null;
  }

  /** Tests 64 states at a time, because a branch for each byte would often be mispredicted. */
  private void report(int[] trace, int count, int start, Hits marks) {
    int acceptBits = machine.acceptBits();
    for (int first = 0; first < count; first += Long.SIZE) {
      long accepting = flags(trace, first, Math.min(count, first + Long.SIZE), acceptBits);
      for (; accepting != 0; accepting &= accepting - 1) {
        int i = first + Long.numberOfTrailingZeros(accepting);
        int result = machine.result(trace[i]);
        if (result != PrefixChains.NONE) {
          marks.add(start + i, result);
        }
      }
    }
  }

  private static long flags(int[] trace, int from, int to, int bits) {
    long flags = 0;
    for (int i = to - 1; i >= from; i--) {
      flags = 2 * flags + (-Integer.toUnsignedLong(trace[i] & bits) >>> 63);
    }
    return flags;
  }

  /** The state after each of {@code count} bytes from {@code start}. */
  private int[] trace(byte[] text, int start, int count, int limit) {
    int[] trace = TRACE.get();
    if (trace.length < count) {
      trace = new int[segment];
      TRACE.set(trace);
    }
    int end = start + count;
    int state = 0;
    for (int at = end + Math.min(limit - end, machine.longestPattern() - 1) - 1; at >= end; at--) {
      state = machine.step(state, text, at);
    }
    if (interleaved && count >= FEWEST_QUARTERED_BYTES) {
      traceQuarters(state, text, start, trace, count);
    } else {
      traceOneStream(state, text, start, trace, count);
    }
    return trace;
  }

  /** Traces four streams in turn. The first also takes the remainder. */
  private void traceQuarters(int firstState, byte[] text, int start, int[] trace, int count) {
    int quarter = count / 4;
    int over = count % 4;
    int s0 = 0;
    int s1 = 0;
    int s2 = 0;
    int s3 = firstState;
    for (int i = over + quarter - 1; i >= over; i--) {
      trace[i] = s0 = machine.step(s0, text, start + i);
      trace[i + quarter] = s1 = machine.step(s1, text, start + i + quarter);
      trace[i + 2 * quarter] = s2 = machine.step(s2, text, start + i + 2 * quarter);
      trace[i + 3 * quarter] = s3 = machine.step(s3, text, start + i + 3 * quarter);
    }
    for (int stream = over + 2 * quarter; stream >= over; stream -= quarter) {
      repair(trace[stream + quarter], text, start, trace, stream, quarter);
    }
    traceOneStream(trace[over], text, start, trace, over);
  }

  private void repair(int trueState, byte[] text, int start, int[] trace, int stream, int length) {
    int state = trueState;
    for (int i = stream + length - 1; i >= stream; i--) {
      state = machine.step(state, text, start + i);
      if (state == trace[i]) {
        return;
      }
      trace[i] = state;
    }
  }

  private void traceOneStream(int firstState, byte[] text, int start, int[] trace, int count) {
    int state = firstState;
    for (int i = count - 1; i >= 0; i--) {
      state = machine.step(state, text, start + i);
      trace[i] = state;
    }
  }
}

package dev.trawl.simd;

import dev.trawl.internal.kernel.BulkHits;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.DfaTables;
import dev.trawl.spi.Hits;
import org.jspecify.annotations.Nullable;

/** Runs a DFA or a B-FSM over a text in which matches must end by {@code limit}. */
final class NativeAutomaton {
  /** STREAMS * STREAM_BYTES in {@code automata.h}. */
  private static final int BLOCK = 16 * 1040;

  /** The kernel reads the trace 64 states at a time. */
  private static final int TRACE_LENGTH = BLOCK + 64;

  /** A native call blocks garbage collection, so each reads at most a few megabytes. */
  private static final int LONGEST_SEGMENT = 128 * BLOCK;

  private static final ThreadLocal<Scratch> SCRATCH = new ThreadLocal<>();

  private final long set;
  private final AutomatonTables tables;
  private final byte[] text;
  private final int limit;
  private final Scratch scratch;

  private static final class Scratch {
    final int[] trace = new int[TRACE_LENGTH];
    long[] marks = {};
  }

  NativeAutomaton(long set, AutomatonTables tables, byte[] text, int limit) {
    this.set = set;
    this.tables = tables;
    this.text = text;
    this.limit = limit;
    Scratch known = SCRATCH.get();
    scratch = known != null ? known : new Scratch();
    SCRATCH.set(scratch);
  }

  void scan(int from, int to, Hits marks) {
    // A segment is long enough that the overlap with the next one is a small share of it.
    int segment = Math.min(LONGEST_SEGMENT, (16 * tables.longestPattern() / BLOCK + 2) * BLOCK);
    for (int start = from, length; start < to; start += length) {
      length = Math.min(segment, to - start);
      if (scratch.marks.length < length) {
        scratch.marks = new long[length];
      }
      long[] found = scratch.marks;
      int count = (int) run(start, start + length, null, found);
      System.arraycopy(found, length - count, found, 0, count);
      BulkHits.give(found, count, marks);
    }
  }

  long countMatches(int from, int to, int[] weights) {
    long total = 0;
    for (int start = from, length; start < to; start += length) {
      length = Math.min(LONGEST_SEGMENT, to - start);
      total += run(start, start + length, weights, null);
    }
    return total;
  }

  /** Returns the total weight, or else how many marks it wrote, which end at {@code to - from}. */
  private long run(int from, int to, int @Nullable [] weights, long @Nullable [] marks) {
    int runUpEnd = to + Math.max(0, Math.min(limit - to, tables.longestPattern() - 1));
    Bounds.requirePadded(text, from, runUpEnd);
    Descriptor table =
        tables instanceof DfaTables dfa ? describe(dfa) : describe((BfsmTables) tables);
    return table
        .text(text, from, to)
        .u32(runUpEnd)
        .array(scratch.trace)
        .array(weights)
        .array(marks, to - from)
        .call(set, tables instanceof DfaTables ? Jni.RUN_DFA : Jni.RUN_BFSM);
  }

  private static Descriptor describe(DfaTables dfa) {
    return new Descriptor()
        .u32(dfa.classes())
        .array(dfa.classOf())
        .array(dfa.rows())
        .u32(dfa.rows().length)
        .bool(dfa.stateOf().length > 0)
        .array(dfa.labels())
        .array(dfa.firstChild())
        .array(dfa.fail())
        .array(dfa.stateOf())
        .array(dfa.results());
  }

  private static Descriptor describe(BfsmTables bfsm) {
    return new Descriptor()
        .array(bfsm.defaults())
        .array(bfsm.tests())
        .array(bfsm.targets())
        .array(bfsm.accepting())
        .array(bfsm.ranks())
        .array(bfsm.results());
  }
}

package dev.trawl.simd;

import dev.trawl.internal.kernel.ContextFront;
import dev.trawl.internal.kernel.GateShortcuts;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import java.util.List;

/** Probes text against a filter's gates, with one call for each. */
final class GateScanner implements FilterScanner {
  private final long set;
  private final FilterTables tables;
  private final List<GateShortcuts> shortcuts;

  /** Each gate's front, packed to one bit per slot so that it uses an eighth of the cache space. */
  private final int[][] fronts;

  GateScanner(long set, FilterTables tables, List<GateShortcuts> shortcuts) {
    this.set = set;
    this.tables = tables;
    this.shortcuts = shortcuts;
    this.fronts = new int[tables.gates().size()][];
    for (int i = 0; i < fronts.length; i++) {
      byte[] front = tables.gates().get(i).front();
      fronts[i] = new int[(front.length + 31) / 32];
      Jni.packFront(set, front, front.length, fronts[i]);
    }
  }

  static int frontLog(FilterTables.Gate gate) {
    return gate.front().length == 0 ? 0 : Integer.numberOfTrailingZeros(gate.front().length);
  }

  @Override
  public void scan(byte[] text, int from, int to, Hits hits) {
    Bounds.requirePadded(text, from, to);
    long[] buffer = HitBuffer.ofThread();
    for (int i = 0; i < fronts.length; i++) {
      FilterTables.Gate gate = tables.gates().get(i);
      // The kernel's front hashes only narrow grams. Leaving a front out loses no hit.
      int frontLog = gate.gram() <= 8 && !gate.packed() ? frontLog(gate) : 0;
      ContextFront contextFront = shortcuts.get(i).contextFront();
      for (int next = from; next < to; ) {
        long result =
            Jni.probeGate(
                set,
                gate.gram(),
                gate.packed(),
                gate.stride(),
                fronts[i],
                frontLog,
                shortcuts.get(i).alphabet().members(),
                contextFront.words(),
                contextFront.log(),
                gate.words(),
                gate.words().length,
                gate.laneWindows(),
                gate.laneOffsets(),
                gate.laneWindows().length,
                tables.windows(),
                tables.windows().length,
                text,
                from,
                to,
                next,
                buffer,
                buffer.length);
        next = HitBuffer.drain(buffer, result, hits);
      }
    }
  }
}

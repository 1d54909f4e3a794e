package dev.trawl.simd;

import dev.trawl.internal.kernel.GateAlphabet;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Probes text against a filter's gates, with one call for each. */
final class GateScanner implements FilterScanner {
  /** Multiplying eight bytes of 0 or 1 by this collects them in the product's top byte. */
  private static final long COLLECT_BITS = 0x0102040810204080L;

  private final long set;
  private final FilterTables tables;

  /** Each gate's front, packed to one bit per slot so that it uses an eighth of the cache space. */
  private final int[][] fronts;

  /** Each gate's alphabet, as the tables for shuffles that {@code alphabet.h} describes. */
  private final byte[][] alphabets;

  GateScanner(long set, FilterTables tables, List<GateAlphabet> alphabets) {
    this.set = set;
    this.tables = tables;
    this.fronts = new int[tables.gates().size()][];
    this.alphabets = new byte[fronts.length][];
    for (int i = 0; i < fronts.length; i++) {
      fronts[i] = toBits(tables.gates().get(i).front());
      this.alphabets[i] = toNibbleTables(alphabets.get(i));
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
      for (int next = from; next < to; ) {
        long result =
            Jni.probeGate(
                set,
                gate.gram(),
                gate.packed(),
                gate.stride(),
                fronts[i],
                frontLog,
                alphabets[i],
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

  private static byte[] toNibbleTables(GateAlphabet alphabet) {
    byte[] rows = new byte[32];
    for (int value = 0; value < 256; value++) {
      rows[value / 128 * 16 + value % 16] |= (byte) (alphabet.members()[value] << (value / 16 % 8));
    }
    return rows;
  }

  private static int[] toBits(byte[] front) {
    int[] bits = new int[(front.length + 31) / 32];
    ByteBuffer slots = ByteBuffer.wrap(front).order(ByteOrder.LITTLE_ENDIAN);
    int slot = 0;
    for (; slot + 8 <= front.length; slot += 8) {
      bits[slot >>> 5] |= (int) ((slots.getLong(slot) * COLLECT_BITS) >>> 56) << slot;
    }
    for (; slot < front.length; slot++) {
      bits[0] |= front[slot] << slot;
    }
    return bits;
  }
}

package dev.trawl.internal.filter;

import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;

/** Probes text in Java, one position at a time. The kernels are tested against it. */
public record CpuFilterScanner(FilterTables tables) implements FilterScanner {
  @Override
  public void scan(byte[] text, int from, int to, Hits hits) {
    for (FilterTables.Gate gate : tables.gates()) {
      probe(gate, text, from, to, hits);
    }
  }

  private void probe(FilterTables.Gate gate, byte[] text, int from, int to, Hits hits) {
    int gram = gate.gram();
    int stride = gate.stride();
    boolean packed = gate.packed();
    byte[] front = gate.front();
    for (int at = from; at <= to - gram; at += stride) {
      long hash = Hashes.gram(text, at, gram, packed);
      if (front.length == 0 || front[Hashes.frontSlot(hash, front.length)] != 0) {
        for (long open = openRotations(gate, hash); open != 0; open &= open - 1) {
          int rotation = Long.numberOfTrailingZeros(open);
          int start = at - gate.rotationOffsets()[rotation];
          int window = gate.rotationWindows()[rotation];
          if (start >= from
              && window <= to - start
              && Bloom.contains(tables.windows(), Hashes.key(text, start, window))) {
            hits.add(start, window);
          }
        }
      }
    }
  }

  private static long openRotations(FilterTables.Gate gate, long gramHash) {
    long hash = Hashes.mix(gramHash);
    long used = -1L >>> (Long.SIZE - gate.rotationWindows().length);
    return Bloom.rotations(gate.words()[Bloom.slot(hash, gate.words().length)], hash) & used;
  }
}

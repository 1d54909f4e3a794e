package dev.trawl.internal.filter;

import dev.trawl.internal.base.Bytes;
import dev.trawl.spi.FilterTables;

/** The hottest loop of a search with few patterns: one multiply and one cached byte a probe. */
final class FrontProbe {
  private FrontProbe() {}

  /** Lists the positions, of {@code probes} from {@code first} on, that the front lets by. */
  static int run(FilterTables.Gate gate, byte[] text, int first, int probes, int[] positions) {
    byte[] front = gate.front();
    long multiplier = Hashes.narrowMultiplier(gate.gram());
    int shift = Hashes.frontShift(front.length);
    int stride = gate.stride();
    int count = 0;
    for (int i = 0, at = first; i < probes; i++, at += stride) {
      positions[count] = at;
      count += front[(int) ((Bytes.word(text, at) * multiplier) >>> shift)];
    }
    return count;
  }
}

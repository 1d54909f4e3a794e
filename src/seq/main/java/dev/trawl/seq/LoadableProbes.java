package dev.trawl.seq;

import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.spi.EditTables;
import dev.trawl.spi.MismatchTables;
import dev.trawl.spi.ProbeTables;
import dev.trawl.spi.Table;
import java.util.List;

/** A {@link MismatchIndex} for a device. The whole probes are packed only when one asks. */
final class LoadableProbes implements Loadable {
  private final MismatchTables seeds;
  private final Probes probes;

  LoadableProbes(MismatchTables seeds, Probes probes) {
    this.seeds = seeds;
    this.probes = probes;
  }

  @Override
  public boolean readsBases() {
    return true;
  }

  @Override
  public List<Table> tablesWithin(long largestArrayBytes) {
    if (seeds.indels()) {
      return List.of(new EditTables(seeds));
    }
    int step = probes.query().bothStrands() ? 1 : 2;
    int[] lengths = new int[seeds.windows().length];
    int[] firstWords = new int[lengths.length];
    long size = 0;
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = probes.length(step * i);
      firstWords[i] = (int) size;
      size += 2L * ((lengths[i] + 31) / 32);
    }
    if (size > Math.min(largestArrayBytes, Integer.MAX_VALUE) / Long.BYTES) {
      return List.of();
    }
    long[] words = new long[(int) size];
    long[] bases = new long[2];
    long[] ambiguous = new long[1];
    SequenceKernels kernels = SequenceKernels.best();
    for (int i = 0, word = 0; i < lengths.length; i++) {
      int start = probes.start(step * i);
      for (int at = start, end = start + lengths[i]; at < end; at += 32) {
        int letters = Math.min(32, end - at);
        kernels.pack(probes.letters(step * i), at, at + letters, bases, ambiguous, 0);
        words[word++] = bases[0];
        words[word++] = atLowBits(ambiguous[0] & ((1L << letters) - 1));
      }
    }
    return List.of(new ProbeTables(seeds, lengths, firstWords, words));
  }

  /** Moves the bit of each letter to the low bit of its base. */
  private static long atLowBits(long letters) {
    long spread = 0;
    for (long rest = letters; rest != 0; rest &= rest - 1) {
      spread |= 1L << (2 * Long.numberOfTrailingZeros(rest));
    }
    return spread;
  }
}

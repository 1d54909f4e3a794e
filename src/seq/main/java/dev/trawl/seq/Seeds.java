package dev.trawl.seq;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.pattern.PatternSource;
import java.util.function.IntConsumer;

/** The strings that the core searches for, made from the patterns a block at a time. */
public final class Seeds implements PatternSource {
  private static final int BLOCK_BASES = 64 * Sizes.KIB;
  private static final int BLOCK_PROBES = 8192;

  /** A probe can have hundreds of seeds. */
  private static final int INEXACT_BLOCK_PROBES = 512;

  private final Probes probes;
  private final RepeatedKmers repeats;

  /** The first probe of each block, and then the limit. */
  private final IntList bounds = new IntList();

  Seeds(Probes probes) {
    this.probes = probes;
    PatternSequences sequences = probes.sequences();
    Query query = probes.query();
    repeats = new RepeatedKmers(sequences, query.k(), sequences.settings().memory() / 4);
    int most = query.isExact() ? BLOCK_PROBES : INEXACT_BLOCK_PROBES;
    bounds.add(0);
    for (int first = 0; first < probes.limit(); ) {
      int next = Math.min(probes.limit(), first + most);
      int farthest = probes.forwardStart(first) + BLOCK_BASES;
      if (query.k() == 0 && farthest < sequences.bases()) {
        next = Math.min(next, 2 * (sequences.patternAt(farthest) + 1));
      }
      bounds.add(next);
      first = next;
    }
  }

  @Override
  public int blocks() {
    return bounds.size() - 1;
  }

  @Override
  public void read(int block, PatternBlock into) {
    if (probes.query().isExact()) {
      readProbes(bounds.get(block), bounds.get(block + 1), into);
      return;
    }
    forEach(
        block,
        (probe, offset, bytes, start, length) -> {
          int last = into.size() - 1;
          int at = last < 0 ? 0 : into.start(last) + into.length(last);
          System.arraycopy(bytes, start, into.buffer(at + length), at, length);
          into.add(at, at + length);
        });
  }

  /** The K-mers that have no seeds, because an earlier one stands for them. */
  RepeatedKmers repeats() {
    return repeats;
  }

  Probes probes() {
    return probes;
  }

  void forEach(int block, SeedGenerator.Visitor visitor) {
    forEachDistinct(
        bounds.get(block), bounds.get(block + 1), new SeedGenerator(probes, visitor)::generate);
  }

  private void forEachDistinct(int first, int limit, IntConsumer visitor) {
    probes.forEach(
        first,
        limit,
        probe -> {
          if (!repeats.isRepeat(probe)) {
            visitor.accept(probe);
          }
        });
  }

  /** Copies one stretch of each strand, in which K-mers overlap. */
  private void readProbes(int first, int limit, PatternBlock into) {
    PatternSequences sequences = probes.sequences();
    int from = probes.forwardStart(first);
    int to = Math.min(sequences.bases(), probes.forwardStart(limit - 1) + probes.length(limit - 1));
    int size = to - from;
    byte[] buffer = into.buffer(2 * size);
    System.arraycopy(sequences.strand(false), from, buffer, 0, size);
    System.arraycopy(sequences.strand(true), sequences.bases() - to, buffer, size, size);
    forEachDistinct(
        first,
        limit,
        probe -> {
          int length = probes.length(probe);
          int forward = probes.forwardStart(probe) - from;
          int start = Probes.isReversed(probe) ? 2 * size - forward - length : forward;
          into.add(start, start + length);
        });
  }
}

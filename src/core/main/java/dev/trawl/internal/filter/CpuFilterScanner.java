package dev.trawl.internal.filter;

import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;

/**
 * Probes text in Java. Each step is a short loop over a group of probes, so that their cache misses
 * overlap. The kernels are tested against it.
 */
public record CpuFilterScanner(FilterTables tables) implements FilterScanner {
  private static final int GROUP = 256;

  private static final ThreadLocal<Group> GROUPS = ThreadLocal.withInitial(Group::new);

  /** The probes that are still in play. */
  private static final class Group {
    final int[] positions = new int[GROUP];
    final long[] hashes = new long[GROUP];
    final long[] words = new long[GROUP];
  }

  @Override
  public void scan(byte[] text, int from, int to, Hits hits) {
    Group group = GROUPS.get();
    for (FilterTables.Gate gate : tables.gates()) {
      long used = -1L >>> (Long.SIZE - gate.rotationWindows().length);
      int probes = Math.floorDiv(to - from - gate.gram(), gate.stride()) + 1;
      for (int done = 0; done < probes; done += GROUP) {
        int count =
            passFront(
                gate, text, from + done * gate.stride(), Math.min(GROUP, probes - done), group);
        load(gate.words(), group, count);
        for (int i = 0; i < count; i++) {
          long open = Bloom.rotations(group.words[i], group.hashes[i]) & used;
          for (; open != 0; open &= open - 1) {
            int rotation = Long.numberOfTrailingZeros(open);
            int start = group.positions[i] - gate.rotationOffsets()[rotation];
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
  }

  /** Fills the group with the probes that pass the gate's front, and returns how many. */
  private static int passFront(
      FilterTables.Gate gate, byte[] text, int first, int probes, Group group) {
    byte[] front = gate.front();
    int count = 0;
    for (int i = 0, at = first; i < probes; i++, at += gate.stride()) {
      long hash = Hashes.gram(text, at, gate.gram(), gate.packed());
      if (front.length == 0 || front[Hashes.frontSlot(hash, front.length)] != 0) {
        group.positions[count] = at;
        group.hashes[count++] = Hashes.mix(hash);
      }
    }
    return count;
  }

  private static void load(long[] words, Group group, int count) {
    for (int i = 0; i < count; i++) {
      group.words[i] = words[Bloom.slot(group.hashes[i], words.length)];
    }
  }
}

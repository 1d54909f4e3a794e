package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.Hashes;

/**
 * Leads from a seed to every probe that has it, where the core would name only the first. A chain
 * may hold strangers too, since no seed is stored; verifying a probe weeds them out.
 */
final class SeedIndex {
  static final int END = 0;

  private final int[] heads;
  private final int[] links;
  private final int[] probes;

  /** Empty if every seed is a whole probe. */
  private final int[] offsets;

  private int size;

  SeedIndex(Seeds seeds, long count, Settings settings) {
    Query query = seeds.probes().query();
    if (!fits(query, count, settings)) {
      throw new TrawlException(
          "the index of the patterns needs "
              + Sizes.describe(bytes(query, count))
              + ", over half of --memory; raise it or split the list");
    }
    heads = new int[(int) count + 1];
    links = new int[heads.length];
    probes = new int[heads.length];
    offsets = new int[query.isExact() ? 0 : heads.length];
    for (int block = 0; block < seeds.blocks(); block++) {
      seeds.forEach(block, this::add);
    }
  }

  static boolean fits(Query query, long count, Settings settings) {
    return bytes(query, count) <= settings.memory() / 2;
  }

  /** The first entry of the chain for these letters. */
  int first(byte[] bytes, int start, int length) {
    return heads[slot(bytes, start, length)];
  }

  int next(int entry) {
    return links[entry];
  }

  int probe(int entry) {
    return probes[entry];
  }

  /** Where the seed lies in its probe. */
  int offset(int entry) {
    return offsets.length == 0 ? 0 : offsets[entry];
  }

  private static long bytes(Query query, long count) {
    return count * (query.isExact() ? 12 : 16);
  }

  private void add(int probe, int offset, byte[] bytes, int start, int length) {
    int slot = slot(bytes, start, length);
    links[++size] = heads[slot];
    heads[slot] = size;
    probes[size] = probe;
    if (offsets.length > 0) {
      offsets[size] = offset;
    }
  }

  private int slot(byte[] bytes, int start, int length) {
    return (int) (((Hashes.key(bytes, start, length) >>> 32) * heads.length) >>> 32);
  }
}

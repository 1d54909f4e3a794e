package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.DistinctPatterns;
import dev.trawl.internal.pattern.Patterns;

/**
 * Says, by a seed's ID, which probe it was cut from and where. Of equal seeds the core reports only
 * the first, so the others are chained behind it.
 */
final class SeedOrigins {
  static final int END = 0;

  /** How many of a chain's latest seeds a K-mer is compared with. */
  private static final int RECENT = 4;

  private final Probes all;
  private final RepeatedKmers repeats;
  private final int[] links;
  private final int[] probes;

  /** Empty if every seed is a whole probe. */
  private final int[] offsets;

  SeedOrigins(Seeds seeds, Patterns surveyed, Settings settings) {
    all = seeds.probes();
    repeats = seeds.repeats();
    long count = surveyed.histogram().count();
    requireRoom(all.query(), count, settings);

    links = new int[(int) count + 1];
    probes = new int[links.length];
    offsets = new int[all.query().isExact() ? 0 : links.length];
    Parallel.forEach(
        settings.threads(),
        seeds.blocks(),
        () -> block -> seeds.forEach(block, new Filler(surveyed.firstIds().get(block))));
    DistinctPatterns.forEachRepeat(surveyed, settings, this::chain);
  }

  /** Throws if the origins of so many seeds would not fit. */
  static void requireRoom(Query query, long seeds, Settings settings) {
    long bytes = bytesFor(query, seeds);
    if (bytes > settings.memory() / 2) {
      throw new TrawlException(
          "the index of the patterns needs "
              + Sizes.describe(bytes)
              + ", over half of --memory; "
              + Settings.howToGet(2 * bytes)
              + ", or split the list");
    }
  }

  /** The memory that these patterns need for it, if none repeats and none has IUPAC codes. */
  static long budgetFor(Query query, long patterns, long letters) {
    long probes = (query.k() > 0 ? letters : patterns) * (query.bothStrands() ? 2 : 1);
    return 2 * bytesFor(query, probes * (query.substitutions() + 1));
  }

  private static long bytesFor(Query query, long seeds) {
    return seeds * (query.isExact() ? 8 : 12);
  }

  /** Another seed with the same letters, or {@link #END}. */
  int next(int seed) {
    return links[seed];
  }

  int probe(int seed) {
    return probes[seed];
  }

  /** Where the seed lies in its probe. */
  int offset(int seed) {
    return offsets.length == 0 ? 0 : offsets[seed];
  }

  private void chain(int first, int repeat) {
    if (all.query().k() == 0 || !isRedundant(first, repeat)) {
      links[repeat] = links[first];
      links[first] = repeat;
    }
  }

  /** Beyond the room of {@link RepeatedKmers}, a tandem repeat would make a chain of thousands. */
  private boolean isRedundant(int first, int repeat) {
    // A probe has a seed in each of its pieces, and all of them may be equal.
    long left = 1 + RECENT * (all.query().substitutions() + 1L);
    for (int other = first; other != END && left-- > 0; other = links[other]) {
      if (offset(other) == offset(repeat)
          && all.areEqualKmers(probes[other], probes[repeat])
          && all.sequences().haveSameU(probes[other] >>> 1, probes[repeat] >>> 1, all.query().k())
          && repeats.nextCopy(probes[repeat]) == RepeatedKmers.END) {
        return true;
      }
    }
    return false;
  }

  /** Records the seeds of one block. */
  private final class Filler implements SeedGenerator.Visitor {
    private int seed;

    Filler(int firstSeed) {
      seed = firstSeed;
    }

    @Override
    public void seed(int probe, int offset, byte[] bytes, int start, int length) {
      if (offsets.length > 0) {
        offsets[seed] = offset;
      }
      probes[seed++] = probe;
    }
  }
}

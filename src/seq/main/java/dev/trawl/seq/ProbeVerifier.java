package dev.trawl.seq;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.search.MatchBuffer;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.search.Values;
import dev.trawl.internal.search.Verifier;
import org.jspecify.annotations.Nullable;

/** Compares the text around a seed's hit with the seed's probes. A match's ID is its probe. */
sealed class ProbeVerifier implements Verifier permits EditVerifier {
  final Seeds seeds;
  private final Probes probes;
  private final Query query;

  /** The length of every probe, or 0 if they differ. It spares a cache miss for each match. */
  private final int commonLength;

  private volatile @Nullable SeedOrigins origins;

  ProbeVerifier(Seeds seeds) {
    this.seeds = seeds;
    this.probes = seeds.probes();
    this.query = probes.query();
    boolean alike =
        query.k() > 0 || (long) probes.size() * probes.longest() == probes.sequences().bases();
    this.commonLength = alike ? probes.longest() : 0;
  }

  /** The kind that the seeds' query needs. */
  static ProbeVerifier of(Seeds seeds) {
    return seeds.probes().query().indels() > 0
        ? new EditVerifier(seeds, null)
        : new ProbeVerifier(seeds);
  }

  @Override
  public int reach() {
    return probes.longest();
  }

  @Override
  public boolean acceptsEveryHit(MatchBuffer text) {
    return query.isExact()
        && query.flanks().reach() == 0
        && !text.values().anyHas(ParsedChunk.PROTEIN);
  }

  @Override
  public void verify(MatchBuffer text, int start, int seedId, Receiver matches) {
    SeedOrigins chains = origins(text.search());
    for (int seed = seedId; seed != SeedOrigins.END; seed = chains.next(seed)) {
      verifyProbe(text, start - chains.offset(seed), chains.probe(seed), matches);
    }
  }

  /** Gives the probe and its copies as matches, if it matches here and the value owns that. */
  void verifyProbe(MatchBuffer text, int start, int probe, Receiver matches) {
    if (fits(text, start, probe) && distance(text, start, probe) <= query.substitutions()) {
      int copy = probe;
      do {
        matches.match(start, copy);
        copy = seeds.repeats().nextCopy(copy);
      } while (copy != RepeatedKmers.END);
    }
  }

  @Override
  public int end(MatchBuffer text, int start, int probe) {
    return start + (commonLength > 0 ? commonLength : probes.length(probe));
  }

  @Override
  public int distance(MatchBuffer text, int start, int probe) {
    Values values = text.values();
    boolean protein =
        values.anyHas(ParsedChunk.PROTEIN) && values.has(text.valueAt(start), ParsedChunk.PROTEIN);
    return probes.mismatches(probe, values, protein, start);
  }

  @Override
  public byte[] pattern(MatchBuffer text, int probe) {
    return probes.excerpts().patterns().letters(probes.offset(probe), probes.length(probe));
  }

  @Override
  public long piece(int probe) {
    return probes.offset(probe);
  }

  /** Of a pattern's K-mers at one start and on one strand, it keeps the first. */
  @Override
  public void dropRepeats(LongList matches) {
    if (query.k() == 0) {
      return;
    }
    int kept = 0;
    long[] latest = {-1, -1};
    for (int i = 0; i < matches.size(); i++) {
      int probe = (int) matches.get(i);
      long place = matches.get(i) - probe + probes.pattern(probe);
      if (place != latest[probe & 1]) {
        latest[probe & 1] = place;
        matches.set(kept++, matches.get(i));
      }
    }
    matches.truncate(kept);
  }

  /** Whether a candidate is a match that the value owns, provided that its letters agree. */
  boolean fits(MatchBuffer text, int start, int probe) {
    if (start < 0) {
      return false;
    }
    Values values = text.values();
    int value = text.valueAt(start);
    int floor = values.valueStart(value);
    int ceiling = values.valueEnd(value);
    int length = end(text, start, probe) - start;
    Flanks flanks = query.flanks();
    boolean reversed = Probes.isReversed(probe);
    return owns(values, value, start)
        && length <= ceiling - start
        && !(reversed && values.has(value, ParsedChunk.PROTEIN))
        && (flanks.reach() == 0
            || flanks.surround(values.bytes(), floor, start, start + length, ceiling, reversed));
  }

  /** From {@code start} up to the result, every probe {@link #fits}, unless it is in a protein. */
  final int allFitBelow(MatchBuffer text, int start) {
    if (query.lead() > 0) {
      return start;
    }
    int value = text.valueAt(start);
    return Math.min(text.values().ownedEnd(value), text.values().valueEnd(value) - reach() + 1);
  }

  /** A value owns a match if it has the leftmost letter that could matter to it. */
  final boolean owns(Values values, int value, int start) {
    int floor = values.valueStart(value);
    int anchor = start - query.lead();
    if (anchor < floor && !query.circular() && !values.has(value, Values.CONTINUED)) {
      anchor = floor;
    }
    return anchor >= floor && anchor < values.ownedEnd(value);
  }

  /** Built when first needed. */
  SeedOrigins origins(SearchState search) {
    SeedOrigins built = origins;
    if (built == null) {
      synchronized (this) {
        built = origins;
        if (built == null) {
          built = new SeedOrigins(seeds, search.compiled().patterns(), search.settings());
          origins = built;
        }
      }
    }
    return built;
  }
}

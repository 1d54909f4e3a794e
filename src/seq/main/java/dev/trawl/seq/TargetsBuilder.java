package dev.trawl.seq;

import dev.trawl.Engine;
import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.PackedReference;
import dev.trawl.seq.index.ReferencePacker;
import dev.trawl.seq.index.ReferenceUnpacker;
import dev.trawl.seq.index.SequenceStore;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the patterns, and chooses between seeds and an index. The first letters decide, so that a
 * genome is packed as it is read. To select records, a long list of patterns of one length is
 * indexed as K-mers too.
 */
public final class TargetsBuilder implements SequenceStore {
  /** Up to this many bases, the filter of all K-mers is small enough to be faster on rare hits. */
  private static final int SMALL = 256 * Sizes.KIB;

  private final Query query;
  private final Settings settings;
  private final IndexResources resources;
  private final boolean named;
  private final int small;
  private PatternSequencesBuilder plain;
  private boolean mayIndex;

  /** The length of the K-mers; without -k, that of every pattern so far, or 0 before the first. */
  private int k;

  /** How many letters the current pattern has so far. */
  private long length;

  private long expectedBytes;
  private @Nullable ReferencePacker packer;

  /** The targets will be {@link Targets#named} if {@code named}. */
  public TargetsBuilder(Query query, boolean named, Settings settings, IndexResources resources) {
    this.named = named;
    this.query = query;
    this.k = query.k();
    this.settings = settings;
    this.resources = resources;
    this.small = (int) Math.min(SMALL, settings.memory() / 8);
    // K-mers are left out by their letters as written.
    this.plain = new PatternSequencesBuilder(named || k > 0, settings);
    this.mayIndex =
        query.isExact()
            && (k == 0 ? !named : KmerIndex.supports(k))
            && (settings.engine() == Engine.AUTO || settings.engine() == Engine.LOOKUP);
  }

  @Override
  public void expect(long count) {
    expectedBytes += count;
    if (!mayIndex) {
      plain.expect(count);
    }
  }

  @Override
  public void add(byte[] letters, int from, int to) {
    length += to - from;
    if (packer != null) {
      packer.add(letters, from, to);
      return;
    }
    int room = mayIndex ? Math.min(to - from, small - plain.letters().size()) : to - from;
    plain.add(letters, from, from + room);
    if (from + room < to) {
      mayIndex = k > 0 && areNucleotides(plain.letters());
      packer = mayIndex ? startPacking() : null;
      (packer != null ? packer : plain).add(letters, from + room, to);
    }
  }

  @Override
  public void end(byte[] name, int from, int to) {
    (packer != null ? packer : plain).end(name, from, named ? to : from);
    if (mayIndex && query.k() == 0) {
      k = k == 0 ? (int) length : k;
      if (length != k || !KmerIndex.supports(k)) {
        giveUpIndex();
      }
    }
    length = 0;
  }

  @Override
  public void addEqual(byte[] letters, int from, int each, int count) {
    if (packer != null && (query.k() > 0 || each == k)) {
      packer.addEqual(letters, from, each, count);
    } else {
      SequenceStore.super.addEqual(letters, from, each, count);
    }
  }

  private void giveUpIndex() {
    mayIndex = false;
    if (packer != null) {
      plain = new PatternSequencesBuilder(false, settings);
      ReferenceUnpacker.copyAll(packer.build(), plain);
      packer = null;
    }
  }

  /** The targets, with nothing left out. */
  public Targets build() {
    return build(new LeftOut(k, settings, unused -> {}));
  }

  public Targets build(LeftOut leftOut) {
    if (packer == null && !(mayIndex && query.k() > 0 && areNucleotides(plain.letters()))) {
      plain.requireRoom(named || !query.isExact() ? query : null);
      PatternSequences sequences = plain.build();
      Excerpts all = Excerpts.whole(sequences, leftOut.in(sequences));
      return new Targets(new Seeds(new Probes(sequences, query, all)), null, true, named);
    }
    PackedReference reference = (packer != null ? packer : startPacking()).buildForIndex(k);
    return targetsOf(
        named
            ? KmerIndex.buildWithEveryHolder(reference, k, resources)
            : KmerIndex.build(reference, k, resources),
        leftOut);
  }

  /** Whether an index can serve the search. Ask before any pattern is added. */
  public boolean mayIndex() {
    return mayIndex;
  }

  /** The targets of a reference that is indexed already, in place of any that were added. */
  public Targets build(KmerIndex index, LeftOut leftOut) {
    return targetsOf(named ? index.withEveryHolder(resources) : index, leftOut);
  }

  private Targets targetsOf(KmerIndex whole, LeftOut leftOut) {
    PackedReference reference = whole.reference();
    ReferenceUnpacker patterns = new ReferenceUnpacker(reference);
    KmerIndex index = whole.without(leftOut.in(patterns));
    boolean hasAmbiguous = reference.hasAmbiguous() && !query.skipsAmbiguous();
    boolean seedsSuffice =
        !named && reference.bases() <= small && settings.engine() == Engine.AUTO && !hasAmbiguous;
    PatternSequencesBuilder excerpts = new PatternSequencesBuilder(false, settings);
    LongList offsets = new LongList();
    if (seedsSuffice) {
      ReferenceUnpacker.copyAll(reference, excerpts);
    } else if (hasAmbiguous) {
      patterns.forEachAmbiguous(
          index.k(),
          (from, to) -> {
            offsets.add(from);
            patterns.copy(from, to + index.k() - 1, excerpts);
            excerpts.end(new byte[0], 0, 0);
          });
    }
    Query ofKmers = query.withK(index.k());
    try {
      excerpts.requireRoom(named ? ofKmers : null);
    } catch (TrawlException tooMany) {
      throw new TrawlException(
          "too many K-mers of the reference have a letter other than A, C, G or T; leave them out"
              + " with -k and --skip-n. With them "
              + tooMany.getMessage(),
          tooMany);
    }
    Excerpts places = new Excerpts(patterns, offsets.toArray(), index.leftOut());
    Seeds seeds = new Seeds(new Probes(excerpts.build(), ofKmers, places));
    return new Targets(seeds, index, seedsSuffice, named);
  }

  private ReferencePacker startPacking() {
    ReferencePacker started =
        named ? ReferencePacker.keepingSpelling(resources) : new ReferencePacker(resources);

    if (query.k() == 0) {
      // The patterns have one length, so a file of lines has at most this many.
      started.expectSequences(expectedBytes / (k + 1) + 1);
    }
    plain.copyTo(started);
    return started;
  }

  private static boolean areNucleotides(ByteList letters) {
    return Bases.areNucleotides(letters.array(), letters.size());
  }
}

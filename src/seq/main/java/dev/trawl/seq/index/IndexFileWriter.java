package dev.trawl.seq.index;

import dev.trawl.internal.base.AtomicFile;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds an index, and writes it for {@link IndexFile} to map. Each shard is written when it has
 * been built, so the tables are never in memory.
 */
public final class IndexFileWriter {
  /**
   * The later copies are stored if there is at most one for this many bases. A mammal has about
   * half as many. Hundreds of similar references have one for each base, which only counting needs.
   */
  private static final int BASES_PER_LATER_COPY = 16;

  /** So few are stored for a reference of any size. */
  private static final int FEW_LATER_COPIES = 1 << 18;

  private final PackedReference reference;
  private final Minimizers minimizers;
  private final boolean skipsAmbiguous;
  private final boolean bySequence;
  private final int version;
  private final IndexResources resources;

  /** The sections that come before the tables. */
  private final List<LongBuffer> leading;

  public IndexFileWriter(
      PackedReference reference,
      int k,
      boolean skipsAmbiguous,
      Ranges leftOut,
      IndexResources resources) {
    this.reference = reference;
    this.minimizers = Minimizers.forReference(k, reference.bases());
    this.skipsAmbiguous = skipsAmbiguous;
    this.resources = resources;
    leading =
        new ArrayList<>(
            List.of(reference.ends, reference.ambiguous, reference.spelling, reference.names));
    bySequence = reference.sequences() > 1;
    version = leftOut.count() > 0 || bySequence ? IndexHeader.VERSION : 1;
    if (version > 1) {
      leading.add(LongBuffer.wrap(leftOut.bounds, 0, leftOut.count()));
    }
    leading.addAll(List.of(reference.pages));
  }

  /** Replaces the file in one step; until then, and after any failure, the old one is whole. */
  public void write(Path path, Path... sources) {
    KmerIndexBuilder builder = new KmerIndexBuilder(reference, minimizers, resources, bySequence);
    int shards = builder.shards();
    int laterShards = bySequence ? shards : 0;
    try (AtomicFile file = new AtomicFile(path, sources)) {
      SectionWriter out =
          new SectionWriter(
              path.toString(), file.channel(), leading.size() + 2 * shards + laterShards);
      addSections(builder, out);
      out.finish(
          new IndexHeader(
              version,
              IndexHeader.LAYOUT,
              out.length(),
              minimizers.k(),
              skipsAmbiguous,
              minimizers.length(),
              reference.pages.length,
              2 * shards + laterShards,
              shards,
              out.contentsChecksum(),
              laterShards));
      file.sync();
      file.commit();
    } catch (IOException e) {
      throw Failures.of(path.toString(), e);
    }
  }

  /** Each of the three tasks waits only for earlier ones, so one thread can also do them all. */
  private void addSections(KmerIndexBuilder builder, SectionWriter out) {
    Parallel.Worker worker =
        task -> {
          try {
            switch (task) {
              case 0 -> addLeading(out);
              case 1 -> addTables(builder, out);
              default -> out.syncAlong();
            }
          } catch (Throwable e) {
            out.abandon(e);
            throw e;
          }
        };
    Parallel.forEach(Math.min(2, resources.threads()), 3, () -> worker);
  }

  private void addLeading(SectionWriter out) {
    for (int number = 0; number < leading.size(); number++) {
      out.add(number, leading.get(number));
    }
  }

  private void addTables(KmerIndexBuilder builder, SectionWriter out) {
    int shards = builder.shards();
    builder.buildInto(new Table(out, leading.size()), new Table(out, leading.size() + shards));
    if (!bySequence) {
      return;
    }
    int first = leading.size() + 2 * shards;
    if (builder.laterCopies() <= FEW_LATER_COPIES + reference.bases() / BASES_PER_LATER_COPY) {
      builder.buildLaterCopiesInto(new Table(out, first));
      return;
    }
    // The table of contents has room for them already.
    for (int shard = 0; shard < shards; shard++) {
      out.add(first + shard, LongBuffer.allocate(0));
    }
  }

  /** The shards of one table, which are the sections from {@code first} on. */
  private record Table(SectionWriter out, int first) implements ShardSink {
    @Override
    public long add(int shard, long[] words, int length) {
      out.add(first + shard, LongBuffer.wrap(words, 0, length));
      return 0;
    }

    @Override
    public void abandon(Throwable cause) {
      out.abandon(cause);
    }
  }
}

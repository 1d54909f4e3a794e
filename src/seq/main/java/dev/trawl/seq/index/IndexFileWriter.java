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
  private final PackedReference reference;
  private final Minimizers minimizers;
  private final boolean skipsAmbiguous;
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
    version = leftOut.count() == 0 ? 1 : IndexHeader.VERSION;
    if (leftOut.count() > 0) {
      leading.add(LongBuffer.wrap(leftOut.bounds, 0, leftOut.count()));
    }
    leading.addAll(List.of(reference.pages));
  }

  /** Replaces the file in one step; until then, and after any failure, the old one is whole. */
  public void write(Path path, Path... sources) {
    KmerIndexBuilder builder = new KmerIndexBuilder(reference, minimizers, resources, false);
    int shards = builder.shards();
    try (AtomicFile file = new AtomicFile(path, sources)) {
      SectionWriter out =
          new SectionWriter(path.toString(), file.channel(), leading.size() + 2 * shards);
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
              2 * shards,
              shards,
              out.contentsChecksum()));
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
              case 1 ->
                  builder.buildInto(
                      new Table(out, leading.size()),
                      new Table(out, leading.size() + builder.shards()));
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

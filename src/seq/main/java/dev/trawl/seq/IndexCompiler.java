package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Sizes;
import dev.trawl.seq.index.IndexFileWriter;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.PackedReference;
import dev.trawl.seq.index.Ranges;
import dev.trawl.seq.index.ReferencePacker;
import dev.trawl.seq.index.ReferenceUnpacker;
import dev.trawl.seq.index.SequenceStore;
import java.nio.file.Path;

/** Gathers a reference, and stores it with the index of its K-mers. */
public final class IndexCompiler implements SequenceStore {
  private static final int SAMPLE = 16 * Sizes.KIB;

  /** No nucleotide has these codes, and they make up over a quarter of a protein. */
  private static final String ONLY_IN_PROTEINS = "EFLPQ";

  private final Query query;
  private final IndexResources resources;
  private final ReferencePacker packer;
  private int sampled;
  private int aminoAcids;

  /** The query's K must be one that {@link KmerIndex#supports}. */
  public IndexCompiler(Query query, IndexResources resources) {
    this.query = query;
    this.resources = resources;
    packer = ReferencePacker.keepingSpelling(resources);
  }

  @Override
  public void add(byte[] letters, int from, int to) {
    for (int at = from; at < to && sampled < SAMPLE; at++) {
      aminoAcids += ONLY_IN_PROTEINS.indexOf(Bases.fold(letters[at])) >= 0 ? 1 : 0;
      if (++sampled == SAMPLE) {
        refuseProtein();
      }
    }
    packer.add(letters, from, to);
  }

  @Override
  public void end(byte[] name, int from, int to) {
    packer.end(name, from, to);
  }

  /** Builds the index, and replaces the file in one step with one no more open than its sources. */
  public void save(Path path, LeftOut leftOut, Path... sources) {
    refuseProtein();
    PackedReference reference = packer.build();
    Ranges kmers = leftOut.in(new ReferenceUnpacker(reference));
    new IndexFileWriter(reference, query.k(), query.skipsAmbiguous(), kmers, resources)
        .write(path, sources);
  }

  private void refuseProtein() {
    if (aminoAcids > sampled / 20) {
      throw new TrawlException(
          "the reference looks like protein, and an index holds nucleotides; search with -f and -k");
    }
  }
}

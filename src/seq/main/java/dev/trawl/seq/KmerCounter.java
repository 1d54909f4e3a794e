package dev.trawl.seq;

import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.KmerScanner;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Searches batches with an index. If the seeds could serve as well, it leaves the batches to them
 * while few records match. Thread-safe.
 */
final class KmerCounter {
  /** A read that the filter passes costs about as much as this many reads cost the index. */
  private static final int RARE = 200;

  private final KmerIndex index;
  private final boolean seedsSuffice;
  private final int enough;
  private final Queue<KmerScanner> idle = new ConcurrentLinkedQueue<>();
  private volatile boolean hitsAreRare;

  KmerCounter(KmerIndex index, boolean seedsSuffice, int enough) {
    this.index = index;
    this.seedsSuffice = seedsSuffice;
    this.enough = enough;
  }

  void search(RecordBatch batch) {
    if (seedsSuffice && hitsAreRare) {
      return;
    }
    KmerScanner scanner = idle.poll();
    if (scanner == null) {
      scanner = new KmerScanner(index);
    }
    batch.kmerCounts = scanner.count(batch.reads(), enough);
    // Seeds that only complete the index all have an ambiguous letter.
    batch.needsSeeds &= !seedsSuffice && scanner.sawAmbiguous();
    idle.add(scanner);
  }

  /** Hears how many matches each part of a batch had, however they were found. */
  void observe(RecordBatch batch, int[] counts) {
    if (seedsSuffice) {
      long matching = 0;
      for (int part = 0; part < counts.length; part++) {
        matching += counts[part] > 0 ? batch.end(part) - batch.start(part) : 0;
      }
      hitsAreRare = matching * RARE < batch.letters;
    }
  }
}

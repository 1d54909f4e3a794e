package dev.trawl.seq;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.BatchReader;
import dev.trawl.internal.input.InputProgress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Reads {@linkplain Records#ofSamples samples} in one search, each with a reader of its own. An
 * empty batch ends each, and carries its failure, so that the search can go on with the next.
 */
final class SampleReader implements BatchReader {
  private final Records records;
  private final Supplier<SequenceReader> readers;
  private final Map<Batch, SequenceReader> claimed = new ConcurrentHashMap<>();
  private SequenceReader reader;
  private boolean ended;

  SampleReader(Records records, Supplier<SequenceReader> readers) {
    this.records = records;
    this.readers = readers;
    this.reader = readers.get();
  }

  @Override
  public Batch newBatch() {
    return SequenceReader.emptyBatch();
  }

  @Override
  public Claim claim(Batch batch) {
    Claim claim = ended ? Claim.ENDED : reader.claim(batch);
    if (claim == Claim.TAKEN) {
      claimed.put(batch, reader);
    }
    InputProgress sample = records.firsts.progress();
    if (claim != Claim.ENDED || ended || sample == null) {
      return claim;
    }
    batch.table().truncate(0);
    batch.setRecords(sample, batch.stored(), 0, 0).endInput(reader.awaitFailure());
    ended = !records.nextSample();
    reader = ended ? reader : readers.get();
    return Claim.TAKEN;
  }

  @Override
  public void load(Batch batch) {
    SequenceReader owner = claimed.remove(batch);
    if (owner != null) {
      owner.load(batch);
    }
  }

  @Override
  public boolean isLive() {
    return false;
  }
}

package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.pipeline.BatchReader;
import org.jspecify.annotations.Nullable;

/**
 * Fills batches with records. One that does not fit its batch continues in the next, which repeats
 * its last letters, so that every match lies whole in the part where it starts.
 */
final class RecordBatchReader implements BatchReader<RecordBatch> {
  /** A device may ask for more, but a batch's hits are held all at once. */
  private static final int LARGEST_BATCH = 4 * Sizes.MIB;

  private final Records records;
  private final ProbeVerifier verifier;
  private final Retention keep;
  private final boolean circular;
  private final int overlap;
  private final int batchBytes;

  /** The current record's letters to repeat, and its first ones, which --circular appends. */
  private final ByteList carry = new ByteList();

  private final ByteList head = new ByteList();
  private final int[] ends = new int[2048];

  private long carryOffset;
  private boolean inRecord;
  private boolean ended;
  private @Nullable TrawlException failure;

  RecordBatchReader(Records records, ProbeVerifier verifier, Retention keep) {
    Probes probes = verifier.probes();
    this.verifier = verifier;
    this.records = records;
    this.keep = keep;
    this.circular = probes.query().circular();
    this.overlap = Math.max(0, probes.longest() - 1) + 2 * probes.query().flanks().reach();
    this.batchBytes =
        Math.max(Math.min(verifier.search().batchBytes(), LARGEST_BATCH), 2 * overlap);
  }

  @Override
  public RecordBatch newBatch() {
    return new RecordBatch(verifier);
  }

  /** Parses too: it is a small share of the work, and FASTQ cannot be cut without it. */
  @Override
  public Claim claim(RecordBatch batch) {
    if (ended) {
      return Claim.ENDED;
    }
    batch.clear();
    batch.firstOffset = carryOffset;
    batch.continuesGroup = inRecord || records.isSecondMate();
    batch.text.add(carry.array(), 0, carry.size());
    long before = records.bytesRead();
    try {
      fill(batch, before);
    } catch (TrawlException e) {
      failure = e;
      ended = true;
    }
    batch.inputBytes = (int) Math.min(Integer.MAX_VALUE, records.bytesRead() - before);
    if (batch.inputBytes == 0 && batch.parts() == 0 && !ended) {
      return Claim.PAUSED;
    }
    if (inRecord) {
      splitRecord(batch);
    }
    return batch.parts() > 0 ? Claim.TAKEN : ended ? Claim.ENDED : Claim.PAUSED;
  }

  @Override
  public void load(RecordBatch batch) {
    verifier.prepare(batch);
  }

  @Override
  public RecordBatch compact(RecordBatch batch, Spans spans) {
    return batch.compact(spans, keep == Retention.ALL_RECORDS || batch.kmerCounts != null);
  }

  @Override
  public boolean isLive() {
    return records.isLive();
  }

  void rethrowFailure() {
    if (failure != null) {
      throw failure;
    }
  }

  private void fill(RecordBatch batch, long before) {
    ByteList verbatim = keep.records() ? batch.kept : null;
    boolean more = true;
    while (more && records.bytesRead() - before < batchBytes) {
      int count =
          circular || keep == Retention.IDS ? 0 : records.readMany(batch.text, verbatim, ends);
      batch.addRecords(ends, count, verbatim != null, records.input());
      more = count > 0 || step(batch, verbatim);
    }
  }

  private boolean step(RecordBatch batch, @Nullable ByteList verbatim) {
    RecordReader.Step step = records.step(batch.text, verbatim);
    inRecord |= step == RecordReader.Step.RECORD_BEGAN;
    ended = step == RecordReader.Step.ENDED;
    if (step.endsRecord()) {
      endRecord(batch);
    }
    return !ended && step != RecordReader.Step.PAUSED;
  }

  private void endRecord(RecordBatch batch) {
    int end = batch.text.size();
    if (circular) {
      rememberHead(batch);
      batch.text.add(head.array(), 0, head.size());
      head.resize(0);
    }
    boolean endsGroup = !records.awaitsMate();
    endPart(batch, end, RecordBatch.ENDS_RECORD | (endsGroup ? RecordBatch.ENDS_GROUP : 0));
    batch.groups += endsGroup ? 1 : 0;
    carry.resize(0);
    carryOffset = 0;
    inRecord = false;
    records.nextMate();
  }

  /** After a failure nothing follows, so the part owns all the letters that were read. */
  private void splitRecord(RecordBatch batch) {
    int start = batch.start(batch.parts());
    int end = ended ? batch.text.size() : Math.max(start, batch.text.size() - overlap);
    if (circular) {
      rememberHead(batch);
    }
    carry.set(batch.text.array(), end, batch.text.size());
    carryOffset += end - start;
    endPart(batch, end, 0);
  }

  private void rememberHead(RecordBatch batch) {
    if (carryOffset == 0) {
      int start = batch.start(batch.parts());
      head.set(batch.text.array(), start, Math.min(batch.text.size(), start + overlap));
    }
  }

  private void endPart(RecordBatch batch, int end, int flags) {
    RecordReader reader = records.reader();
    if (keep == Retention.IDS) {
      batch.kept.add(reader.header().array(), 0, reader.idLength());
    }
    batch.endPart(
        end,
        flags
            | records.input() << RecordBatch.INPUT_SHIFT
            | (records.isSecondMate() ? RecordBatch.SECOND_MATE : 0)
            | (reader.isProtein() ? RecordBatch.PROTEIN : 0));
  }
}

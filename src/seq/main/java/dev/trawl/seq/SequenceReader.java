package dev.trawl.seq;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.formats.records.SequenceFormat;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.BatchReader;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.InputProgress;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.search.Values;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Fills batches with records. A claim only cuts raw chunks, at places where parsing can probably
 * start. Each thread parses its chunks on that guess, and then takes its <em>turn</em>, in the
 * order of the claims. There the parser that has seen all earlier chunks adopts the result. If the
 * guess was wrong, or a message is due, it parses the chunks again itself, so no result depends on
 * a guess. BAM is cut exactly, so its turn only finishes what was parsed.
 */
final class SequenceReader implements BatchReader {
  private final SearchState search;
  private final Records records;

  private final Framing framing;
  private final @Nullable IdList ids;

  private final int batchBytes;
  private final BamParser bamParser;
  private final Map<Batch, Work> claimed = new ConcurrentHashMap<>();
  private final Deque<Work> idle = new ConcurrentLinkedDeque<>();

  // Used in a turn, or by a claim that has waited for all turns.
  private final RecordParser parser;
  private final Overlaps overlaps;
  private final @Nullable Cropper cropper;

  private CountDownLatch lastTurn = new CountDownLatch(0);

  /** Whether the open files have shown their formats, which parsing ahead needs. */
  private boolean formatsKnown;

  /** Whether the latest turn of pairs ended anywhere but between two pairs. */
  private volatile boolean cutMissed;

  private volatile boolean stopped;
  private @Nullable TrawlException failure;

  /** What a batch needs from its claim to the end of its turn. */
  private final class Work {
    final Chunk first = new Chunk();
    final Chunk second = new Chunk();
    final ParsedChunk parsed = new ParsedChunk();
    final RecordParser ahead = new RecordParser(records, framing.stored(), ids, false);
    CountDownLatch turnBefore = lastTurn;
    CountDownLatch turn = lastTurn;

    int length() {
      return first.length() + second.length();
    }
  }

  SequenceReader(
      SearchState search,
      Records records,
      Framing framing,
      @Nullable Cropper cropper,
      Overlaps overlaps,
      int batchBytes,
      @Nullable IdList ids) {
    this.search = search;
    this.records = records;
    this.framing = framing;
    this.ids = ids;
    this.parser = new RecordParser(records, framing.stored(), ids, true);
    this.bamParser = new BamParser(records, framing.stored(), ids);
    this.cropper = cropper;
    this.overlaps = overlaps;
    this.batchBytes = batchBytes;
  }

  static Batch emptyBatch() {
    return new Batch(new RecordTable(Terminators.NEWLINE));
  }

  @Override
  public Batch newBatch() {
    return emptyBatch();
  }

  @Override
  public Claim claim(Batch batch) {
    Work work = idle.isEmpty() ? new Work() : idle.pop();
    work.first.clear();
    work.second.clear();
    Claim claim = cut(work);
    if (claim != Claim.TAKEN) {
      idle.push(work);
      return claim;
    }

    work.turnBefore = lastTurn;
    work.turn = new CountDownLatch(1);
    lastTurn = work.turn;
    claimed.put(batch, work);
    return claim;
  }

  @Override
  public void load(Batch batch) {
    Work work = requireNonNull(claimed.remove(batch));
    try {
      if (work.first.place != null) {
        work.first.place.locate(work.first);
      }
      work.parsed.start(batch);
      BamCutter.Cut bam = work.first.bam;
      TrawlException damage = bam == null ? null : bamParser.parse(work.first, bam, work.parsed);
      boolean parsedAhead =
          work.first.startsAtGuess
              && work.first.length() > 0
              && work.ahead.parseAhead(work.first, work.second, work.parsed);
      await(work.turnBefore);
      Parallel.chargeTo(Parallel.SERIAL);
      if (bam != null && !stopped) {
        admit(bam);
      }
      if (stopped) {
        work.parsed.start(batch);
        batch.setRecords(input(), batch.stored(), 0, work.length());
      } else if (bam != null) {
        takeBamTurn(work, bam, damage, batch);
      } else {
        takeTurn(work, parsedAhead, batch);
      }
    } catch (Throwable e) {
      stopped = true;
      throw e;
    } finally {
      work.turn.countDown();
      Parallel.chargeTo(null);
    }
    idle.push(work);
    foldProteins(batch.table());
  }

  /** The seeds have U as T, also in a protein, where verification tells the two apart. */
  private static void foldProteins(Values values) {
    for (int at = 0; values.anyHas(ParsedChunk.PROTEIN) && at < values.size(); at++) {
      if (values.bytes()[at] == 'U') {
        values.fold(at, (byte) 'T');
      }
    }
  }

  @Override
  public boolean isLive() {
    return records.isLive();
  }

  /** After the last claim, what has ended the records early, if anything. */
  @Nullable TrawlException awaitFailure() {
    await(lastTurn);
    return failure;
  }

  void rethrowFailure() {
    if (failure != null) {
      throw failure;
    }
  }

  private Claim cut(Work work) {
    boolean fileEnded = records.firsts.isExhausted() || records.seconds.isExhausted();
    boolean missed = cutMissed;
    if (fileEnded || !formatsKnown || missed) {
      await(lastTurn);
      if (stopped || !openFiles()) {
        return Claim.ENDED;
      }
    }
    if (stopped) {
      return Claim.ENDED;
    }
    int bytes = chunkBytes();
    if (records.isOneFile() && !records.firsts.tellFormat()) {
      return Claim.PAUSED;
    }
    if (records.firsts.isBam()) {
      return cutBam(work, bytes);
    }
    if (records.arePaired()) {
      return cutPairs(work, bytes, missed);
    }
    if (records.firsts.isExhausted()) {
      return Claim.ENDED;
    }
    boolean taken = records.firsts.cutRecords(work.first, bytes);
    work.first.startsAtGuess &= formatsKnown;
    return taken ? Claim.TAKEN : Claim.PAUSED;
  }

  private int chunkBytes() {
    if (!formatsKnown) {
      // A file's first chunk is small, as no other can be parsed at the same time.
      return Math.min(batchBytes, RecordFile.BUFFER);
    }
    // Half of FASTQ is qualities. Beside a device, much of the host's work is for each batch, and
    // no batch has to stay in a cache, so it is filled with letters.
    return records.areFastq() && search.feedsDevice() ? 2 * batchBytes : batchBytes;
  }

  private Claim cutBam(Work work, int bytes) {
    if (records.firsts.isExhausted()) {
      return Claim.ENDED;
    }
    formatsKnown = true;
    return records.firsts.cutBam(work.first, bytes) ? Claim.TAKEN : Claim.PAUSED;
  }

  /** Returns false if there is no file at all, or one fails to open and may not be skipped. */
  private boolean openFiles() {
    try {
      records.openNext();
    } catch (TrawlException e) {
      stopWith(e);
      return false;
    }
    if (records.firsts.progress() == null) {
      return false;
    }
    parser.useOpenFiles();
    formatsKnown = records.firsts.reader().records() > 0 && records.seconds.reader().records() > 0;
    return true;
  }

  /** If lines do not tell where pairs end, it reads only the file that the parser waits for. */
  private Claim cutPairs(Work work, int bytes, boolean missed) {
    if ((!missed || parser.buffered() < bytes)
        && records.cutPairs(work.first, work.second, bytes)) {
      work.first.startsAtGuess = formatsKnown && !missed && records.areFastq();
      return Claim.TAKEN;
    }
    await(lastTurn);
    boolean second = parser.needsSeconds() && !records.isOneFile();
    RecordFile file = second ? records.seconds : records.firsts;
    if (stopped || file.isExhausted()) {
      return Claim.ENDED;
    }
    return file.cutAnywhere(second ? work.second : work.first, bytes) ? Claim.TAKEN : Claim.PAUSED;
  }

  private void takeTurn(Work work, boolean parsedAhead, Batch batch) {
    ParsedChunk parsed = work.parsed;

    boolean continuesRecord = parser.isInGroup();
    if (!parsedAhead || !parser.adopt(work.ahead)) {
      parsed.start(batch);
      parser.readFrom(work.first, work.second);
    }
    try {
      parser.parse(parsed);
    } catch (TrawlException e) {
      stopWith(e);
    }
    boolean leavesOpen = parser.finish(parsed);
    // After a failure nothing follows, so the last value owns all the letters that were read.
    long offset = complete(parsed, failure == null ? parser.unfinished() : null);
    RecordTable table = batch.table();

    records
        .survey()
        .add(
            Math.max(parsed.longest, offset > 0 ? offset + table.ownedEnd(0) : 0),
            table.anyHas(ParsedChunk.PROTEIN));
    slice(work, offset, batch).setCuts(continuesRecord, leavesOpen);
    cutMissed = records.arePaired() && (parser.isInGroup() || parser.buffered() > 0);
  }

  /** Stops at the start of a BAM file that does not suit the output, or the file before it. */
  private void admit(BamCutter.Cut cut) {
    if (cut.headerBytes() == 0) {
      return;
    }
    try {
      if (parser.isInGroup()) {
        throw new TrawlException(cut.file() + ": the last read of the file before it has no mate");
      }
      if (Boolean.TRUE.equals(records.protein())) {
        throw new TrawlException(cut.file() + ": BAM cannot hold protein; drop --seq-type");
      }
      records.checkFormat(cut.file(), SequenceFormat.BAM, false);
      records.survey().addBam();
      cutMissed = false;
    } catch (TrawlException e) {
      stopWith(e);
    }
  }

  private void takeBamTurn(
      Work work, BamCutter.Cut cut, @Nullable TrawlException damage, Batch batch) {
    ParsedChunk parsed = work.parsed;
    complete(parsed, null);
    records.survey().add(parsed.longest, false);
    Slice slice = slice(work, 0, batch);
    if (cut.headerBytes() > 0) {
      slice.setHeader(new Slice.Line(Arrays.copyOf(work.first.array(), cut.headerBytes()), 0, 0));
    }
    if (damage != null) {
      stopWith(damage);
    }
  }

  /** Makes the parsed letters those to search; see {@link Overlaps#join}. */
  private long complete(ParsedChunk parsed, @Nullable RecordReader open) {
    if (cropper != null) {
      records.survey().addRegion(cropper.crop(parsed));
    }
    return overlaps.join(parsed, open);
  }

  private Slice slice(Work work, long offset, Batch batch) {
    Slice slice = batch.setRecords(input(), work.parsed.kept.array(), offset, work.length());
    slice.setSize(work.parsed.bases);
    return slice;
  }

  private InputProgress input() {
    return requireNonNull(records.firsts.progress());
  }

  /** The failure is thrown once all the records before it have been delivered. */
  private void stopWith(TrawlException e) {
    failure = e;
    stopped = true;
  }

  private static void await(CountDownLatch turn) {
    try {
      turn.await();
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
  }
}

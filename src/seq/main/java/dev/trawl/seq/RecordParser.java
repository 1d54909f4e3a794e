package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.FastqRun;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.formats.records.RecordReader.Step;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.RecordTable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Parses chunks into a {@link ParsedChunk}, and checks the mates.
 *
 * <p>One parser goes through all the chunks in order, and it alone gives messages. Others {@link
 * #parseAhead} of it, each on its own chunks, and it may {@link #adopt} what they have parsed.
 */
final class RecordParser {
  private final Records records;
  private final boolean keepsRecords;
  private final boolean keepsIds;

  /** Mates make one record, unless the sink names each of them. */
  private final boolean joinsMates;

  /** The flags that every value has. */
  private final int flags;

  private final @Nullable IdList ids;

  /** False in a parser that works ahead. */
  private final boolean inOrder;

  private final FastqRun run = new FastqRun();
  private final ByteList firstId = new ByteList();

  /** Takes the letters when IDs are searched. */
  private final ByteList unsearched = new ByteList();

  private RecordReader firsts;
  private RecordReader seconds;
  private @Nullable MateCheck mates;
  private boolean atSecondMate;
  private boolean inRecord;
  private boolean firstsEnded;

  /** Whether a parser that works ahead has met something that calls for a message. */
  private boolean hasMessage;

  /** Made in the constructor, since threads that link a lambda at once miss the class archive. */
  private final Consumer<String> noteMessage;

  RecordParser(Records records, Framing.Stored keep, @Nullable IdList ids, boolean inOrder) {
    this.records = records;
    this.keepsIds = keep == Framing.Stored.NAMES;
    this.keepsRecords = keep != Framing.Stored.NOTHING && !keepsIds;
    this.joinsMates = records.arePaired() && !keepsIds;
    this.flags = joinsMates && ids != null ? ParsedChunk.ID_OF_MATE : 0;
    this.ids = ids;
    this.inOrder = inOrder;
    this.noteMessage = message -> hasMessage |= records.warnsOfTitles();
    this.mates = records.newMateCheck();
    this.firsts = records.firsts.newReader("");
    this.seconds = records.isOneFile() ? firsts : records.seconds.newReader("");
  }

  /** Makes the parser that is in order go on with the files that are open now. */
  void useOpenFiles() {
    firsts = records.firsts.reader();
    seconds = records.seconds.reader();
    warnWith(records::warnOfTitle);
    Boolean protein = records.protein();
    if (protein != null) {
      firsts.setProtein(protein);
      seconds.setProtein(protein);
    }
  }

  /** Parses from a guessed state. Returns false if the chunks must be parsed in order instead. */
  boolean parseAhead(Chunk first, Chunk second, ParsedChunk parsed) {
    seconds.startAheadOf(records.seconds.reader(), second.startsLine);
    firsts.startAheadOf(records.firsts.reader(), first.startsLine);
    warnWith(noteMessage);
    mates = records.newMateCheck();
    atSecondMate = false;
    inRecord = firsts.isInRecord();
    hasMessage = false;
    readFrom(first, second);
    makeRoom(parsed.text, first.length() + second.length());
    try {
      parse(parsed);
    } catch (TrawlException e) {
      return false;
    }
    return !hasMessage;
  }

  /**
   * Skips what {@code ahead} has parsed and returns true, if this parser would have done the same.
   */
  boolean adopt(RecordParser ahead) {
    if (atSecondMate
        || !agrees(firsts, ahead.firsts)
        || !agrees(seconds, ahead.seconds)
        || (mates != null && ahead.mates != null && !mates.acceptsAll(ahead.mates))) {
      return false;
    }
    firsts.skipTo(ahead.firsts);
    if (!records.isOneFile()) {
      seconds.skipTo(ahead.seconds);
    }
    firstId.set(ahead.firstId.array(), 0, ahead.firstId.size());
    atSecondMate = ahead.atSecondMate;
    inRecord = ahead.inRecord;
    return true;
  }

  void readFrom(Chunk first, Chunk second) {
    seconds.readFrom(second.rewound());
    firsts.readFrom(first.rewound());
  }

  /**
   * Parses as far as the chunks allow.
   *
   * @throws TrawlException at a malformed record, with all before it in the batch
   */
  void parse(ParsedChunk parsed) {
    ByteList letters = ids == null ? parsed.text : unsearched;
    do {
      unsearched.resize(0);
    } while (readRun(parsed, letters) || step(parsed, letters));
  }

  /** Ends the batch and lets go of the chunks. Returns whether its last record goes on. */
  boolean finish(ParsedChunk parsed) {
    if (inRecord) {
      endValue(parsed, ParsedChunk.UNFINISHED);
    }
    RecordTable table = parsed.table();
    boolean leavesOpen = table.firstValue(table.count()) < table.valueCount();
    if (leavesOpen) {
      parsed.endRecord(joinsMates && inRecord && atSecondMate);
    }
    firsts.drain();
    seconds.drain();
    firsts.readFrom(Chunk.NONE);
    seconds.readFrom(Chunk.NONE);
    return leavesOpen;
  }

  boolean isInGroup() {
    return inRecord || atSecondMate;
  }

  /** Whether the parser cannot go on without more of the second mates' file. */
  boolean needsSeconds() {
    return atSecondMate || firstsEnded;
  }

  /** How many bytes of the chunks so far are not parsed yet. */
  int buffered() {
    return Math.max(firsts.buffered(), seconds.buffered());
  }

  /** The reader of the record that has begun and not ended, if there is one. */
  @Nullable RecordReader unfinished() {
    return inRecord ? reader() : null;
  }

  /** Sizes a new batch at once. Growing in steps would leave as much garbage as it has letters. */
  private void makeRoom(ByteList text, int chunkBytes) {
    // Half of FASTQ is qualities.
    int letters = firsts.isFastq() ? chunkBytes / 2 : chunkBytes;
    if (ids == null && text.array().length < letters) {
      // A reader wants room for all that it has buffered, with the qualities. In FASTA only the
      // overlap with the batch before is added.
      text.reserve(
          letters + (firsts.isFastq() ? Math.min(letters, RecordFile.BUFFER) : letters / 64));
    }
  }

  private RecordReader reader() {
    return atSecondMate ? seconds : firsts;
  }

  private void warnWith(Consumer<String> receiver) {
    firsts.warnWith(receiver);
    seconds.warnWith(receiver);
  }

  private boolean agrees(RecordReader own, RecordReader ahead) {
    boolean hasHeaders = ahead.records() > 1;
    return own.confirms(ahead)
        && !(hasHeaders && records.needsHeader(own))
        && (own.hasGaps() || !ahead.hasGaps());
  }

  /**
   * Reads as many whole records, or pairs, as the vector kernel takes, and returns false for none.
   * It leaves whatever calls for a message to {@link #step}.
   */
  private boolean readRun(ParsedChunk parsed, ByteList letters) {
    if (atSecondMate || (inOrder && records.needsHeader(firsts))) {
      return false;
    }
    int count = run.parse(firsts, seconds, records.arePaired(), !records.warnsOfTitles(), letters);
    count = mates == null ? count : recordsInStep(count, mates);
    int before = letters.size();
    run.take(count, letters);
    parsed.bases += letters.size() - before - count;
    addRun(count, parsed);
    return count > 0;
  }

  private int recordsInStep(int count, MateCheck check) {
    int at = 0;
    while (at < count
        && check.accepts(
            run.bytes(at),
            run.idStart(at),
            run.idEnd(at),
            run.bytes(at + 1),
            run.idStart(at + 1),
            run.idEnd(at + 1))) {
      at += 2;
    }
    return at;
  }

  private void addRun(int count, ParsedChunk parsed) {
    for (int i = 0; i < count; i++) {
      if (keepsRecords) {
        parsed.kept.add(run.bytes(i), run.start(i), run.end(i));
      } else if (keepsIds) {
        parsed.kept.add(run.bytes(i), run.idStart(i), run.idEnd(i));
      }

      if (ids == null) {
        parsed.endValue(run.lettersEnd(i), flags);
      } else {
        ids.spell(run.bytes(i), run.idStart(i), run.idEnd(i), parsed.text);
        parsed.endValue(flags);
      }
      endMate(parsed, i % 2 == 1);
    }
  }

  /** Returns false when the chunks have no more to give. */
  private boolean step(ParsedChunk parsed, ByteList letters) {
    int before = letters.size();
    Step step = reader().step(letters, keepsRecords ? parsed.kept : null);
    parsed.bases += letters.size() - before;
    if (inOrder) {
      records.survey().add(reader());
    }
    if (step == Step.RECORD_BEGAN) {
      beginRecord(parsed);
    } else if (step == Step.RECORD_ENDED) {
      endRecord(parsed);
    } else if (step == Step.ENDED && inOrder && records.arePaired()) {
      checkEndOfPairs();
    }
    return step != Step.ENDED && step != Step.PAUSED;
  }

  private void beginRecord(ParsedChunk parsed) {
    RecordReader reader = reader();
    if (inOrder) {
      records.checkHeader(reader, atSecondMate);
    }
    if (mates != null) {
      checkId(reader, mates);
    }
    if (ids != null) {
      ids.spellHeader(reader.header(), parsed.text);
    }
    if (keepsIds) {
      parsed.kept.add(reader.header().array(), 0, reader.idLength());
    }
    inRecord = true;
  }

  private void endRecord(ParsedChunk parsed) {
    endValue(parsed, 0);
    endMate(parsed, atSecondMate);
    inRecord = false;
    atSecondMate = !atSecondMate && records.arePaired();
  }

  private void endValue(ParsedChunk parsed, int more) {
    parsed.endValue(more | flags | (ids == null && reader().isProtein() ? ParsedChunk.PROTEIN : 0));
  }

  private void endMate(ParsedChunk parsed, boolean second) {
    if (joinsMates && !second) {
      parsed.startSecondMate();
    } else {
      parsed.endRecord(joinsMates);
    }
  }

  private void checkId(RecordReader reader, MateCheck check) {
    byte[] id = reader.header().array();
    int length = reader.idLength();
    if (!atSecondMate) {
      firstId.set(id, 0, length);
    } else if (!check.accepts(firstId.array(), 0, firstId.size(), id, 0, length)) {
      throw new TrawlException(
          reader.where()
              + ": the pairs are out of step: "
              + (check.showsSerialNumber(firstId.array(), 0, firstId.size())
                  ? "the IDs of the pair before differ in a serial number"
                  : "its mate in " + firsts.name() + " is " + firstId)
              + "; to pair reads by their position alone, use --no-pair-check");
    }
  }

  private void checkEndOfPairs() {
    if (records.firsts.hasNext()) {
      return;
    }
    if (atSecondMate) {
      throw missingMate(firsts, seconds);
    }
    firstsEnded = true;
    if (seconds.step(new ByteList(), null) == Step.RECORD_BEGAN) {
      throw missingMate(seconds, firsts);
    }
  }

  private TrawlException missingMate(RecordReader longer, RecordReader shorter) {
    return new TrawlException(
        longer.where()
            + ": it has no mate, as "
            + (records.isOneFile()
                ? "the number of records is odd"
                : shorter.name() + " has ended"));
  }
}

package dev.trawl.formats.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the records of one FASTA or FASTQ file. Lines may be wrapped and may end in CRLF. */
public final class RecordReader {
  /** The result of one call of {@link #step}. */
  public enum Step {
    /** A header has been read. */
    RECORD_BEGAN,
    /** Up to a bufferful of the record has been read, and there is more. */
    MORE,
    RECORD_ENDED,
    /** A record has been read from its header to its end. */
    WHOLE_RECORD,
    /** The stream has no bytes available yet. */
    PAUSED,
    ENDED;

    public boolean beginsRecord() {
      return this == RECORD_BEGAN || this == WHOLE_RECORD;
    }

    public boolean endsRecord() {
      return this == RECORD_ENDED || this == WHOLE_RECORD;
    }
  }

  private enum State {
    START,
    HEADER,
    SEQUENCE,
    PLUS,
    QUALITY
  }

  private static final int LONGEST_HEADER = 16 * Sizes.MIB;
  private static final int PROTEIN_SAMPLE = 16 * Sizes.KIB;
  private static final int MOST_IDLE_CALLS = 16;
  private static final int LONGEST_ID_SHOWN = 60;
  private static final int BARE_PLUS = '\n' | '+' << 8 | '\n' << 16;
  private static final long LINE_FEEDS = '\n' * Bytes.ONES;

  private final String name;
  private final InputStream stream;
  private final boolean folds;
  private final ByteList header = new ByteList();

  /** Holds line feeds from {@code limit} on, so that the inner loops need no bounds test. */
  private byte[] buffer;

  private int position;
  private int limit;
  private long discarded;
  private boolean streamEnded;

  private State state = State.START;
  private boolean atLineStart;
  private boolean inComment;
  private boolean fastq;
  private boolean protein;

  /** Whether to try the fast path for four-line FASTQ. The first other record turns it off. */
  private boolean tryFastPath;

  /** How many calls of the vector kernel in a row have read no record. */
  private int idleCalls;

  private long records;
  private long residues;
  private long qualities;

  /**
   * Reads a stream, which may signal a pause by returning no bytes.
   *
   * @param folds whether sequences come in upper case and with U as T
   */
  public RecordReader(String name, InputStream stream, int bufferBytes, boolean folds) {
    this.name = name;
    this.stream = stream;
    this.folds = folds;
    this.buffer = new byte[bufferBytes + Bytes.PADDING];
  }

  /**
   * Reads on, adding residues to {@code sequence} and the record's own bytes to {@code verbatim}.
   *
   * @throws TrawlException if the file is unreadable or malformed
   */
  public Step step(ByteList sequence, @Nullable ByteList verbatim) {
    // A second try follows if the record only ran past the buffer's end.
    for (int tries = 0; tryFastPath && state == State.HEADER && tries < 2; tries++) {
      if (readFourLineRecord(sequence, verbatim)) {
        return Step.WHOLE_RECORD;
      }
      if (tries == 0 && tryFastPath && !streamEnded && limit - position < buffer.length / 2) {
        refill();
      }
    }
    return stepByState(sequence, verbatim);
  }

  /**
   * Reads as many whole FASTQ records as the vector kernels can take from the buffer, which may be
   * none. A line feed follows each one's residues.
   *
   * @param ends receives for each record where it ends in {@code verbatim}, and in {@code sequence}
   * @return the number of records
   */
  public int readMany(ByteList sequence, @Nullable ByteList verbatim, int[] ends) {
    boolean mayPay =
        fastq && folds && state == State.HEADER && records > 0 && idleCalls < MOST_IDLE_CALLS;
    VectorKernels kernels = mayPay ? Kernels.forBytes(limit - position) : null;
    if (kernels == null) {
      return 0;
    }
    int count =
        kernels.readFastq(
            buffer, position, limit, sequence.reserve(limit - position), sequence.size(), ends);
    idleCalls = count == 0 ? idleCalls + 1 : 0;
    if (count == 0) {
      return 0;
    }
    int last = count == 1 ? position : ends[2 * count - 4];
    int end = ends[2 * count - 2];
    header.set(
        buffer,
        last + 1,
        SequenceBytes.trimmed(buffer, last + 1, Terminators.NEWLINE.next(buffer, last, end)));
    sequence.resize(ends[2 * count - 1] + 1);
    if (verbatim != null) {
      for (int i = 0; i < count; i++) {
        ends[2 * i] += verbatim.size() - position;
      }
      verbatim.add(buffer, position, end);
    }
    position = end;
    records += count;
    return count;
  }

  /**
   * The fast path for FASTQ records of four lines whose third is a bare '+'. It accepts only what
   * the state machine would, and is much less code for the JIT compiler.
   */
  private boolean readFourLineRecord(ByteList sequence, @Nullable ByteList verbatim) {
    int letters = Terminators.NEWLINE.next(buffer, position, limit) + 1;
    int count =
        SequenceBytes.fold(
            buffer, letters, sequence.reserve(limit - position), sequence.size(), false);
    int quality = letters + count + 3;
    int end = SequenceBytes.skipPrintable(buffer, quality);
    if (end >= limit) {
      return false;
    }
    tryFastPath =
        buffer[position] == '@'
            && buffer[letters] != '@'
            && (Bytes.word(buffer, quality - 3) & 0xffffff) == BARE_PLUS
            && end - quality == count
            && buffer[end] == '\n';
    if (tryFastPath) {
      header.set(buffer, position + 1, SequenceBytes.trimmed(buffer, position + 1, letters));
      sequence.resize(sequence.size() + count);
      if (verbatim != null) {
        verbatim.add(buffer, position, end + 1);
      }
      position = end + 1;
      records++;
    }
    return tryFastPath;
  }

  private Step stepByState(ByteList sequence, @Nullable ByteList verbatim) {
    while (true) {
      if (state == State.START || state == State.HEADER) {
        skipBetweenRecords();
      }
      int from = position;
      Step step =
          switch (state) {
            case START -> tellFormat();
            case HEADER -> readHeader();
            case SEQUENCE -> readSequence(sequence);
            case PLUS -> readPlus();
            case QUALITY -> readQuality();
          };
      if (verbatim != null) {
        verbatim.add(buffer, from, position);
      }
      if (step != Step.PAUSED) {
        return step;
      }
      if (!refill()) {
        return Step.PAUSED;
      }
    }
  }

  /** The latest header, without its mark and its line end. */
  public ByteList header() {
    return header;
  }

  /** How much of the header is the ID, which ends at the first space or tab. */
  public int idLength() {
    int length = 0;
    while (length < header.size() && !SequenceBytes.isBlank(header.array()[length])) {
      length++;
    }
    return length;
  }

  /** Whether the file's first records are amino acids. */
  public boolean isProtein() {
    return protein;
  }

  /** How many bytes of the stream have been parsed. */
  public long offset() {
    return discarded + position;
  }

  /** For messages: "reads.fq: record 7 (its ID)". */
  public String where() {
    String id = new String(header.array(), 0, Math.min(idLength(), LONGEST_ID_SHOWN), UTF_8);
    return name + ": record " + records + " (" + id.replaceAll("\\p{Cntrl}", "?") + ")";
  }

  // Each state's method returns PAUSED when it needs more of the stream to go on.

  private void skipBetweenRecords() {
    while (position < limit && SequenceBytes.isBlank(buffer[position])) {
      position++;
    }
  }

  private Step tellFormat() {
    if (position == limit) {
      return streamEnded ? Step.ENDED : Step.PAUSED;
    }
    fastq = buffer[position] == '@';
    if (!fastq && buffer[position] != '>') {
      throw new TrawlException(name + ": not FASTA or FASTQ: it starts with neither '>' nor '@'");
    }
    if (!fastq && limit - position < PROTEIN_SAMPLE && !streamEnded) {
      return Step.PAUSED;
    }
    int sampleEnd = Math.min(limit, position + PROTEIN_SAMPLE);
    protein = !fastq && SequenceBytes.looksLikeProtein(buffer, position, sampleEnd);

    state = State.HEADER;
    return readHeader();
  }

  private Step readHeader() {
    if (position == limit) {
      return streamEnded ? Step.ENDED : Step.PAUSED;
    }
    if (fastq && buffer[position] != '@') {
      throw malformed("the line after its quality does not start with '@'");
    }
    int end = Terminators.NEWLINE.next(buffer, position, limit);
    if (end == limit) {
      return Step.PAUSED;
    }
    header.set(buffer, position + 1, SequenceBytes.trimmed(buffer, position + 1, end));
    if (++records == 1
        && Terminators.CARRIAGE_RETURN.next(header.array(), 0, header.size()) < header.size()) {
      throw malformed("its lines end in CR alone; convert them with tr '\\r' '\\n'");
    }
    tryFastPath |= records == 1 && fastq && folds;
    position = end + 1;
    state = State.SEQUENCE;
    atLineStart = true;
    residues = 0;
    return Step.RECORD_BEGAN;
  }

  private Step readSequence(ByteList sequence) {
    if (position == limit) {
      return streamEnded ? endOfStream() : Step.PAUSED;
    }
    while (position < limit) {
      if (atLineStart) {
        byte first = buffer[position];
        if (fastq && first == '+') {
          state = State.PLUS;
          return readPlus() == Step.RECORD_ENDED ? Step.RECORD_ENDED : Step.MORE;
        }
        if (fastq && first == '@') {
          throw malformed("the next record starts before its '+' line");
        }
        if (!fastq && first == '>') {
          return endRecord();
        }
        inComment = !fastq && first == ';';
        atLineStart = false;
      }
      if (inComment) {
        position = Terminators.NEWLINE.next(buffer, position, limit);
      } else {
        readLetters(sequence);
      }
      if (position < limit) {
        readOther(buffer[position++], sequence);
      }
    }
    return Step.MORE;
  }

  private void readLetters(ByteList sequence) {
    byte[] into = sequence.reserve(limit - position);
    int count =
        folds
            ? SequenceBytes.fold(buffer, position, into, sequence.size(), protein)
            : SequenceBytes.copy(buffer, position, into, sequence.size());
    sequence.resize(sequence.size() + count);
    position += count;
    residues += count;
  }

  /** Gaps, stop codons and colour-space digits count as residues; blanks are skipped. */
  private void readOther(byte value, ByteList sequence) {
    if (value == '\n') {
      atLineStart = true;
    } else if (value > ' ' && value != '>') {
      sequence.add(value);
      residues++;
    } else if (!SequenceBytes.isBlank(value)) {
      throw malformed("its sequence holds " + SequenceBytes.describe(value));
    }
  }

  private Step readPlus() {
    int end = Terminators.NEWLINE.next(buffer, position, limit);
    if (end == limit) {
      return Step.PAUSED;
    }
    int titleEnd = SequenceBytes.trimmed(buffer, position + 1, end);
    int title = titleEnd - (position + 1);
    if (title > 0
        && !((title == header.size() || title == idLength())
            && Arrays.equals(buffer, position + 1, titleEnd, header.array(), 0, title))) {
      throw malformed("its '+' line names another record");
    }
    position = end + 1;
    state = State.QUALITY;
    atLineStart = true;
    qualities = 0;
    return readQuality() == Step.RECORD_ENDED ? Step.RECORD_ENDED : Step.MORE;
  }

  /** The end of the qualities is found by counting, as their lines may start with '@' or '+'. */
  private Step readQuality() {
    if (position == limit) {
      return streamEnded ? endOfStream() : Step.PAUSED;
    }
    // An empty read may lack its empty line of qualities.
    if (residues == 0 && atLineStart && buffer[position] == '@') {
      return endRecord();
    }
    atLineStart = false;
    while (position < limit) {
      int end = SequenceBytes.skipPrintable(buffer, position);
      qualities += end - position;
      position = end;
      if (qualities > residues) {
        throw malformed(
            "its quality is not as long as its sequence, which has " + residues + " bases");
      }
      if (position < limit) {
        byte value = buffer[position++];
        if (value == '\n' && qualities == residues) {
          return endRecord();
        }
        if (!SequenceBytes.isBlank(value)) {
          throw malformed("its quality holds " + SequenceBytes.describe(value));
        }
      }
    }
    return Step.MORE;
  }

  private Step endOfStream() {
    if (fastq && state == State.SEQUENCE) {
      throw malformed("the file ends before its '+' line");
    }
    if (fastq && qualities < residues) {
      throw malformed("the file ends after " + qualities + " of its " + residues + " qualities");
    }
    return endRecord();
  }

  private Step endRecord() {
    state = State.HEADER;
    return Step.RECORD_ENDED;
  }

  /** Reads more, and adds a missing final line feed. Returns false if the stream pauses. */
  private boolean refill() {
    boolean lineIsOpen = limit > 0 && buffer[limit - 1] != '\n';
    // One byte before the position is kept, to tell later whether the last line has ended.
    int drop = Math.max(0, position - 1);
    System.arraycopy(buffer, drop, buffer, 0, limit - drop);
    discarded += drop;
    position -= drop;
    limit -= drop;
    if (limit > LONGEST_HEADER) {
      throw new TrawlException(name + ": a header is longer than the limit of 16 MiB");
    }
    buffer = Bytes.withRoom(buffer, limit + 1);
    int count;
    try {
      count = stream.read(buffer, limit, buffer.length - Bytes.PADDING - limit);
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
    streamEnded = count < 0;
    limit += Math.max(0, count);
    if (streamEnded && lineIsOpen) {
      buffer[limit++] = '\n';
    }
    Bytes.putWord(buffer, limit, LINE_FEEDS);
    return count != 0;
  }

  private TrawlException malformed(String cause) {
    return new TrawlException(where() + ": " + cause);
  }
}

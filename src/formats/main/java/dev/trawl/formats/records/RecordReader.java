package dev.trawl.formats.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.TrawlException;
import dev.trawl.formats.output.Fields;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.FastaKernel;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.text.Terminators;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one FASTA or FASTQ file, in steps. Lines may be wrapped and may end in CRLF.
 * Vector kernels read the usual kind of FASTQ, in a {@link FastqRun}, and long FASTA sequences.
 *
 * <p>A second reader can parse a later range of the file at the same time. It starts from a guessed
 * state ({@link #startAheadOf}). When the first reader has come to that range, it checks the guess
 * ({@link #confirms}), and then either takes the other's result ({@link #skipTo}) or reads on.
 */
public final class RecordReader {
  /** The result of one call of {@link #step}. */
  public enum Step {
    /** A header has been read. */
    RECORD_BEGAN,
    /** Up to a bufferful of the record has been read, and there is more. */
    MORE,
    RECORD_ENDED,
    /** The stream has no bytes available yet. */
    PAUSED,
    ENDED
  }

  private enum State {
    START,
    HEADER,
    SEQUENCE,
    PLUS,
    QUALITY
  }

  private static final int PROTEIN_SAMPLE = 16 * Sizes.KIB;
  private static final int LONGEST_ID_SHOWN = 60;
  private static final String SAM =
      "a SAM file is not read: convert it to BAM with samtools view -b";

  /** After this many records in a row that were not plain, only one in as many is tried as such. */
  private static final int PLAIN_RETRY = 32;

  /** A sequence with fewer letters would not repay the call of a {@link FastaKernel}. */
  private static final int LONG_SEQUENCE = 256;

  RecordBuffer in;

  private final boolean folds;
  private final ByteList header = new ByteList();
  private @Nullable Consumer<String> warnings;

  private State state = State.START;
  private boolean atLineStart;
  private boolean inComment;
  private boolean fastq;
  private boolean protein;
  private boolean guessesProtein = true;
  private boolean gapped;
  private boolean guessedLineStart;

  /** How many records have been read in steps since the last {@link FastqRun}. */
  private long stepped;

  private long records;
  private long residues;
  private long qualities;
  private long symbols;

  /**
   * Reads a stream, which may signal a pause by returning no bytes.
   *
   * @param folds whether sequences come in upper case and with U as T
   */
  public RecordReader(String name, InputStream stream, int bufferBytes, boolean folds) {
    this.in = new RecordBuffer(name, stream, bufferBytes);
    this.folds = folds;
  }

  /** Says whether the letters are amino acids, before the first step. Otherwise it is guessed. */
  public void setProtein(boolean known) {
    protein = known;
    guessesProtein = false;
  }

  /** Reports the first '+' line that names another record. Such a line is ignored in any case. */
  public void warnWith(@Nullable Consumer<String> receiver) {
    warnings = receiver;
  }

  /**
   * Reads on, adding residues to {@code sequence} and the record's own bytes to {@code verbatim}.
   *
   * @throws TrawlException if the file is unreadable or malformed
   */
  public Step step(ByteList sequence, @Nullable ByteList verbatim) {
    while (true) {
      if (state == State.START || state == State.HEADER) {
        in.position = SequenceBytes.wordStart(in.bytes, in.position, in.limit);
      }
      int from = in.position;
      Step step = from < in.limit ? read(sequence) : in.ended ? endOfStream() : Step.PAUSED;
      if (verbatim != null) {
        verbatim.add(in.bytes, from, in.position);
      }
      if (step != Step.PAUSED) {
        return step;
      }
      if (!in.refill()) {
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
    return SequenceBytes.wordEnd(header.array(), 0, header.size());
  }

  /** Whether the file's first records are amino acids. */
  public boolean isProtein() {
    return protein;
  }

  public boolean isFastq() {
    return fastq;
  }

  /** Whether a FASTA record so far had a gap, as an alignment has. */
  public boolean hasGaps() {
    return gapped;
  }

  /** How many residues so far were not letters. */
  public long symbols() {
    return symbols;
  }

  public String name() {
    return in.name;
  }

  /** How many headers have been read. */
  public long records() {
    return records;
  }

  /** How many bytes have been read but not parsed. */
  public int buffered() {
    return in.remaining();
  }

  /** Whether a record has begun and not ended. */
  public boolean isInRecord() {
    return state != State.START && state != State.HEADER;
  }

  /** Takes the file's next bytes from another stream. The one before must have been drained. */
  public void readFrom(InputStream next) {
    in.readFrom(next);
  }

  /** Buffers all that the stream has before its next pause. */
  public void drain() {
    in.drain();
  }

  /**
   * Starts afresh at a later place in the file of {@code behind}, which has read a header. In FASTQ
   * it takes that place for the start of a record, and in FASTA for a place in a sequence. Its
   * record numbers are wrong, so its messages must not be shown.
   */
  public void startAheadOf(RecordReader behind, boolean startsLine) {
    in.reset("");
    fastq = behind.fastq;
    protein = behind.protein;
    state = fastq ? State.HEADER : State.SEQUENCE;
    guessedLineStart = startsLine;
    atLineStart = startsLine;
    inComment = false;
    gapped = false;
    stepped = 0;
    records = 1;
  }

  /** Whether this reader is in the state that {@code ahead} started from. */
  public boolean confirms(RecordReader ahead) {
    boolean inSequence =
        state == State.SEQUENCE
            && atLineStart == ahead.guessedLineStart
            && (atLineStart || !inComment);
    return buffered() == 0 && (fastq ? state == State.HEADER : inSequence);
  }

  /** Goes on from where a confirmed reader stopped. That one must then start afresh. */
  public void skipTo(RecordReader ahead) {
    RecordBuffer own = in;
    in = ahead.in;
    in.name = own.name;
    ahead.in = own;
    if (ahead.records > 1) {
      header.set(ahead.header.array(), 0, ahead.header.size());
    }
    records += ahead.records - 1;
    state = ahead.state;
    atLineStart = ahead.atLineStart;
    inComment = ahead.inComment;
    residues = ahead.residues;
    qualities = ahead.qualities;
  }

  /** For messages: "reads.fq: record 7 (its ID)". */
  public String where() {
    String id = new String(header.array(), 0, Math.min(idLength(), LONGEST_ID_SHOWN), UTF_8);
    return in.name + ": record " + records + " (" + Fields.printable(id) + ")";
  }

  /** Whether a {@link FastqRun} may start here, and is worth trying. */
  boolean expectsPlainFastq() {
    return fastq
        && folds
        && !protein
        && state == State.HEADER
        && records > 0
        && (stepped < PLAIN_RETRY || stepped % PLAIN_RETRY == 0);
  }

  /** Moves past the records of a run, of which the last is {@code [lastStart, end)}. */
  void skip(int count, int lastStart, int end) {
    in.position = lastStart;
    takeHeader(in.lineEnd());
    in.position = end;
    records += count;
    stepped = 0;
  }

  private void takeHeader(int lineEnd) {
    int from = in.position + 1;
    header.set(in.bytes, from, SequenceBytes.trimmed(in.bytes, from, lineEnd));
  }

  /** Parses buffered bytes, or returns PAUSED if it needs more of the stream first. */
  private Step read(ByteList sequence) {
    return switch (state) {
      case START -> tellFormat();
      case HEADER -> readHeader();
      case SEQUENCE -> readSequence(sequence);
      case PLUS -> readPlus();
      case QUALITY -> readQuality();
    };
  }

  private Step tellFormat() {
    fastq = in.peek() == '@';
    if (!fastq && in.peek() != '>') {
      throw new TrawlException(in.name + ": " + otherFormat());
    }
    if (!fastq && in.remaining() < PROTEIN_SAMPLE && !in.ended) {
      return Step.PAUSED;
    }
    int sampleEnd = Math.min(in.limit, in.position + PROTEIN_SAMPLE);
    protein |=
        guessesProtein
            && !fastq
            && SequenceBytes.looksLikeProtein(in.bytes, in.position, sampleEnd);

    state = State.HEADER;
    return readHeader();
  }

  private String otherFormat() {
    if (BamHeader.startsAt(in.bytes, in.position, in.limit)) {
      return "the flags in a BAM file tell its mates, so it cannot go with --in2";
    }
    // Without its header, SAM starts with a name, flags, a reference, a position and a quality.
    String line = new String(in.bytes, in.position, in.lineEnd() - in.position, ISO_8859_1);
    return line.matches("(?s)[^\t]+\t\\d+\t[^\t]+\t\\d+\t\\d+\t.*")
        ? SAM
        : "not FASTA, FASTQ or BAM: it starts with neither '>' nor '@'";
  }

  /** Whether the first header is a line of SAM's header, such as "@HD", a tab and "VN:1.6". */
  private boolean isSam() {
    byte[] text = header.array();
    return fastq
        && header.size() > 2
        && text[2] == '\t'
        && header.toString().matches("(?s)(CO\t|(HD|SQ|RG|PG)\t\\w\\w:).*");
  }

  private Step readHeader() {
    if (fastq && in.peek() != '@') {
      throw malformed("the line after its quality does not start with '@'");
    }
    int end = in.lineEnd();
    if (end == in.limit) {
      return Step.PAUSED;
    }
    takeHeader(end);
    if (++records == 1
        && Terminators.CARRIAGE_RETURN.next(header.array(), 0, header.size()) < header.size()) {
      throw malformed("its lines end in CR alone; convert them with tr '\\r' '\\n'");
    }
    if (records == 1 && isSam()) {
      throw new TrawlException(in.name + ": " + SAM);
    }
    stepped++;
    in.position = end + 1;
    state = State.SEQUENCE;
    atLineStart = true;
    residues = 0;
    return Step.RECORD_BEGAN;
  }

  private Step readSequence(ByteList sequence) {
    // The kernel is tried once in a line, since what stops it tends to recur.
    for (boolean untried = true; in.position < in.limit; untried = atLineStart) {
      if (untried && residues >= LONG_SEQUENCE && !fastq && !gapped && !inComment) {
        joinLines(sequence);
        if (in.position == in.limit) {
          break;
        }
      }
      if (atLineStart) {
        byte first = in.peek();
        if (fastq && first == '+') {
          state = State.PLUS;
          return Step.MORE;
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
        in.position = in.lineEnd();
      } else {
        readLetters(sequence);
      }
      if (in.position < in.limit) {
        readOther(in.bytes[in.position++], sequence);
      }
    }
    return Step.MORE;
  }

  private void joinLines(ByteList sequence) {
    FastaKernel vector = Kernels.forBytes(in.remaining());
    byte[] into = sequence.reserve(in.remaining());
    long ends =
        (vector != null ? vector : JavaFastaKernel.INSTANCE)
            .joinLines(in.bytes, in.position, in.limit, folds, protein, into, sequence.size());
    residues += (int) ends - sequence.size();
    sequence.resize((int) ends);
    int stop = (int) (ends >>> 32);
    if (stop > in.position) {
      atLineStart = in.bytes[stop - 1] == '\n';
      in.position = stop;
    }
  }

  private void readLetters(ByteList sequence) {
    byte[] into = sequence.reserve(in.remaining());
    int count =
        SequenceBytes.copyLetters(in.bytes, in.position, into, sequence.size(), folds, protein);
    sequence.resize(sequence.size() + count);
    in.position += count;
    residues += count;
  }

  /** Gaps, stop codons and colour-space digits count as residues; blanks are skipped. */
  private void readOther(byte value, ByteList sequence) {
    if (value == '\n') {
      atLineStart = true;
    } else if (value > ' ' && value != '>') {
      sequence.add(value);
      symbols++;
      gapped |= !fastq && (value == '-' || value == '.');
      residues++;
    } else if (!SequenceBytes.isBlank(value)) {
      throw malformed("its sequence holds " + SequenceBytes.describe(value));
    }
  }

  private Step readPlus() {
    int end = in.lineEnd();
    if (end == in.limit) {
      return Step.PAUSED;
    }
    if (warnings != null && !isOwnTitle(in.position + 1, end)) {
      warnings.accept(where() + ": its '+' line names another record; such lines are ignored");
      warnings = null;
    }
    in.position = end + 1;
    state = State.QUALITY;
    atLineStart = true;
    qualities = 0;
    return Step.MORE;
  }

  /** Whether the rest of a '+' line is blank, or repeats the header or the ID. */
  private boolean isOwnTitle(int from, int lineEnd) {
    int length = SequenceBytes.trimmed(in.bytes, from, lineEnd) - from;
    return (length == 0 || length == header.size() || length == idLength())
        && Arrays.equals(in.bytes, from, from + length, header.array(), 0, length);
  }

  /** The end of the qualities is found by counting, as their lines may start with '@' or '+'. */
  private Step readQuality() {
    // An empty read may lack its empty line of qualities.
    if (residues == 0 && atLineStart && in.peek() == '@') {
      return endRecord();
    }
    atLineStart = false;
    while (in.position < in.limit) {
      int end = SequenceBytes.skipPrintable(in.bytes, in.position);
      qualities += end - in.position;
      in.position = end;
      if (qualities > residues) {
        throw malformed(
            "its quality is not as long as its sequence, which has " + residues + " bases");
      }
      if (in.position < in.limit) {
        byte value = in.bytes[in.position++];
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
    if (!isInRecord()) {
      return Step.ENDED;
    }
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

  private TrawlException malformed(String cause) {
    return new TrawlException(where() + ": " + cause);
  }
}

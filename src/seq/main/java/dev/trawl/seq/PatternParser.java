package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.formats.records.SequenceBytes;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.pattern.ListEntries;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.store.Magic;
import dev.trawl.internal.text.Terminators;
import dev.trawl.seq.index.IndexFile;
import dev.trawl.seq.index.SequenceStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads and checks patterns from arguments and from plain, FASTA or FASTQ files. */
public final class PatternParser {
  private static final int BUFFER = 64 * Sizes.KIB;

  /** A line is held whole, which a record need not be. */
  private static final int LONGEST_LINE = 1_000_000_000;

  private final Query query;
  private final SequenceStore store;
  private final PatternCheck check;
  private final EqualLines equal = new EqualLines();
  private final boolean[] allowed = new boolean[256];

  /** How many letters the current pattern has so far. */
  private long length;

  /** How telling the current pattern is, in tenths of a bit. It is complete only with edits. */
  private long information;

  public PatternParser(Query query, SequenceStore store, PatternCheck check) {
    this.query = query;
    this.store = store;
    this.check = check;
    for (char letter : "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*-.".toCharArray()) {
      allowed[letter] = !query.degenerate() || Bases.set(Bases.fold((byte) letter)) != 0;
    }
  }

  /** Adds the pattern, or the lines of patterns, of an argument. */
  public void add(byte[] argument) {
    int before = check.patterns();
    addLines("-e", Arrays.copyOf(argument, argument.length + Bytes.PADDING), argument.length, -1);
    if (check.patterns() == before) {
      throw new TrawlException("-e: the pattern is empty");
    }
  }

  /** Adds the patterns of a file, and closes it. */
  public void add(Input file) {
    try (Content content = file.open()) {
      if (content instanceof Content.Seekable seekable) {
        store.expect(seekable.size());
      }
      InputStream stream = content.stream();
      byte[] head = stream.readNBytes(BUFFER);
      Magic stored = Magic.of(head);
      if (stored != null) {
        throw new IOException(stored.advice());
      }
      InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head), stream);
      byte mark = SequenceBytes.mark(head, head.length);
      if (mark == '>' || mark == '@') {
        addRecords(new RecordReader(file.name(), whole, BUFFER, false));
      } else {
        addLines(file.name(), whole);
      }
    } catch (IOException e) {
      throw Failures.of(file.name(), e);
    }
  }

  /** Adds the entries of a table or another parsed list. A label is its pattern's name. */
  public void add(String name, ListEntries entries) throws IOException {
    entries.forEach(
        (line, written, label) -> {
          byte[] letters =
              firstInvalid(written, 0, written.length) == written.length
                  ? written
                  : Oligos.letters(written, 0, written.length);
          String fault =
              addLetters(Arrays.copyOf(letters, letters.length + Bytes.PADDING), 0, letters.length);
          if (fault == null && letters.length > 0) {
            fault = label == null ? endPattern(letters, 0) : endPattern(label, label.length);
          }
          if (fault != null) {
            throw new TrawlException(name + ":" + line + ": " + fault);
          }
        });
  }

  /** Adds the patterns of a dictionary, which may also have been made of FASTA or FASTQ. */
  public void add(String name, PatternList dictionary) {
    if (!dictionary.hasLabels()) {
      add(dictionary.asLines(name));
      return;
    }
    try {
      add(name, dictionary.asEntries());
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  /** Adds the reference of a stored index, for a search that cannot use its tables. */
  public void add(IndexFile stored) {
    stored.copyTo(new StoredRecords(stored.name()));
  }

  private void addRecords(RecordReader reader) {
    ByteList letters = new ByteList();
    long symbols = 0;
    for (RecordReader.Step step = reader.step(letters, null);
        step != RecordReader.Step.ENDED;
        step = reader.step(letters, null)) {
      String fault = null;
      if (reader.symbols() == symbols && takesAnyLetter()) {
        addValid(letters.array(), 0, 0, letters.size());
      } else {
        fault = addLetters(letters.array(), 0, letters.size());
      }
      symbols = reader.symbols();
      letters.resize(0);
      // An empty record is no pattern, as a blank line is none.
      if (fault == null && step == RecordReader.Step.RECORD_ENDED && length > 0) {
        fault = endPattern(reader.header().array(), reader.header().size());
      }
      if (fault != null) {
        throw new TrawlException(reader.where() + ": " + fault);
      }
    }
  }

  /** If so, a genome's letters need no pass after that of its reader. */
  private boolean takesAnyLetter() {
    return !query.degenerate() && query.indels() == 0 && !check.classifies();
  }

  private void addLines(String name, InputStream stream) throws IOException {
    ByteList buffer = new ByteList();
    long line = 1;
    for (boolean ended = false; !ended; ) {
      int wanted = Math.max(BUFFER, buffer.size());
      int count = stream.readNBytes(buffer.reserve(wanted), buffer.size(), wanted);
      ended = count < wanted;
      int size = buffer.size() + count;
      int cut = ended ? size : Terminators.NEWLINE.lineStart(buffer.array(), 0, size);
      line = addLines(name, buffer.array(), cut, line);
      buffer.set(buffer.array(), cut, size);
      if (buffer.size() > LONGEST_LINE) {
        throw new TrawlException(name + ":" + line + ": the line is too long; give it as FASTA");
      }
    }
  }

  /**
   * Adds lines numbered from {@code firstLine}, if that is positive, and returns the next number.
   */
  private long addLines(String name, byte[] bytes, int size, long firstLine) {
    Terminators terminators =
        Terminators.NEWLINE.next(bytes, 0, size) < size
            ? Terminators.NEWLINE
            : Terminators.CARRIAGE_RETURN;
    long line = firstLine;
    for (int start = 0; start < size; line++) {
      int end = terminators.next(bytes, start, size);
      String fault = addLine(bytes, start, end);
      if (fault != null) {
        throw new TrawlException(name + (firstLine > 0 ? ":" + line : "") + ": " + fault);
      }
      if (start == 0 && terminators == Terminators.NEWLINE && equal.join(bytes, size, end + 1)) {
        // The first line has passed the checks, which are the same for the others.
        check.repeatPlain(equal.length(), equal.count() - 1);
        store.addEqual(equal.letters(), equal.length(), equal.length(), equal.count() - 1);
        return line + equal.count();
      }
      start = end + 1;
    }
    return line;
  }

  private @Nullable String addLine(byte[] bytes, int from, int to) {
    int start = from;
    int end = to;
    while (start < end && isBlank(bytes[end - 1])) {
      end--;
    }
    while (start < end && isBlank(bytes[start])) {
      start++;
    }
    String fault = addLetters(bytes, start, end);
    if (fault != null && Oligos.hasEnds(bytes, start, end)) {
      byte[] letters = Oligos.letters(bytes, start, end);
      fault = addLetters(Arrays.copyOf(letters, letters.length + Bytes.PADDING), 0, letters.length);
    }
    return fault == null && start < end ? endPattern(bytes, 0) : fault;
  }

  /** Adds letters to the current pattern, and returns what is wrong with them, if anything. */
  private @Nullable String addLetters(byte[] bytes, int from, int to) {
    int at = from;
    // Most letters of a long list are plain bases, and pass eight at a time.
    while (at <= to - 8 && Bases.arePlain(Bytes.word(bytes, at))) {
      at += 8;
    }
    if (at > from && at > to - 8 && Bases.arePlain(Bytes.word(bytes, to - 8))) {
      at = to;
    }
    int invalid = firstInvalid(bytes, at, to);
    if (invalid < to) {
      return invalidLetter(bytes[invalid]);
    }
    addValid(bytes, from, at, to);
    return null;
  }

  /** The letters before {@code plainEnd} are known to be A, C, G or T. */
  private void addValid(byte[] bytes, int from, int plainEnd, int to) {
    check.add(bytes, from, plainEnd, to);
    store.add(bytes, from, to);
    length += to - from;
    information += (long) (plainEnd - from) * Bases.INFORMATION_OF_BASE;
    for (int i = plainEnd; query.indels() > 0 && i < to; i++) {
      information += Bases.information(Bases.fold(bytes[i]), query.degenerate());
    }
  }

  private int firstInvalid(byte[] bytes, int from, int to) {
    int at = from;
    while (!query.degenerate() && at <= to - 8 && areLetters(Bytes.word(bytes, at))) {
      at += 8;
    }
    while (at < to && allowed[bytes[at] & 0xff]) {
      at++;
    }
    return at;
  }

  /** Whether all eight bytes are ASCII letters. No carry leaves a byte whose high bit is clear. */
  private static boolean areLetters(long word) {
    long lower = word | 0x20 * Bytes.ONES;
    long inRange = (lower + (0x80 - 'a') * Bytes.ONES) & ~(lower + (0x7f - 'z') * Bytes.ONES);
    return (inRange & ~word & Bytes.HIGH_BITS) == Bytes.HIGH_BITS;
  }

  /** Ends the current pattern, and returns what is wrong with it, if anything. */
  private @Nullable String endPattern(byte[] name, int nameLength) {
    if (query.k() == 0 && length > Patterns.LONGEST) {
      return "the pattern is longer than the limit of 1 MiB; -k searches for its K-mers";
    }
    // Random bases come within about half as many edits as a pattern has bases.
    long mostEdits = Math.max(0, 2 * information - 1) / (5 * Bases.INFORMATION_OF_BASE);
    if (query.indels() > mostEdits) {
      return "with --edits "
          + query.indels()
          + " this pattern of "
          + length
          + " letters would match nearly everywhere; it allows at most --edits "
          + mostEdits;
    }
    if (query.k() == 0 && length <= query.substitutions()) {
      return "with -m "
          + query.substitutions()
          + " a pattern of length "
          + length
          + " matches everywhere";
    }
    check.end(length);
    length = 0;
    information = 0;
    store.end(name, 0, nameLength);
    return null;
  }

  private String invalidLetter(byte letter) {
    String shown =
        letter >= ' ' && letter < 0x7f
            ? "'" + (char) letter + "'"
            : "the byte 0x" + HexFormat.of().toHexDigits(letter);
    if (letter < 0) {
      return shown
          + " cannot be part of a sequence; if the list is not UTF-8, give its --pattern-encoding";
    }
    return query.degenerate() && (Character.isLetter(letter) || "*-.".indexOf(letter) >= 0)
        ? shown + " is no IUPAC code for a base"
        : shown
            + " cannot be part of a sequence; give one pattern on each line, or FASTA, or a table's column with --pattern-field";
  }

  private static boolean isBlank(byte value) {
    return value == ' ' || (value >= '\t' && value <= '\r');
  }

  /** Checks the records of a stored index as those of a file are checked. */
  private final class StoredRecords implements SequenceStore {
    private final String file;

    StoredRecords(String file) {
      this.file = file;
    }

    @Override
    public void add(byte[] letters, int from, int to) {
      refuse(addLetters(letters, from, to));
    }

    @Override
    public void end(byte[] name, int from, int to) {
      refuse(endPattern(Arrays.copyOfRange(name, from, to), to - from));
    }

    private void refuse(@Nullable String fault) {
      if (fault != null) {
        throw new TrawlException(file + ": record " + (check.patterns() + 1) + ": " + fault);
      }
    }
  }
}

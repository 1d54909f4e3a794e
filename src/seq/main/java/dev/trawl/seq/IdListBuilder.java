package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.formats.records.SequenceBytes;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.ListEntries;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.store.Magic;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;

/**
 * Reads lists of IDs. An entry may be a whole header: its ID is its first word, without a leading
 * '>' or '@'. A FASTA or FASTQ file stands for the IDs of its records.
 */
public final class IdListBuilder implements AutoCloseable {
  private static final int BLOCK = 64 * Sizes.KIB;

  /** A line of this many letters, and nothing else, is a sequence and no ID. */
  private static final int FEWEST_LETTERS = 30;

  private static final int BYTE_ORDER_MARK = 0xbfbbef;

  private final Settings settings;
  private final PatternListBuilder patterns;

  /** The latest IDs, one on each line. */
  private final ByteList block = new ByteList();

  private String name = "";
  private long count;
  private int endings;
  private boolean looksLikeTable;
  private boolean built;

  /** With {@code raw}, the list draws no warnings, and only ASCII has case. */
  public IdListBuilder(Settings settings, boolean raw) {
    this.settings = settings;
    this.patterns = new PatternListBuilder(settings.spoolBytes(), BLOCK, raw, false);
  }

  /** Adds the ID on each line of an argument. */
  public void add(byte[] argument) {
    if (SequenceBytes.wordStart(argument, 0, argument.length) == argument.length) {
      throw new TrawlException("-e: the ID is empty");
    }
    name = "-e";
    addLines(new ByteArrayInputStream(argument));
  }

  /** Adds the IDs of a list's lines, or of a FASTA or FASTQ file. */
  public void add(String fileName, InputStream stream) throws IOException {
    name = fileName;
    byte[] head = stream.readNBytes(BLOCK);
    Magic stored = Magic.of(head);
    if (stored != null) {
      throw new IOException(stored.advice());
    }
    String start = new String(head, ISO_8859_1);
    if (start.indexOf(0) >= 0) {
      throw new IOException(
          "a list of IDs cannot hold a NUL; if it is UTF-16, use --pattern-encoding UTF-16LE (or UTF-16BE)");
    }
    InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head), stream);
    if (holdsRecords(start)) {
      addRecords(new RecordReader(name, whole, BLOCK, false));
    } else {
      addLines(whole);
    }
  }

  /** Adds the entries of a table or another parsed list. */
  public void add(String fileName, ListEntries entries) throws IOException {
    name = fileName;
    entries.forEach(
        (line, entry, label) ->
            addEntry(Arrays.copyOf(entry, entry.length + Bytes.PADDING), 0, entry.length));
    flush();
  }

  /** How many IDs have been added. */
  public long count() {
    return count;
  }

  public IdList build(boolean ignoreCase) {
    PatternList list = patterns.build(ignoreCase, MatchRules.Boundary.LINE, settings.threads());
    built = true;
    return new IdList(list, endings, looksLikeTable);
  }

  /** Releases the files of a list that was not built. */
  @Override
  public void close() {
    if (!built) {
      patterns.close();
    }
  }

  /**
   * Whether a sequence follows the first header. A FASTA file that starts with a short one passes
   * for a list, which has all of its IDs too.
   */
  private static boolean holdsRecords(String start) {
    String[] lines = start.stripLeading().split("\n", 4);
    if (lines.length < 2 || !(lines[0].startsWith(">") || lines[0].startsWith("@"))) {
      return false;
    }
    String second = lines[1].strip();
    int letters = 0;
    while (letters < second.length() && Character.isLetter(second.charAt(letters))) {
      letters++;
    }
    return (letters == second.length() && letters >= FEWEST_LETTERS)
        || (lines[0].startsWith("@") && lines.length > 2 && lines[2].startsWith("+"));
  }

  private void addRecords(RecordReader reader) {
    ByteList letters = new ByteList();
    for (RecordReader.Step step = reader.step(letters, null);
        step != RecordReader.Step.ENDED;
        step = reader.step(letters, null)) {
      letters.resize(0);
      if (step == RecordReader.Step.RECORD_BEGAN) {
        addFirstWord(reader.header().array(), 0, reader.header().size());
      }
    }
    flush();
  }

  private void addLines(InputStream stream) {
    ByteList buffer = new ByteList();
    for (boolean ended = false; !ended; ) {
      ended = !readBlock(stream, buffer);
      byte[] bytes = buffer.array();
      int size = buffer.size();
      int cut = ended ? size : Terminators.NEWLINE.lineStart(bytes, 0, size);
      for (int start = 0; start < cut; ) {
        int end = Terminators.NEWLINE.next(bytes, start, cut);
        addEntry(bytes, start, end);
        start = end + 1;
      }
      buffer.set(bytes, cut, size);
      if (buffer.size() > Patterns.LONGEST) {
        throw tooLong();
      }
    }
    flush();
  }

  /** Appends a block in which each CR is an LF, and returns whether the stream may have more. */
  private boolean readBlock(InputStream stream, ByteList buffer) {
    int from = buffer.size();
    byte[] bytes = buffer.reserve(BLOCK);
    int to;
    try {
      to = from + stream.readNBytes(bytes, from, BLOCK);
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
    Terminators returns = Terminators.CARRIAGE_RETURN;
    for (int at = returns.find(bytes, from, to); at < to; at = returns.next(bytes, at, to)) {
      bytes[at++] = '\n';
    }
    buffer.resize(to);
    return to - from == BLOCK;
  }

  private void addEntry(byte[] bytes, int from, int to) {
    // Lists that were joined with cat have a byte-order mark where each began.
    boolean joined = to - from >= 3 && (Bytes.word(bytes, from) & 0xffffff) == BYTE_ORDER_MARK;
    int start = SequenceBytes.wordStart(bytes, joined ? from + 3 : from, to);
    boolean marked = start < to && (bytes[start] == '>' || bytes[start] == '@');
    addFirstWord(bytes, marked ? start + 1 : start, to);
  }

  private void addFirstWord(byte[] bytes, int from, int to) {
    int start = SequenceBytes.wordStart(bytes, from, to);
    int end = SequenceBytes.wordEnd(bytes, start, to);
    if (start == end) {
      return;
    }
    if (end - start > Patterns.LONGEST) {
      throw tooLong();
    }
    if (endings == 0) {
      String first = new String(bytes, start, end - start, ISO_8859_1);
      looksLikeTable = first.contains(",") || first.contains(";") || first.startsWith("{");
    }
    if (block.size() + end - start >= BLOCK - 1) {
      flush();
    }
    count++;
    endings |= 1 << IdList.endingOf(bytes, start, end);
    block.add(bytes, start, end);
    block.add((byte) '\n');
  }

  private void flush() {
    try {
      patterns.addLines(name, new ByteArrayInputStream(block.array(), 0, block.size()));
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
    block.resize(0);
  }

  private TrawlException tooLong() {
    return new TrawlException(name + ": a line is longer than the limit of 1 MiB");
  }
}

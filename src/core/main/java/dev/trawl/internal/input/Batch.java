package dev.trawl.internal.input;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.base.Storage;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.TextCheck;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bytes to search, from one or more inputs. Each input's part is a {@link Slice}, whose {@link
 * Span}s say where its text is.
 *
 * <p>In plain text those bytes are the input's own. For any other format they are the values of a
 * {@link RecordTable}, which gives each value's record, and a span's {@link RecordRange} leads back
 * to the stored records.
 */
public final class Batch implements Accountable {
  private static final int BYTES_PER_SPAN = 64;
  private static final int BYTES_PER_SLICE = 256;
  private static final int SLACK = 4096;
  static final byte[] NOT_STORED = {};

  /** Null for plain text. */
  @Nullable RecordTable table;

  /** The lines that the table is parsed from, if it is. A compacted batch has none. */
  @Nullable Batch lines;

  /** The batch whose {@link #lines} this is, if any. */
  @Nullable Batch parsed;

  /** The parsing of those lines, one for each of their slices. */
  final List<ParsingSource.Parsing> parsings = new ArrayList<>();

  byte[] text = new byte[Bytes.PADDING];
  int from;
  int to;
  int inputBytes;
  boolean compacted;
  final List<Slice> slices = new ArrayList<>();

  /** The reading that a claim left for later, to be done in order. */
  final List<Runnable> loadings = new ArrayList<>();

  /** How much of the batch is claimed, whether or not it has been read. */
  int claimed;

  /** Its place among the queues, if its reader uses them. */
  InputQueues.@Nullable Ticket turn;

  /** The file that is busy until this batch is loaded, if any. */
  @Nullable QueuedFile queue;

  Batch() {}

  /** An empty batch whose text is the values of this table. */
  public Batch(RecordTable table) {
    this.table = table;
  }

  /** A batch of all the records of a table, for a sink that needs no stored bytes. */
  public static Batch of(Input input, RecordTable table) {
    Batch batch = new Batch(table);
    batch.setRecords(new InputProgress(input, 0), NOT_STORED, 0, table.size()).last = true;
    return batch;
  }

  /** A batch of all of one short input of plain text. */
  public static Batch of(Input input, ByteBuffer bytes, Framing framing) {
    int length = bytes.remaining();
    Batch batch = new Batch();
    bytes.get(bytes.position(), batch.reserve(length), 0, length);
    Slice slice = new Slice(new InputProgress(input, 0));
    slice.last = true;
    batch.commit(slice, new Span(0, 0, length, length, 0, 0), framing);
    batch.slices.add(slice);
    return batch;
  }

  /** The buffer, with {@link Bytes#PADDING} spare bytes after {@link #to}. */
  public byte[] text() {
    return table == null ? text : table.bytes();
  }

  public int from() {
    return from;
  }

  public int to() {
    return table == null ? to : table.size();
  }

  /** How many bytes of input it stands for, without its overlap with others. */
  public int inputBytes() {
    return inputBytes;
  }

  /** Adds the start and end of each span, in order, so that no collapsed gap joins two of them. */
  public void addEdges(IntList edges) {
    if (table != null) {
      // A separator follows each value.
      return;
    }
    for (Slice slice : slices) {
      for (Span span : slice.spans) {
        edges.add(span.floor());
        edges.add(span.ceiling());
      }
    }
  }

  public List<Slice> slices() {
    return slices;
  }

  public boolean hasRecords() {
    return table != null;
  }

  /** The values and their records. Plain text has no table. */
  public RecordTable table() {
    return requireNonNull(table);
  }

  /** The bytes from which the table was parsed, or those of them that the sink needs. */
  public byte[] stored() {
    return lines == null ? text : lines.text;
  }

  /**
   * Makes all of the table's records one slice, for a source that reads its inputs by itself.
   *
   * @param offset how far into its value the text starts
   */
  public Slice setRecords(InputProgress progress, byte[] stored, long offset, int readBytes) {
    clear();
    text = stored;
    inputBytes = readBytes;
    Slice slice = new Slice(progress);
    RecordRange all = new RecordRange(stored, 0, 0, table().count(), 0, 0);
    slice.add(Span.of(table(), all, offset), (bytes, start, end) -> position -> start);
    slices.add(slice);
    return slice;
  }

  /**
   * Adds an empty slice for records that are parsed from a slice of lines. If the lines give
   * several slices, the lines' size and the input's end or failure go with the last.
   */
  @SuppressWarnings("ReferenceEquality")
  public Slice addSlice(Slice parsed) {
    Slice previous = slices.isEmpty() ? null : slices.get(slices.size() - 1);
    if (previous != null && previous.progress == parsed.progress) {
      previous.last = false;
      previous.failure = null;
      previous.size = 0;
    }
    Slice slice = new Slice(parsed.progress);
    slice.size = parsed.size;
    slice.last = parsed.last;
    slice.failure = parsed.failure;
    slices.add(slice);
    return slice;
  }

  /**
   * A copy with only what the sink needs, given that every match lies inside one of the candidates,
   * which are replaced with the same bytes' places in the copy. The copy takes over the slices.
   */
  public Batch compact(Spans candidates, Framing framing, MatchRules rules) {
    return new BatchCompactor(this, candidates, framing, rules.context()).compact();
  }

  public boolean isCompacted() {
    return compacted;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public long footprint() {
    long bytes = text.length + (table == null ? 0 : table.footprint());
    bytes += lines == null ? 0 : lines.footprint();
    for (Slice slice : slices) {
      bytes += BYTES_PER_SLICE;
      for (Slice.Line line : slice.otherLines()) {
        bytes += BYTES_PER_SPAN + line.stored().length;
      }
      for (Span span : slice.spans) {
        RecordRange records = span.records();
        boolean ownsStored = records != null && records.stored() != stored();
        bytes += BYTES_PER_SPAN + (ownsStored ? requireNonNull(records).stored().length : 0);
      }
    }
    return bytes;
  }

  void clear() {
    from = 0;
    to = 0;
    inputBytes = 0;

    slices.clear();
    loadings.clear();
    parsings.clear();
    claimed = 0;
    turn = null;
    queue = null;
  }

  /** Makes room for the text to reach {@code length}, and for a terminator after it. */
  byte[] reserve(int length) {
    if (length >= text.length - Bytes.PADDING) {
      // A file's batches differ a little in size, which should not cost a second array.
      text = Bytes.withRoom(text, length + 1 + Math.min(length / 64, SLACK));
    }
    return text;
  }

  void read(Storage storage, long position, int at, int count) throws IOException {
    storage.read(position, reserve(at + count), at, count);
  }

  /**
   * Gives a slice the bytes up to the span's ceiling, and adds a terminator if they lack one: it
   * completes a last line, and keeps the next input's bytes from joining these.
   */
  void commit(Slice slice, Span span, Framing framing) {
    if (span.start() == span.end()) {
      return;
    }
    inputBytes += span.end() - span.start();
    slice.size = (long) span.end() - span.start();
    slice.endsInLine = !framing.byLines() && text[span.end() - 1] != framing.terminators().usual();
    to = span.ceiling();
    if (!framing.byLines() || framing.terminators().next(text, to - 1, to) == to) {
      text[to] = framing.terminators().usual();

      to++;
    }
    slice.spans =
        List.of(
            framing.byLines() && !framing.cutsLongLines()
                ? new Span(span.start(), span.start(), to, to, span.offset(), 0)
                : span);
  }

  /** Passes the loaded text to {@code check}, if there is one. */
  public void check(@Nullable TextCheck check, Framing framing) {
    if (check == null) {
      return;
    }
    if (table != null) {
      table.check(check, slices.get(0).progress.input().name(), 0);
      return;
    }
    Terminators ends = framing.byLines() ? framing.terminators() : null;
    for (Slice slice : slices) {
      TextCheck own = checkFor(slice.progress, check);
      for (Span span : slice.spans) {
        String name = slice.progress.input().name();
        own.check(name, text, span.start(), span.end(), span.offset() == 0, ends);
        if (span.offset() == 0) {
          slice.progress.startsWith(text, span.start(), span.end());
        }
        if (slice.progress.isWarc()) {
          own.checkWarc(name, text, span.start(), span.ceiling());
        }
      }
    }
  }

  /** The form of {@code check} for one of its inputs. Call {@link #passMessages} after using it. */
  TextCheck checkFor(InputProgress progress, TextCheck check) {
    return turn != null && !turn.hasCome() ? progress.earlyCheck(check) : check;
  }

  /** Gives the user the warnings about its inputs so far, when the batch's turn comes. */
  void passMessages() {
    for (int i = 0; i < slices.size(); i++) {
      InputProgress progress = slices.get(i).progress;
      if (progress.hasMessages()) {
        progress.passMessages(turn != null ? turn : Runnable::run);
      }
    }
  }
}

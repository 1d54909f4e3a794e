package dev.trawl.formats.fields;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.RecordArrays;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the wanted values of consecutive records. A vector kernel reads the usual records, and
 * leaves to the Java code each one that is unusual or malformed. For one thread.
 */
public abstract class RecordScanner {
  /** What {@link #read} returns for a record that is malformed or does not end in the text. */
  static final int STOPPED = -1;

  /** What {@link #endOfMalformed} returns if only more text can tell. */
  static final int UNDECIDED = -2;

  /** The limit on a record where no memory budget sets one. */
  static final int LONGEST_RECORD = 256 * Sizes.MIB;

  /** A malformed record in {@code [start, end)} that was passed over, and its line from 0. */
  record Skipped(int start, int end, int line, String reason) {}

  /** As {@link RecordArrays#seen}. */
  final byte[] seen;

  int lines;

  /** How many lines after {@link #lines} the latest fault lies. */
  int linesToFault;

  /** Where index 0 of the text would be in the input. */
  long offset;

  int longestRecord = LONGEST_RECORD;

  /** Null unless malformed records are passed over. */
  private @Nullable List<Skipped> skipped;

  private final int[] slots;
  private @Nullable String fault;
  private boolean metHeader;
  private final IntList commentedRows = new IntList();
  private @Nullable RawPositions positions;

  /** If there are any, the Java code adds each value to them. */
  @Nullable ValuePlaces places;

  /** For each field, {@code slots} has its index in an array of {@code slotCount} flags, or -1. */
  RecordScanner(int[] slots, int slotCount) {
    this.slots = slots;
    this.seen = new byte[slotCount];
  }

  /**
   * Appends the records of a text to a table.
   *
   * @param to follows a line feed or else is the index of one, which is followed by padding
   * @param last whether the input ends with this text
   * @return {@code to}, or the start of a record that has a {@link #fault} or needs more text, or
   *     of a log's next header
   */
  public final int scan(byte[] text, int from, int to, boolean last, RecordTable into) {
    return scan(Kernels.forBytes(to - from), text, from, to, last, into);
  }

  /** The same with these kernels, or in Java alone. */
  public final int scan(
      @Nullable VectorKernels kernels,
      byte[] text,
      int from,
      int to,
      boolean last,
      RecordTable into) {
    int end = to;
    if (readsLines() && from < to && text[to - 1] != '\n') {
      end = !last ? Terminators.NEWLINE.lineStart(text, from, to) : text[to] == '\n' ? to + 1 : to;
    }
    into.reserve(end - from + 1);
    int stop = readAll(kernels, text, from, end, last, into);
    if (last && stop == end) {
      requireComplete();
    }
    return Math.min(to, stop);
  }

  private int readAll(
      @Nullable VectorKernels kernels,
      byte[] text,
      int from,
      int to,
      boolean last,
      RecordTable into) {
    int at = from;
    while (at < to) {
      if (kernels != null && readsLines()) {
        RecordArrays arrays = into.lend(seen, lines);
        at = readUsual(kernels, text, at, to, arrays);
        into.accept(arrays);
        lines = arrays.counts()[RecordArrays.LINES];
      }
      int end = at == to ? to : read(text, at, to, last, into);
      if (end == STOPPED) {
        into.truncate(into.count());
        end = skip(text, at, to, last);
      }
      if (end == STOPPED) {
        break;
      }
      at = end;
    }
    return at;
  }

  /** Passes over the record at which reading has stopped, if it is malformed and that is wanted. */
  private int skip(byte[] text, int from, int to, boolean last) {
    String reason = fault;
    if (reason == null || skipped == null) {
      return STOPPED;
    }
    int end = endOfMalformed(text, from, to, last);
    fault = end == STOPPED ? reason : null;
    if (end < 0) {
      return STOPPED;
    }
    // Only the first reason is shown, and a text may have a million.
    String kept = skipped.isEmpty() ? reason : "";
    skipped.add(new Skipped(from, end, lines + linesToFault, kept));
    lines += readsLines() ? 1 : Terminators.NEWLINE.count(text, from, end);
    return end;
  }

  static String tooLong(int longest) {
    return "a record is longer than "
        + Sizes.describe(longest)
        + ", a limit that grows with the memory budget up to 1 GiB";
  }

  /** Says where the text lies in its input, and how long a record may be. */
  final void place(long textOffset, int longest) {
    offset = textOffset;
    longestRecord = longest;
  }

  final void skipMalformed() {
    skipped = new ArrayList<>();
  }

  /**
   * Makes it a fault if text of a wanted value may lie in one that is not wanted, where a
   * replacement would leave it.
   */
  void refuseMisplacedValues() {}

  final List<Skipped> skipped() {
    return skipped == null ? List.of() : skipped;
  }

  /** How many lines all scans so far have passed, up to any fault. */
  public final int lines() {
    return fault == null ? lines : lines + linesToFault;
  }

  /** The lines, from 0, that were skipped as comments although they have all the cells of a row. */
  public final int[] commentedRows() {
    return commentedRows.toArray();
  }

  /** What is wrong with the record at which a scan stopped, or null. */
  public final @Nullable String fault() {
    return fault;
  }

  /** Whether a scan stopped at another section, such as the header of another table. */
  final boolean metHeader() {
    return metHeader;
  }

  /** The indexes of the query's fields that some record had, even as null. */
  public final BitSet seenFields() {
    BitSet fields = new BitSet();
    for (int field = 0; field < slots.length; field++) {
      int slot = slots[field];
      fields.set(field, slot >= seen.length || (slot >= 0 && seen[slot] != 0));
    }
    return fields;
  }

  /** Scans text that need not be well-formed, and skips each line at which a scan stops. */
  final void scanLeniently(byte[] text, int from, int to, RecordTable into) {
    for (int at = from; at < to; ) {
      at = Terminators.NEWLINE.next(text, scan(text, at, to, true, into), to) + 1;
    }
  }

  /** Has the Java code note where each decoded byte came from. */
  final void trace(RawPositions into) {
    positions = into;
  }

  /** Notes that the decoded bytes from here on are a copy of the raw bytes from there on. */
  final void copying(int decoded, int raw) {
    if (positions != null) {
      positions.add(decoded, raw);
    }
  }

  /** Stops at a record that has been scanned, as if it were malformed. */
  final void reject(RecordTable table, int record, String reason) {
    lines = table.line(record);
    linesToFault = 0;
    table.truncate(record);
    fault = reason;
  }

  final void noteCommentedRow() {
    commentedRows.add(lines);
  }

  final int stopAtHeader() {
    metHeader = true;
    return STOPPED;
  }

  final void forgetFault() {
    fault = null;
  }

  final int fail(String reason) {
    fault = reason;
    return STOPPED;
  }

  /** Whether {@link #read} needs whole lines. */
  boolean readsLines() {
    return true;
  }

  /** The layout of the text after the latest scan, or null if a header there must tell it. */
  @Nullable RecordLayout layoutAfter(RecordLayout before) {
    return metHeader ? null : before;
  }

  /** Fails if the input may not end where the scan has. */
  void requireComplete() {}

  /**
   * Where reading can go on after the malformed record at {@code from} without missing another:
   * {@link #STOPPED} if nowhere, or {@link #UNDECIDED}.
   */
  abstract int endOfMalformed(byte[] text, int from, int to, boolean last);

  /** Runs the kernel, if there is one, and returns where it stopped. */
  int readUsual(VectorKernels kernels, byte[] text, int from, int to, RecordArrays into) {
    return from;
  }

  /** Reads one record, or a line that is none, and returns its end or {@link #STOPPED}. */
  abstract int read(byte[] text, int from, int to, boolean last, RecordTable into);
}

package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.AutomatonScanner;
import dev.trawl.internal.automaton.CountingScanner;
import dev.trawl.internal.automaton.DealtMachine;
import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.backend.DeviceLauncher;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.kernel.BulkHits;
import dev.trawl.spi.Hits;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One automaton's marks in a text, in order. A mark is a position and the longest pattern that
 * starts there. Marks are found a chunk at a time and on demand, so that memory is bounded and
 * skipped text is not read.
 */
final class MarkStream extends MatchCursor implements BulkHits {
  private static final byte[] NO_TEXT = {};

  // The text that is scanned on demand: little enough that its marks stay in cache. The longest
  // chunk is four whole blocks of the DFA's kernel.
  private static final int SHORTEST_CHUNK = 4 * Sizes.KIB;
  private static final int LONGEST_CHUNK = 65 * Sizes.KIB;

  private static final int MARKS_SKIPPED_AT_ONCE = 32;

  private final int batchBytes;
  private @Nullable AutomatonMatcher matcher;
  private List<Submission.BatchScan> scans = List.of();
  private boolean onePerLine;
  private @Nullable Spans spans;
  private byte[] text = NO_TEXT;
  private int textEnd;

  /** Marks before here are in the arrays or have been passed. */
  private int scanned;

  private int nextSpan;

  /** Each is a pattern above its position. */
  private long[] marks = new long[16];

  private int size;
  private int head;

  MarkStream(MatchBuffer buffer) {
    super(buffer);
    // A batch of whole lines runs a little over its size, and should still be one chunk.
    this.batchBytes = buffer.search.batchBytes() + buffer.search.batchBytes() / 4;
  }

  /** Starts on the buffer's text, or on just its {@code spans}. */
  MarkStream reset(
      AutomatonMatcher matcher, @Nullable Spans spans, List<Submission.BatchScan> scans) {
    this.matcher = matcher;
    this.spans = spans;
    this.scans = scans;
    text = buffer.bytes();
    textEnd = buffer.to();
    scanned = buffer.from();
    onePerLine = false;
    nextSpan = 0;
    size = 0;
    head = 0;
    return this;
  }

  Automaton automaton() {
    return requireNonNull(matcher).automaton();
  }

  @Override
  protected int seek(int from, int to) {
    while (true) {
      while (head + MARKS_SKIPPED_AT_ONCE < size && position(MARKS_SKIPPED_AT_ONCE) < from) {
        head += MARKS_SKIPPED_AT_ONCE;
      }
      while (head < size && position(0) < from) {
        head++;
      }
      if (head < size) {
        return position(0) < to ? position(0) : END;
      }
      if (Math.max(scanned, from) >= to) {
        return END;
      }
      refill(from, (int) Sizes.clamp(to - from, SHORTEST_CHUNK, LONGEST_CHUNK));
    }
  }

  @Override
  protected void prefetch() {
    if (scanned == buffer.from() && scanned < textEnd) {
      refill(scanned, batchBytes);
    }
  }

  @Override
  protected void collect(int start) {
    buffer.addChain(automaton(), pattern(0), start, 0);
  }

  @Override
  protected int id(int reference) {
    return automaton().patterns().id(reference);
  }

  @Override
  protected byte[] pattern(int reference, int start, int length) {
    return automaton().patterns().written(reference);
  }

  @Override
  protected long count(int from, int to, PatternCounter.@Nullable ThreadCounts byId) {
    if (!buffer.unconditional) {
      return super.count(from, to, byId);
    }
    Automaton automaton = automaton();
    PrefixChains chains = automaton.chains();
    if (byId == null && spans == null && scans.isEmpty()) {
      return scanner().count(text, from, to, buffer.ceiling, chains);
    }
    ChainCounts byLongest = byId == null ? null : byId.chainCounts(chains);
    // A device counts as far as every pattern fits.
    int safe = Math.min(to, buffer.ceiling - automaton.patterns().longest() + 1);
    Scan.Counts counted =
        scans.size() == 1 ? scans.get(0).count(from, safe, automaton.patterns().size()) : null;
    long count = 0;
    if (counted == null) {
      for (int at = seek(from, to); at != END; at = seek(at + 1, to)) {
        count += tally(chains, buffer.longestThatFits(automaton, pattern(0), at), 1, byLongest);
      }
      return count;
    }
    for (int pattern = 0; pattern < counted.byValue().length; pattern++) {
      count += tally(chains, pattern, counted.byValue()[pattern], byLongest);
    }
    // The few bytes at each end take the CPU less time than a round trip to the device.
    long[] atEnds = {0};
    Hits tallying = (at, pattern) -> atEnds[0] += tally(chains, pattern, 1, byLongest);
    scanner().scan(text, from, counted.from(), buffer.ceiling, tallying);
    scanner().scan(text, counted.to(), to, buffer.ceiling, tallying);
    return count + atEnds[0];
  }

  /**
   * Adds marks of a pattern to {@code byLongest}, or without it returns their number of matches.
   */
  private static long tally(
      PrefixChains chains, int pattern, int marks, @Nullable ChainCounts byLongest) {
    if (byLongest == null) {
      return (long) marks * chains.size(pattern);
    }
    if (pattern != PrefixChains.NONE) {
      byLongest.add(pattern, marks);
    }
    return 0;
  }

  @Override
  protected void needOnePerLine() {
    onePerLine = !scans.isEmpty() && !automaton().chains().anySpansLines(buffer.terminators);
  }

  @Override
  protected void cover(Spans covering) {
    for (int at = seek(buffer.from(), textEnd); at != END; at = seek(at + 1, textEnd)) {
      covering.add(at, Math.min(textEnd, at + automaton().patterns().length(pattern(0))));
    }
  }

  @Override
  protected void release() {
    matcher = null;
    spans = null;
    scans = List.of();
    text = NO_TEXT;
  }

  /**
   * How many buffered marks, from the current one on, precede {@code to}, as that one does; at most
   * {@code most}.
   */
  int countBefore(int to, int most) {
    int count = Math.min(size - head, most);
    while (position(count - 1) >= to) {
      count--;
    }
    return count;
  }

  /** The buffer of marks, which is valid until the next {@link #seek}. */
  long[] marks() {
    return marks;
  }

  /** The index of the current one in {@link #marks}. */
  int head() {
    return head;
  }

  int position(int ahead) {
    return (int) marks[head + ahead];
  }

  int pattern(int ahead) {
    return (int) (marks[head + ahead] >>> 32);
  }

  @Override
  public void add(int position, int result) {
    reserve(1);
    marks[size++] = (long) result << 32 | position;
  }

  @Override
  public void addAll(long[] found, int count) {
    reserve(count);
    System.arraycopy(found, 0, marks, size, count);
    size += count;
  }

  private void reserve(int more) {
    if (size + more > marks.length) {
      marks = Arrays.copyOf(marks, Sizes.grown(marks.length, size + more));
    }
  }

  private void refill(int from, int wanted) {
    head = 0;
    size = 0;
    int start = Math.max(scanned, from);
    int longest = automaton().patterns().longest();
    // A device holds the text only for a while, so a batch's overlap comes with its first chunk.
    int room =
        scans.isEmpty()
            ? Math.max(Math.min(Math.max(wanted, 16 * longest), batchBytes), 2 * longest)
            : batchBytes + DeviceLauncher.OVERRUN + longest;
    if (spans == null) {
      scanned = start + Math.min(room, textEnd - start);
      if (scans.isEmpty() || !readFromDevice(start, scanned)) {
        size = 0;
        scanner().scan(text, start, scanned, textEnd, this);
      }
    } else {
      scanSpans(spans, start, room);
    }
  }

  /** False if the device has failed, or no longer holds the text. */
  private boolean readFromDevice(int from, int to) {
    if (scans.size() == 1) {
      return scans.get(0).read(from, to, onePerLine, this);
    }
    boolean[] complete = {true};
    List<AutomatonScanner> each = new ArrayList<>();
    for (Submission.BatchScan scan : scans) {
      each.add(
          (bytes, first, last, limit, marks) ->
              complete[0] &= scan.read(first, last, false, marks));
    }
    DealtMachine.merging(each, automaton().patterns()).scan(text, from, to, textEnd, this);
    return complete[0];
  }

  /** Scans up to {@code room} bytes of the spans. No match leaves its span. */
  private void scanSpans(Spans spans, int from, int room) {
    for (int left = room; nextSpan < spans.size(); nextSpan++) {
      int start = Math.max(from, spans.start(nextSpan));
      int length = Math.min(left, spans.end(nextSpan) - start);
      if (length > 0) {
        scanner().scan(text, start, start + length, spans.end(nextSpan), this);
        left -= length;
      }
      if (left == 0) {
        scanned = start + length;
        return;
      }
    }
    scanned = textEnd;
  }

  private CountingScanner scanner() {
    return requireNonNull(matcher).scanner();
  }
}

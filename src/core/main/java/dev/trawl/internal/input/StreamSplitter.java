package dev.trawl.internal.input;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into slices, carrying what is incomplete at the end of one into the next. */
final class StreamSplitter implements Splitter {
  /** How long a partly filled batch waits for more. */
  private static final int GATHER_MILLIS = 2;

  /** How long without input counts as a pause. */
  private static final int PAUSE_MILLIS = 25;

  private final ReadAhead stream;
  private final boolean live;
  private final BatchLimits limits;
  private final @Nullable GapLookahead lookahead;

  /** Null unless the sink needs the middles of long gaps. */
  private final @Nullable OmittedText omitted;

  private byte[] buffer = new byte[Bytes.PADDING];
  private int length;

  /** The buffer's first bytes were searched before and are there as context. */
  private int lead;

  /** The buffer's first bytes are known to hold no terminator. */
  private int unterminated;

  /** The buffer can be searched up to here. */
  private int ready;

  private long offset;
  private boolean ended;
  private @Nullable IOException failure;

  StreamSplitter(ReadAhead stream, boolean live, BatchLimits limits) {
    this.live = live;
    this.stream = stream;
    this.limits = limits;
    boolean measures = limits.rules().collapsesGaps() && !limits.framing().byLines();
    boolean keeps = measures && limits.framing().stored().isEveryByte();
    this.omitted = keeps ? new OmittedText(4L * limits.batchBytes()) : null;
    this.lookahead =
        measures ? new GapLookahead(limits, omitted == null ? null : omitted.spool) : null;
  }

  @Override
  public boolean fitsAfter(Batch batch) {
    return false;
  }

  @Override
  public boolean cut(Batch batch, Slice slice) {
    if (omitted != null && omitted.hasMore() && !slice.progress.isAbandoned()) {
      int count = omitted.read(batch, limits.batchBytes());
      batch.commit(slice, new Span(0, 0, count, count, offset, 0), limits.framing());
      batch.claimed = batch.to;
      slice.insideGap = true;
      offset += count;
      return true;
    }
    borrowBuffer(batch);
    if (!awaitText(slice.progress)) {
      return false;
    }
    // Offsets within a slice are consecutive, so it ends where bytes were left out.
    Omission omission = lookahead == null ? null : lookahead.firstUpTo(ready);
    if (omission == null && failure != null) {
      slice.fail(failure);
    }
    slice.last = (omission == null && ended) || slice.progress.isAbandoned();
    handOver(batch, slice, omission == null ? ready : (int) omission.at());
    if (omission != null && omitted != null) {
      // The gap's own bytes come next, in place of the space that stood for them.
      omitted.begin(omission);
      ready = Math.max(ready, ++lead);
    } else if (omission != null) {
      offset += omission.bytes();
      slice.size += omission.bytes();
      slice.omittedLines = omission.lines();
      batch.inputBytes += (int) Math.min(omission.bytes(), Sizes.GIB);
    }
    if (slice.last) {
      close();
    }
    return true;
  }

  @Override
  public void close() {
    stream.close();
    if (omitted != null) {
      omitted.spool.close();
    }
  }

  /**
   * Moves what it carries into the empty batch's buffer, if that is the larger. A large buffer for
   * each file would be garbage that only a full collection frees.
   */
  private void borrowBuffer(Batch batch) {
    byte[] larger = batch.text;
    if (larger.length > buffer.length) {
      System.arraycopy(buffer, 0, larger, 0, length);
      batch.text = buffer;
      buffer = larger;
    }
  }

  /** Reads until there is text to search or the stream ends, and returns false if it pauses. */
  private boolean awaitText(InputProgress progress) {
    try {
      while (ready == lead && !ended && !progress.isAbandoned()) {
        Failures.stopIfInterrupted();
        int before = length;
        ended = !fill();
        if (length == before && !ended) {
          ready = endOfHeldLines();
          return ready > lead;
        }
        ready = ended ? length : completeEnd();
        if (ready == lead && lookahead != null) {
          length = lookahead.shortenGaps(buffer, lead, length);
        }
      }
    } catch (IOException e) {
      failure = e;
      ended = true;
      ready = endBeforeDamage();
    }
    return true;
  }

  /** Where the text ends that is still searched after a failure. */
  private int endBeforeDamage() {
    Framing framing = limits.framing();
    if (framing.byLines()) {
      return framing.cutsLongLines() ? length : framing.terminators().lineStart(buffer, 0, length);
    }
    // A copy must leave out the last bytes, which may be the start of a match that was cut off.
    return framing.stored().isEveryByte() ? completeEnd() : length;
  }

  /**
   * Where the complete lines end that wait only because a stored or parsed list might have a
   * newline. A pause is worth the pass that tells, so that a hit is shown when its line is
   * complete.
   */
  private int endOfHeldLines() {
    if (limits.framing().byLines() || lookahead != null) {
      return lead;
    }
    int end = Terminators.NEWLINE.lineStart(buffer, lead, length);
    return end > lead && limits.search().provesMatchesWithinLines() ? end : lead;
  }

  /** Reads up to a batch more, or until a live stream pauses, and returns false at its end. */
  private boolean fill() throws IOException {
    if (limits.framing().byLines() && unterminated > limits.longestLine()) {
      length = 0;
      throw limits.lineTooLong();
    }
    int wanted = length + limits.batchBytes();
    // A new array has room for a usual line as well, or the next fill would have to replace it.
    buffer = Bytes.withRoom(buffer, Math.max(wanted + 1, limits.batchBytes() / 16 * 17));
    long deadline = 0;
    for (int millis = PAUSE_MILLIS; length < wanted; millis = GATHER_MILLIS) {
      int count = stream.read(buffer, length, wanted - length, millis);
      if (count < 0 || (count == 0 && live)) {
        return count == 0;
      }
      length += count;
      if (deadline == 0) {
        deadline = System.nanoTime() + PAUSE_MILLIS * 1_000_000L;
      } else if (live && System.nanoTime() - deadline > 0) {
        break;
      }
    }
    return true;
  }

  /** Where the part of the buffer ends that can be searched without seeing more. */
  private int completeEnd() {
    if (lookahead != null) {
      int decided = lookahead.decidedEnd(buffer, lead, length);
      return limits.rules().boundary() == MatchRules.Boundary.LINE
          ? Terminators.NEWLINE.lineStart(buffer, decided, length)
          : decided;
    }
    if (!limits.framing().byLines()) {
      int decided = Math.max(lead, length - limits.lookahead());
      return limits.matchesSpanLines()
          ? decided
          : Terminators.NEWLINE.lineStart(buffer, decided, length);
    }
    int end = limits.framing().terminators().lineStart(buffer, unterminated, length);
    boolean found = end > unterminated;
    unterminated = length;
    if (found) {
      return end;
    }
    return limits.framing().cutsLongLines() && length >= limits.batchBytes() ? length : 0;
  }

  /** How many bytes before this position the next block needs. */
  private int leadBefore(int end) {
    long wanted = limits.lead();
    while (wanted < end
        && lookahead != null
        && !lookahead.isEnoughLead(buffer, end - (int) wanted, end)) {
      wanted *= 2;
    }
    return (int) Math.min(end, wanted);
  }

  /** Swaps buffers with the batch, and copies back the bytes that belong to the next slice. */
  private void handOver(Batch batch, Slice slice, int end) {
    boolean byLines = limits.framing().byLines();
    Span span = new Span(0, lead, end, byLines ? end : length, offset, 0);
    if (offset == 0) {
      slice.progress.startsWith(buffer, 0, length);
    }
    offset += end - lead;
    lead = byLines ? 0 : leadBefore(end);
    ready -= end - lead;
    if (lookahead != null) {
      span = lookahead.withOmissions(span);
      lookahead.advance(end, lead - end);
    }
    byte[] full = buffer;
    length -= end - lead;
    buffer = Bytes.withRoom(batch.text, length);
    System.arraycopy(full, end - lead, buffer, 0, length);
    unterminated = length;
    batch.text = full;
    batch.reserve(span.ceiling());
    batch.commit(slice, span, limits.framing());
    batch.claimed = batch.to;
  }
}

package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.Utf8Check;
import dev.trawl.internal.warning.WarcText;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Copies each input with a substitute for each leftmost match. With n-grams, matches that overlap
 * are one. The output gets the copy in pieces of any length, as its selected records, and nothing
 * that has not been searched to its end. Call {@link #complete} after a search that succeeds.
 */
public final class ReplaceSink extends BatchSink implements AutoCloseable {
  private static final int BUFFER_BYTES = 64 * Sizes.KIB;

  private final Supplier<Substitute> substitutes;
  private final boolean inOrder;
  private final Accepted accepted;
  private final SelectionOutput output;

  private @Nullable Source source;
  private @Nullable HeldCopies copies;
  private OutputStream out = OutputStream.nullOutputStream();
  private @Nullable Rewriter rewriter;

  /** Why the current input cannot be copied any further. */
  private @Nullable IOException fault;

  private long total;
  private boolean metRecords;

  /** The text in which no encoding can hide a pattern. */
  public enum Accepted {
    ANY_BYTES,
    WITHOUT_NUL,
    UTF_8
  }

  /** What a rewriter has written of one slice, between two positions of a draft. */
  record Drafted(Rewriter drafter, Draft draft, long from, long to) {
    void writeTo(OutputStream out) throws IOException {
      draft.copy(from, to, out::write);
    }
  }

  private ReplaceSink(
      MatchKind kind,
      Supplier<Substitute> substitutes,
      boolean inOrder,
      Accepted accepted,
      SelectionOutput output) {
    super(kind);
    this.substitutes = substitutes;
    this.inOrder = inOrder;
    this.accepted = accepted;
    this.output = output;
  }

  /**
   * A sink that replaces the leftmost-longest matches on the scanning threads.
   *
   * @param accepted any other text fails its input
   */
  public static ReplaceSink inParallel(
      Supplier<Substitute> substitutes, Accepted accepted, SelectionOutput output) {
    return new ReplaceSink(MatchKind.LEFTMOST_LONGEST, substitutes, false, accepted, output);
  }

  /** A sink for any bytes, whose substitute is asked in the text's order. */
  public static ReplaceSink inOrder(MatchKind kind, Substitute substitute, SelectionOutput output) {
    return new ReplaceSink(kind, () -> substitute, true, Accepted.ANY_BYTES, output);
  }

  /**
   * Ends the inputs that still wait for a field. A source lets that pass if it has only a share of
   * the inputs, or could not read one, but a copy must not rest on the chance that it is spelt
   * right.
   */
  public void complete() {
    if (copies != null) {
      if (metRecords) {
        copies.fail();
      }
      copies.release();
    }
  }

  /** How many matches it has replaced. */
  public long count() {
    return total;
  }

  @Override
  public void close() {
    if (copies != null) {
      copies.close();
    }
  }

  @Override
  public void reads(Source source) {
    this.source = source;
  }

  @Override
  protected void started() {
    close();
    copies = new HeldCopies(output, settings().spoolBytes());
  }

  @Override
  public Framing framing() {
    Framing.Stored stored = output.isCopy() ? Framing.Stored.EDITED : Framing.Stored.WHOLE;
    return new Framing(Terminators.NEWLINE, false, true, summary() != null, false, stored);
  }

  @Override
  public void flush() {
    output.flush();
  }

  @Override
  protected boolean scansAhead() {
    return !inOrder;
  }

  @Override
  protected void scan(Batch batch, Slice slice, Matches matches, SliceResult into) {
    try {
      requireText(batch, slice);
    } catch (IOException e) {
      into.fault = e;
    }
  }

  @Override
  void scanned(Batch batch, Matches matches, SliceResult[] results) {
    if (summary() != null) {
      matches.rewind();
      summarize(batch, matches, results);
    }
    for (Slice slice : batch.slices()) {
      if (summary() != null || slice.doubt() != null) {
        matches.rewind();
        return;
      }
    }
  }

  @Override
  boolean drafts() {
    return !inOrder;
  }

  @Override
  boolean draft(Batch batch, Slice slice, Matches matches, SliceResult into, Draft draft) {
    try {
      if (into.fault == null) {
        long from = draft.position();
        Rewriter drafter = newRewriter(draft);
        drafter.draft(batch, slice, matches);
        into.replacement = new Drafted(drafter, draft, from, draft.position());
      }
    } catch (IOException e) {
      into.fault = e;
    }
    return true;
  }

  private static void summarize(Batch batch, Matches matches, SliceResult[] results) {
    for (int i = 0; i < results.length; i++) {
      for (Span span : batch.slices().get(i).spans()) {
        span.enter(matches);
        while (!batch.slices().get(i).isInsideGap() && matches.next()) {
          results[i].matched.add(batch, span, matches.start());
        }
      }
    }
  }

  @Override
  protected void begin(Input input) {
    requireNonNull(copies).begin(input);
    out = new BufferedOutputStream(copies, BUFFER_BYTES);
    rewriter = newRewriter(out);
    fault = null;
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    fault = result.fault;
    metRecords |= slice.records() > 0;
    if (fault != null) {
      return false;
    }
    if (valid && hasMetEveryField()) {
      requireNonNull(copies).release();
    }
    try {
      if (result.replacement == null) {
        requireNonNull(rewriter).write(batch, slice, matches);
      } else {
        requireNonNull(rewriter).adopt(result.replacement, batch, slice, matches);
      }
      out.flush();
    } catch (IOException e) {
      fault = e;
    }
    return fault == null;
  }

  @Override
  protected boolean continues() {
    return true;
  }

  @Override
  protected void end(Input input, @Nullable TrawlException failure) {
    long replaced = requireNonNull(rewriter).count();
    total += replaced;
    requireNonNull(copies)
        .end(input, replaced, fault != null ? Failures.of(input.name(), fault) : failure);
    if (hasMetEveryField()) {
      copies.release();
    }
  }

  private boolean hasMetEveryField() {
    return source == null || source.hasMetEveryField();
  }

  private Rewriter newRewriter(OutputStream into) {
    boolean joins = patterns().rules().ngrams() > 0;
    return hasRecords()
        ? new RecordRewriter(substitutes.get(), joins, into)
        : new TextRewriter(substitutes.get(), joins, into);
  }

  /** Other text may hold a pattern in a form that no search finds, such as UTF-16 or deflate. */
  private void requireText(Batch batch, Slice slice) throws IOException {
    for (Span span : accepted == Accepted.ANY_BYTES ? List.<Span>of() : slice.spans()) {
      RecordRange records = span.records();
      byte[] text = records == null ? batch.text() : batch.table().bytes();
      int from = records == null ? span.start() : batch.table().position(records.first());
      int to = records == null ? span.end() : batch.table().position(records.end());
      String subject = records == null ? "this" : "a value";
      if (records == null
          ? Terminators.NUL.find(text, from, to) < to
          : batch.table().holdsSeparator(records)) {
        throw new IOException(
            subject
                + " is binary data, which may hold a pattern in another form; unpack it, name its"
                + " --encoding, or give -a to replace in its bytes");
      }
      if (accepted == Accepted.UTF_8 && Utf8Check.hasIllFormedPart(text, from, to)) {
        throw new IOException(
            subject
                + " is not UTF-8, so a pattern beyond ASCII would stay; name its --encoding, or"
                + " give -a to replace in its bytes");
      }
      if (records == null && span.offset() == 0) {
        refuseRecords(text, from, span.ceiling());
      }
    }
  }

  /** Takes the start of an input that is read as plain text. */
  private static void refuseRecords(byte[] text, int from, int to) throws IOException {
    if (WarcText.startsAt(text, from, to)) {
      throw new IOException(
          "this is WARC, whose lengths a replacement must keep true; give --format warc");
    }
    if (startsAsJson(text, from, to)) {
      throw new IOException(
          "this is JSON, whose escapes may hide a pattern; give --field, --format json for every"
              + " value, or -a to replace in its bytes");
    }
  }

  /** Whether the text starts with an object's first key, perhaps inside an array. */
  private static boolean startsAsJson(byte[] text, int from, int to) {
    byte previous = '[';
    for (int at = from; at < to; at++) {
      if (previous == '[' && (text[at] == '[' || text[at] == '{')) {
        previous = text[at];
      } else if (" \t\r\n".indexOf(text[at]) < 0) {
        return previous == '{' && text[at] == '"';
      }
    }
    return false;
  }
}

package dev.trawl.internal.sink;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Rewrites plain text, of which a slice has at most one span. A draft starts at a match that no
 * other of the span overlaps, and guesses that none from an earlier slice reaches so far.
 */
final class TextRewriter implements Rewriter {
  /** A draft leaves out at least this much of a span's start, which few matches exceed. */
  private static final int HEAD_BYTES = Sizes.KIB;

  private static final int MOST_HEAD_MATCHES = 16 * Sizes.KIB;

  private final Splicer splicer;
  private final OutputStream out;

  /** The start, end and ID of each match before the draft. */
  private final LongList head = new LongList();

  /** The position at which those matches end and the others start. */
  private int headEnd;

  private boolean drafted;

  TextRewriter(Substitute substitute, boolean joins, OutputStream out) {
    this.splicer = new Splicer(substitute, joins, out);
    this.out = out;
  }

  @Override
  public void write(Batch batch, Slice slice, Matches matches) throws IOException {
    for (Span span : slice.spans()) {
      span.enter(matches);
      splicer.enter(batch.text(), span.start(), span.offset());
      splice(span, matches, !slice.isInsideGap() && matches.next());
    }
  }

  @Override
  public void draft(Batch batch, Slice slice, Matches matches) throws IOException {
    for (Span span : slice.spans()) {
      span.enter(matches);
      int covered = span.start() + (span.offset() == 0 ? 0 : HEAD_BYTES);
      boolean more = !slice.isInsideGap() && matches.next();
      for (; more && matches.start() < covered; more = matches.next()) {
        if (head.size() >= 3 * MOST_HEAD_MATCHES) {
          headEnd = matches.start();
          return;
        }
        head.add(span.offsetOf(matches.start()));
        head.add(span.offsetOf(matches.end()));
        head.add(matches.id());
        covered = Math.max(covered, matches.end());
      }
      headEnd = more ? matches.start() : span.end();
      splicer.enter(batch.text(), headEnd, span.offsetOf(headEnd));
      splice(span, matches, more);
      drafted = true;
    }
  }

  @Override
  public void adopt(ReplaceSink.Drafted draft, Batch batch, Slice slice, Matches matches)
      throws IOException {
    TextRewriter ahead = (TextRewriter) draft.drafter();
    for (Span span : slice.spans()) {
      splicer.enter(batch.text(), span.start(), span.offset());
      for (int i = 0; i < ahead.head.size(); i += 3) {
        splicer.match(ahead.head.get(i), ahead.head.get(i + 1), (int) ahead.head.get(i + 2));
      }
      splicer.advance(span.offsetOf(ahead.headEnd));
      if (ahead.drafted && !splicer.isOpen()) {
        draft.writeTo(out);
        splicer.continueAfter(ahead.splicer);
      } else if (ahead.headEnd < span.end()) {
        matches.rewind();
        span.enter(matches, span.offsetOf(ahead.headEnd));
        splice(span, matches, matches.next());
      }
    }
  }

  @Override
  public long count() {
    return splicer.count();
  }

  /** Takes the rest of a span, from the match at which the cursor stands if it has {@code any}. */
  private void splice(Span span, Matches matches, boolean any) throws IOException {
    for (boolean more = any; more; ) {
      long end = span.offsetOf(matches.end());
      splicer.match(span.offsetOf(matches.start()), end, matches.id());
      more = splicer.next(matches, end);
    }
    splicer.advance(span.offsetOf(span.end()));
  }
}

package dev.trawl.internal.sink;

import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.Selection.LineOptions;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.MatchReceiver;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import dev.trawl.internal.text.Terminators;

/** The lines of a span as records. A line's position is the index of its first byte. */
final class LineCursor implements RecordCursor, Highlights {
  private final LineRules rules;
  private final Terminators terminators;
  private final byte[] text;
  private final Span span;
  private final Matches matches;
  private int binaryStart;

  /** Where the current matching line ends, after its terminator. */
  private int matchingEnd;

  /** The start of the next unused match; the span's end if there is none, and at first -1. */
  private int nextMatch = -1;

  /** The bounds of the latest line whose end was found, so that it is not searched for twice. */
  private int lineStart = -1;

  private int lineEnd;

  /** The number of the line that starts at {@code counted}, or 0 if lines are not numbered. */
  private long number;

  private int counted;

  /** Whether {@link #nextMatch()} has handed over the match at which the cursor stands. */
  private boolean visited;

  /** Highlights need matches of the kind {@code LEFTMOST_LONGEST}. */
  LineCursor(LineRules rules, byte[] text, Span span, Matches matches) {
    this.rules = rules;
    this.terminators = rules.terminators();
    this.text = text;
    this.span = span;
    this.matches = matches;
    this.binaryStart = span.end();
    this.matchingEnd = span.start();
    this.counted = span.start();
  }

  @Override
  public void show(LineOptions options, long lines, long binaryFrom) {
    number = options.numbered() ? lines + span.linesBefore() + 1 : 0;
    if (binaryFrom < span.offsetOf(end())) {
      int at = start() + (int) Math.max(0, binaryFrom - span.offset());
      binaryStart = terminators.lineStart(text, start(), at);
    }
  }

  @Override
  public int start() {
    return span.start();
  }

  @Override
  public int end() {
    return span.end();
  }

  @Override
  public int binaryStart() {
    return binaryStart;
  }

  @Override
  public int nextMatching() {
    if (nextMatch < 0) {
      span.enter(matches);
      advance();
    } else if (nextMatch < matchingEnd) {
      matches.skipTo(matchingEnd);
      advance();
    }
    if (rules.emptyPattern()) {
      while (matchingEnd < end()) {
        int start = matchingEnd;
        matchingEnd = after(start);
        if (nextMatch < matchingEnd || rules.matchesEmpty(text, start, matchingEnd)) {
          return start;
        }
      }
    } else if (nextMatch < end()) {
      // No match holds a terminator, so the search for the line's end starts after this one.
      lineStart = terminators.lineStart(text, matchingEnd, nextMatch);
      int matchEnd = matches.end();
      lineEnd =
          1
              + (terminators.includes(text[matchEnd])
                  ? matchEnd
                  : terminators.next(text, matchEnd, end()));
      matchingEnd = lineEnd;
      return lineStart;
    }
    return end();
  }

  @Override
  public boolean nextMatch() {
    if (visited) {
      advance();
    }
    visited = nextMatch < matchingEnd;
    return visited;
  }

  @Override
  public int after(int position) {
    if (position != lineStart) {
      lineStart = position;
      lineEnd = terminators.next(text, position, end()) + 1;
    }
    return lineEnd;
  }

  @Override
  public int endOfRun(int from, int to) {
    return to;
  }

  @Override
  public int count(int from, int to) {
    return from == lineStart && to == lineEnd ? 1 : terminators.count(text, from, to);
  }

  @Override
  public TextRecord run(int from, int to) {
    return new TextRecord(text, from, to, 0, span.offsetOf(from), NONE);
  }

  @Override
  public int startOfLast(long count, int from, int to) {
    int start = to;
    for (long left = count; left > 0 && start > from; left--) {
      start = terminators.lineStart(text, from, start - 1);
    }
    return start;
  }

  @Override
  public TextRecord get(int position, boolean highlighted) {
    int end = after(position);
    if (number > 0) {
      number += (counted == position ? 0 : terminators.count(text, counted, position)) + 1;
      counted = end;
    }
    return new TextRecord(
        text, position, end, number - 1, span.offsetOf(position), highlighted ? this : NONE);
  }

  @Override
  public int firstId() {
    return nextMatch < matchingEnd ? matches.id() : 0;
  }

  @Override
  public byte[] firstPattern() {
    return nextMatch < matchingEnd ? matches.pattern() : new byte[0];
  }

  /** Iterates over the matches of the current matching line. */
  @Override
  public void forEach(MatchReceiver receiver) {
    for (; nextMatch < matchingEnd; advance()) {
      int rest = matches.end();
      receiver.match(nextMatch, rest);
      if (rules.wordStartsAfterMatch()) {
        matches.enter(rest, rest, end(), span.ceiling());
      } else {
        matches.skipTo(rest);
      }
    }
  }

  private void advance() {
    visited = false;
    nextMatch = matches.next() ? matches.start() : end();
  }
}

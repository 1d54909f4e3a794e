package dev.trawl.internal.sink;

import dev.trawl.internal.input.Piece;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.Terminators;

/** A cursor over the matching lines of a piece, and over the matches within the current one. */
public final class MatchingLines {
  private static final int UNKNOWN = -1;

  private final LineRules rules;
  private final byte[] text;
  private final Piece piece;
  private final Matches matches;
  private int start;
  private int end;

  /** Where the cursor's match starts, if that has not been handed out; else the piece's end. */
  private int upcoming = UNKNOWN;

  MatchingLines(LineRules rules, byte[] text, Piece piece, Matches matches) {
    this.rules = rules;
    this.text = text;
    this.piece = piece;
    this.matches = matches;
    this.end = piece.start();
    piece.enter(matches);
  }

  /** Moves to the next matching line, if there is one. */
  public boolean next() {
    if (upcoming < end) {
      matches.skipTo(end);
      advance();
    }
    Terminators terminators = rules.terminators();
    if (!rules.emptyPattern()) {
      if (upcoming == piece.end()) {
        return false;
      }
      start = terminators.lineStart(text, end, upcoming);
      end = terminators.next(text, upcoming, piece.end()) + 1;
      return true;
    }
    while (end < piece.end()) {
      start = end;
      end = terminators.next(text, start, piece.end()) + 1;
      if (upcoming < end || rules.matchesEmpty(text, start, end)) {
        return true;
      }
    }
    return false;
  }

  public int start() {
    return start;
  }

  /** Where the line ends, after its terminator. */
  public int end() {
    return end;
  }

  /** Whether the line has a match left, which {@link #matchStart} and {@link #matchEnd} give. */
  public boolean hasMatch() {
    return upcoming < end;
  }

  public int matchStart() {
    return upcoming;
  }

  public int matchEnd() {
    return matches.end();
  }

  /**
   * Moves past the match.
   *
   * @param asNewLine whether the rest is judged as if the line began where the match ends
   */
  public void passMatch(boolean asNewLine) {
    int rest = matches.end();
    if (asNewLine) {
      matches.enter(rest, rest, piece.end(), piece.ceiling());
    } else {
      matches.skipTo(rest);
    }
    advance();
  }

  private void advance() {
    upcoming = matches.next() ? matches.start() : piece.end();
  }
}

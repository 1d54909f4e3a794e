package dev.trawl.cli.grep;

import dev.trawl.internal.input.Piece;
import dev.trawl.internal.text.Terminators;

/** A piece of a file, which knows the number and the offset of each of its lines. */
final class Page {
  private final byte[] text;
  private final Piece piece;
  private final Terminators terminators;
  private final boolean numbered;

  /** The number of the line that starts at {@code counted}. */
  private long number;

  private int counted;

  Page(byte[] text, Piece piece, Terminators terminators, boolean numbered, long linesBefore) {
    this.text = text;
    this.piece = piece;
    this.terminators = terminators;
    this.numbered = numbered;
    this.number = linesBefore + piece.linesBefore() + 1;
    this.counted = piece.start();
  }

  int start() {
    return piece.start();
  }

  int end() {
    return piece.end();
  }

  /** The line that starts here. Ask for lines in their order. */
  Line lineAt(int start, Highlights highlights) {
    int end = terminators.next(text, start, piece.end()) + 1;
    if (numbered) {
      number += terminators.count(text, counted, start) + 1;
      counted = end;
    }
    return new Line(text, start, end, number - 1, piece.offsetOf(start), highlights);
  }

  /** Where the last {@code count} of the lines in {@code [from, to)} start. */
  int startOfLast(long count, int from, int to) {
    int start = to;
    for (long left = count; left > 0 && start > from; left--) {
      start = terminators.lineStart(text, from, start - 1);
    }
    return start;
  }

  /** Where those of the lines in {@code [from, to)} end that lie before an offset of the file. */
  int endOfLinesBefore(long offset, int from, int to) {
    if (piece.offsetOf(to) <= offset) {
      return to;
    }
    return terminators.lineStart(
        text, from, from + (int) Math.max(0, offset - piece.offsetOf(from)));
  }
}

package dev.trawl.internal.input;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a batch that comes from one input. Every input has at least one slice. */
public final class Slice {
  final InputProgress source;
  List<Piece> pieces = List.of();
  boolean last;
  int lines;
  long firstNul = -1;
  @Nullable TrawlException failure;

  Slice(InputProgress source) {
    this.source = source;
  }

  public InputProgress source() {
    return source;
  }

  /** All of the slice in one piece, or after compaction only the parts where matches may be. */
  public List<Piece> pieces() {
    return pieces;
  }

  public boolean isLast() {
    return last;
  }

  /** How many lines it had before compaction, if lines are counted. */
  public int lines() {
    return lines;
  }

  /** The offset in the input of its first NUL, if that was asked for, or -1. */
  public long firstNul() {
    return firstNul;
  }

  /** Why the input could not be read beyond this slice, or null. Ignore its later slices. */
  public @Nullable TrawlException failure() {
    return failure;
  }

  void fail(IOException cause) {
    failure = Failures.of(source.input().name(), cause);
    source.fail();
  }

  Slice withPieces(List<Piece> kept) {
    Slice copy = new Slice(source);
    copy.pieces = kept;
    copy.last = last;
    copy.lines = lines;
    copy.firstNul = firstNul;
    copy.failure = failure;
    return copy;
  }
}

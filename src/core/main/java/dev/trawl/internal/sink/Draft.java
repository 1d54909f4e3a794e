package dev.trawl.internal.sink;

import dev.trawl.internal.base.Sizes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The output for one batch, which a scanning thread writes and which is passed on, as it is, in the
 * batch's turn. It is a series of pieces: chunks that it has filled, and long runs of the batch's
 * own text. A write for which its pool has no chunk throws {@link Full}.
 */
final class Draft extends OutputBuffer {
  /** Copying a shorter run costs less than a system call for it alone. */
  private static final int LEAST_UNCOPIED = 16 * Sizes.KIB;

  /** The JDK copies through a native buffer as large as the write, which should stay cached. */
  private static final int LARGEST_PIECE = 256 * Sizes.KIB;

  private final DraftPool pool;
  private final List<byte[]> chunks = new ArrayList<>();
  private final List<Piece> pieces = new ArrayList<>();

  /** How many bytes the pieces have. */
  private long closed;

  /** Where in the buffer the bytes start that are in no piece yet. */
  private int open;

  private @Nullable Draft second;
  private boolean discarded;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Piece(byte[] bytes, int from, int length) {}

  /** Takes some of a draft's bytes, which are valid only during the call. */
  interface Receiver<E extends Exception> {
    void write(byte[] bytes, int offset, int length) throws E;
  }

  /** The output does not fit. What was written before stays. */
  static final class Full extends RuntimeException {
    private static final long serialVersionUID = 1;

    Full() {
      super(null, null, false, false);
    }
  }

  Draft(DraftPool pool) {
    super(0);
    this.pool = pool;
  }

  /** How many bytes have been written. */
  long position() {
    return closed + (size - open);
  }

  /** Writes bytes that will stay as they are until the batch is delivered. */
  void keep(byte[] bytes, int from, int to) {
    if (to - from < LEAST_UNCOPIED) {
      write(bytes, from, to - from);
      return;
    }
    endPiece();
    for (int at = from, length; at < to; at += length) {
      length = Math.min(LARGEST_PIECE, to - at);
      add(new Piece(bytes, at, length));
    }
  }

  /** The batch's draft for a second output. */
  Draft second() {
    if (second == null) {
      second = new Draft(pool);
    }
    return second;
  }

  /** Passes on the bytes between two positions. */
  <E extends Exception> void copy(long from, long to, Receiver<E> receiver) throws E {
    endPiece();
    long start = 0;
    for (int i = 0; start < to; i++) {
      Piece piece = pieces.get(i);
      int first = (int) Sizes.clamp(from - start, 0, piece.length);
      int end = (int) Math.min(to - start, piece.length);
      if (first < end) {
        receiver.write(piece.bytes, piece.from + first, end - first);
      }
      start += piece.length;
    }
  }

  /** Says that none of the rest is to be used. */
  void discard() {
    discarded = true;
  }

  boolean isDiscarded() {
    return discarded;
  }

  /** Gives its chunks back. */
  void release() {
    pool.release(chunks);
    if (second != null) {
      second.release();
    }
  }

  @Override
  protected void drain() {
    byte[] chunk = pool.take(chunks.size());
    if (chunk == null) {
      throw new Full();
    }
    endPiece();
    buffer = chunk;
    chunks.add(buffer);
    size = 0;
    open = 0;
  }

  private void endPiece() {
    if (open < size) {
      add(new Piece(buffer, open, size - open));
      open = size;
    }
  }

  private void add(Piece piece) {
    pieces.add(piece);
    closed += piece.length;
  }
}

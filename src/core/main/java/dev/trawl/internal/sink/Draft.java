package dev.trawl.internal.sink;

import dev.trawl.internal.base.Sizes;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The output for one batch, which a scanning thread writes and which is passed on, as it is, in the
 * batch's turn. It is a series of pieces: chunks that it has filled, and long runs of the batch's
 * own text. A write beyond its limit throws {@link Full}.
 */
final class Draft extends OutputBuffer {
  private static final int LARGEST_CHUNK = 128 * Sizes.KIB;

  /** Copying a shorter run costs less than a system call for it alone. */
  private static final int LEAST_UNCOPIED = 16 * Sizes.KIB;

  /** The JDK copies through a native buffer as large as the write, which should stay cached. */
  private static final int LARGEST_PIECE = 256 * Sizes.KIB;

  private final Deque<byte[]> idleChunks;
  private final long limit;
  private final int chunkBytes;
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

  /** It takes its chunks from {@code idleChunks}, which drafts of one limit share. */
  Draft(Deque<byte[]> idleChunks, long limit) {
    super(0);
    this.idleChunks = idleChunks;
    this.limit = limit;
    this.chunkBytes = (int) Sizes.clamp(limit / 4, LONGEST_NUMBER, LARGEST_CHUNK);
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
      second = new Draft(idleChunks, limit);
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
    synchronized (idleChunks) {
      for (byte[] chunk : chunks) {
        idleChunks.push(chunk);
      }
    }
    if (second != null) {
      second.release();
    }
  }

  @Override
  protected void drain() {
    if ((long) chunks.size() * chunkBytes >= limit) {
      throw new Full();
    }
    endPiece();
    byte[] idle;
    synchronized (idleChunks) {
      idle = idleChunks.poll();
    }
    buffer = idle != null ? idle : new byte[chunkBytes];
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

package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * One of the consecutive ranges into which a file is split. A line or a match belongs to the range
 * in which it starts, and a file that cannot be read by position belongs entirely to the first
 * range.
 *
 * @param to {@link #END} in the last range, since decoding may change the file's size
 * @param wholeLines whether each end moves on to the start of a line, so that no line is divided
 */
public record ShardRange(long from, long to, boolean wholeLines) {
  public static final long END = Long.MAX_VALUE;

  /** A NUL this early makes all of a file binary, as grep judges it. */
  private static final int HEAD_BYTES = 96 * Sizes.KIB;

  private static final int PROBE_BYTES = 16 * Sizes.KIB;

  public ShardRange(long from, long to) {
    this(from, to, false);
  }

  /** This range's part of a file's decoded content. Closing it closes {@code decoded}. */
  public Content of(Content decoded) throws IOException {
    return decoded instanceof Content.Seekable file ? narrow(file) : undivided(decoded);
  }

  /**
   * Like {@link #of}, for a search that stops printing at binary data. A later range cannot know
   * that an earlier one contains a NUL, so reading one fails the run.
   */
  public Content ofText(Content decoded) throws IOException {
    if (!(decoded instanceof Content.Seekable file) || (from == 0 && to == END)) {
      return undivided(decoded);
    }
    byte[] head = new byte[(int) Math.min(file.size(), HEAD_BYTES)];
    try {
      file.storage().read(file.origin(), head, 0, head.length);
    } catch (IOException e) {
      file.close();
      throw e;
    }
    return holdsNul(head, 0, head.length)
        ? undivided(file)
        : narrow(file.observed(ShardRange::requireText));
  }

  private Content narrow(Content.Seekable file) throws IOException {
    try {
      return new Content.Seekable(
          file.storage(), file.origin(), file.size(), boundary(file, from), boundary(file, to));
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private long boundary(Content.Seekable file, long offset) throws IOException {
    if (!wholeLines || offset == 0) {
      return Math.min(offset, file.size());
    }
    byte[] block = new byte[PROBE_BYTES + Bytes.PADDING];
    for (long at = offset - 1; at < file.size(); at += PROBE_BYTES) {
      int count = (int) Math.min(PROBE_BYTES, file.size() - at);
      file.storage().read(file.origin() + at, block, 0, count);
      int newline = Terminators.NEWLINE.next(block, 0, count);
      if (newline < count) {
        return at + newline + 1;
      }
    }
    return file.size();
  }

  private Content undivided(Content decoded) throws IOException {
    if (from == 0) {
      return decoded;
    }
    decoded.close();
    return Content.of(ByteBuffer.allocate(0));
  }

  private static boolean holdsNul(byte[] bytes, int start, int end) {
    long zeros = 0;
    int at = start;
    for (; at <= end - Long.BYTES; at += Long.BYTES) {
      zeros |= Bytes.zeroBytes(Bytes.word(bytes, at));
    }
    for (; at < end; at++) {
      zeros |= bytes[at] == 0 ? 1 : 0;
    }
    return zeros != 0;
  }

  private static void requireText(byte[] bytes, int offset, int length) throws IOException {
    if (holdsNul(bytes, offset, offset + length)) {
      throw new IOException("the file turns binary part of the way in, so --shard needs -a");
    }
  }
}

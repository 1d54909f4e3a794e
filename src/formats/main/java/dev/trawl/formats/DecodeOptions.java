package dev.trawl.formats;

import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How one file is decoded.
 *
 * @param legacy the encoding of text without a mark, or null for UTF-8
 * @param transcodes whether a byte-order mark is obeyed, or is data like the bytes after it
 * @param terminator what ends a line, and so is put between the members of a zip
 * @param joinsTar whether a tar is the text of its members, as a zip is
 * @param passed a format that the reader parses itself
 */
record DecodeOptions(
    @Nullable Charset legacy,
    boolean transcodes,
    Parallelism parallelism,
    byte terminator,
    boolean joinsTar,
    @Nullable UnsupportedFormat passed,
    UndecodedListener listener) {
  /** Decompresses on the calling thread, and refuses what it cannot decode. */
  static final DecodeOptions SERIAL = of(null, false, 1);

  static DecodeOptions of(@Nullable Charset legacy, boolean transcodes, int threads) {
    // Without a budget there is room for small blocks, such as bgzip's.
    long blockBytes = 2L * Sizes.MIB * threads;
    Parallelism own = new Parallelism(threads, blockBytes);
    return new DecodeOptions(
        legacy, transcodes, own, (byte) '\n', false, null, UndecodedListener.REFUSE);
  }

  DecodeOptions with(UndecodedListener other) {
    return new DecodeOptions(legacy, transcodes, parallelism, terminator, joinsTar, passed, other);
  }

  DecodeOptions with(Parallelism other) {
    return new DecodeOptions(legacy, transcodes, other, terminator, joinsTar, passed, listener);
  }

  DecodeOptions joining(byte lineEnd, boolean tarsToo) {
    return new DecodeOptions(legacy, transcodes, parallelism, lineEnd, tarsToo, passed, listener);
  }

  DecodeOptions passing(@Nullable UnsupportedFormat format) {
    return new DecodeOptions(
        legacy, transcodes, parallelism, terminator, joinsTar, format, listener);
  }

  /** These options for a member of a zip. Messages to the listener then name the member. */
  DecodeOptions inside(byte[] member) {
    // A reader of Parquet must still be told that a member is out of its reach.
    return passing(passed == UnsupportedFormat.PARQUET ? passed : null)
        .with(
            new UndecodedListener() {
              @Override
              public void undecoded(String message) throws IOException {
                listener.undecoded(Archive.about(member, message));
              }

              @Override
              public void warn(String message) throws IOException {
                listener.warn(Archive.about(member, message));
              }
            });
  }
}

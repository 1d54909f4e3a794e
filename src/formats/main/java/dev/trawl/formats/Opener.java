package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Opens files as people save them. */
public final class Opener {
  /** Takes exactly the bytes. */
  public static final Opener RAW = new Opener(false, null, 1);

  /** Up to this size a file is decoded at once, which spares it a thread and a batch of its own. */
  private static final int SMALL_STORED = 64 * Sizes.KIB;

  private static final int SMALL_DECODED = Sizes.MIB;
  private static final int FILE_BUFFER = 256 * Sizes.KIB;

  private final boolean decodes;
  private final @Nullable Charset legacy;
  private final int threads;

  private Opener(boolean decodes, @Nullable Charset legacy, int threads) {
    this.decodes = decodes;
    this.legacy = legacy;
    this.threads = threads;
  }

  /** Decodes what a file marks, and takes an unmarked one as {@code legacy} or else as UTF-8. */
  public static Opener decoding(@Nullable Charset legacy, int threads) {
    return new Opener(true, UTF_8.equals(legacy) ? null : legacy, threads);
  }

  /**
   * The decoded bytes of {@code stored}, which it takes over. It never waits for a stream. Damage
   * is reported by the read that reaches it, after all the bytes before it.
   */
  public Content decode(Content stored) throws IOException {
    if (!decodes) {
      return stored;
    }
    if (stored instanceof Content.Streamed streamed) {
      Lookahead source = new Lookahead(streamed.stream(), FILE_BUFFER);
      return new Content.Streamed(
          new DecodedStream(source, streamed.live(), legacy, threads), streamed.live());
    }
    try {
      return decodeFile((Content.Seekable) stored);
    } catch (IOException e) {
      stored.close();
      throw e;
    }
  }

  private Content decodeFile(Content.Seekable file) throws IOException {
    byte[] first = new byte[(int) Math.min(file.size(), Compression.LONGEST_MAGIC)];
    file.storage().read(file.origin(), first, 0, first.length);
    Lookahead head = new Lookahead(first);
    if (Compression.at(head) == null) {
      ByteOrderMark mark = ByteOrderMark.at(head);
      if (mark == ByteOrderMark.UTF_8) {
        return after(mark.length(), file);
      }
      if (mark == null && legacy == null) {
        return file;
      }
    }
    Lookahead source = new Lookahead(file.stream(), (int) Math.min(file.size() + 1, FILE_BUFFER));
    if (file.size() > SMALL_STORED) {
      return new Content.Streamed(new DecodedStream(source, false, legacy, threads), false);
    }
    Lookahead decoded =
        new Lookahead(new DecodedStream(source, false, legacy, 1), 4 * (int) file.size() + 1);
    if (decoded.has(SMALL_DECODED + 1) || decoded.hasFailed()) {
      return new Content.Streamed(decoded, false);
    }
    decoded.close();
    return Content.of(ByteBuffer.wrap(decoded.array(), 0, decoded.buffered()));
  }

  private static Content after(int skipped, Content.Seekable file) {
    return new Content.Seekable(
        file.storage(),
        file.origin() + skipped,
        file.size() - skipped,
        Math.max(0, file.from() - skipped),
        Math.max(0, file.to() - skipped));
  }
}

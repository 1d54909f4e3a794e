package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.JoinedFilterStream;
import dev.trawl.internal.input.JoinedText;
import dev.trawl.internal.text.ByteOrderMark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Detects a file's compression and encoding, and decodes it to UTF-8. */
public final class Opener {
  /** Passes the stored bytes through without decoding. */
  public static final Opener RAW = new Opener(false, DecodeOptions.SERIAL);

  public static final String PARQUET_STREAM =
      "Parquet is read by position, so not from a pipe, a compression or an archive; save it as a file of its own";

  /** A file up to this size is decoded at once, so it needs no batch of its own. */
  static final int SMALL_STORED = 8 * Sizes.KIB;

  private static final int SMALL_DECODED = Sizes.MIB;
  private static final int FILE_BUFFER = 256 * Sizes.KIB;

  private final boolean decodes;
  final DecodeOptions defaults;

  private Opener(boolean decodes, DecodeOptions defaults) {
    this.decodes = decodes;
    this.defaults = defaults;
  }

  /** Decodes by magic bytes and byte order mark. Other text is {@code legacy}, or else UTF-8. */
  public static Opener decoding(@Nullable Charset legacy, int threads) {
    Charset other = UTF_8.equals(legacy) ? null : legacy;
    return new Opener(true, DecodeOptions.of(other, true, threads));
  }

  /** Decompresses, and leaves the resulting bytes as they are, whatever mark they start with. */
  public static Opener decompressing(int threads) {
    return new Opener(true, DecodeOptions.of(null, false, threads));
  }

  /** A copy that uses up to this much memory to decode the blocks of a file in parallel. */
  public Opener within(long blockBytes) {
    Parallelism shared = new Parallelism(defaults.parallelism().threads(), blockBytes);
    return new Opener(decodes, defaults.with(shared));
  }

  /** A copy that puts {@code terminator}, the line end, between the members of a zip. */
  public Opener joiningWith(byte terminator) {
    return new Opener(decodes, defaults.joining(terminator, defaults.joinsTar()));
  }

  /** A copy that reads a tar as the text of its members, because a header would spoil a line. */
  public Opener forLists() {
    return new Opener(decodes, defaults.joining(defaults.terminator(), true));
  }

  /** A copy that takes BAM, and only decompresses it. */
  public Opener passingBam() {
    return new Opener(decodes, defaults.passing(UnsupportedFormat.BAM));
  }

  /** A copy for a reader of records, to which it passes a Parquet file as it is. */
  public Opener forRecords() {
    return new Opener(decodes, defaults.passing(UnsupportedFormat.PARQUET));
  }

  public boolean readsRecords() {
    return defaults.passed() == UnsupportedFormat.PARQUET;
  }

  /** Whether a file starts as Parquet does. It may be encrypted or cut short. */
  public static boolean isParquet(Content.Seekable file) throws IOException {
    return startsAs(UnsupportedFormat.PARQUET, headOf(file));
  }

  private static boolean startsAs(UnsupportedFormat format, Lookahead head) {
    return UnsupportedFormat.at(head) == format && !TarHeader.startsAt(head);
  }

  public boolean isRaw() {
    return !decodes;
  }

  /** The members of {@code stored}, which it takes over; {@code listener} gets a member's path. */
  public Unpacker unpack(Content stored, Function<byte[], UndecodedListener> listener) {
    return new Unpacker(this, stored, listener);
  }

  /**
   * The decoded bytes of {@code stored}, which the result owns. This call never blocks on a stream.
   * Damage is reported by the read that reaches it, after all the bytes before it. A recognised but
   * unsupported format is an error.
   */
  public Content decode(Content stored) throws IOException {
    return decode(stored, UndecodedListener.REFUSE);
  }

  /** Likewise, but an unsupported format is reported to the listener and passed through. */
  public Content decode(Content stored, UndecodedListener listener) throws IOException {
    if (!decodes) {
      return stored;
    }
    DecodeOptions options = defaults.with(listener);
    if (stored instanceof Content.Streamed streamed) {
      Lookahead source = new Lookahead(streamed.stream(), FILE_BUFFER);
      return new Content.Streamed(
          new DecodedStream(source, 0, streamed.live(), options), streamed.live());
    }
    try {
      return decodeFile((Content.Seekable) stored, options);
    } catch (IOException e) {
      stored.close();
      throw e;
    }
  }

  /** The same for a file with a name. Formats without magic bytes are recognised by that name. */
  public Content decode(String name, Content stored, UndecodedListener listener)
      throws IOException {
    if (decodes && stored instanceof Content.Seekable file) {
      try {
        UnsupportedFormat format = UnsupportedFormat.named(name, file);
        if (format != null) {
          listener.undecoded(format.message());
        }
      } catch (IOException e) {
        stored.close();
        throw e;
      }
    }
    return decode(stored, listener);
  }

  /** Whether a file is an archive, or a compression that may hold one. */
  static boolean mayBeArchive(Content.Seekable file) throws IOException {
    Lookahead head = headOf(file);
    return isPacked(head) || TarHeader.startsAt(head);
  }

  private static boolean isPacked(Lookahead head) {
    return head.compression() != null || ZipArchive.startsAt(head);
  }

  /** A tar header is longer than any magic. */
  static Lookahead headOf(Content.Seekable file) throws IOException {
    byte[] first = new byte[(int) Math.min(file.size(), TarHeader.BYTES)];
    file.storage().read(file.origin(), first, 0, first.length);
    return new Lookahead(first);
  }

  private Content decodeFile(Content.Seekable file, DecodeOptions options) throws IOException {
    Lookahead head = headOf(file);
    if (options.passed() != null && startsAs(options.passed(), head)) {
      return file;
    }
    if (!isPacked(head) && !(options.joinsTar() && TarHeader.startsAt(head))) {
      ByteOrderMark mark = options.transcodes() ? ByteOrderMark.at(head) : null;
      if (mark == ByteOrderMark.UTF_8) {
        return after(mark.length(), file);
      }
      if (mark == null && options.legacy() == null) {
        UnsupportedFormat format = UnsupportedFormat.at(head);
        if (head.has(TarHeader.BYTES) && TarHeader.isAt(head.array(), 0)) {
          RawTarInspector.inspect(file, options.listener());
        } else if (format != null) {
          options.listener().undecoded(format.message());
        } else {
          new ZipEnd(options.listener()).inspect(file);
        }
        return file;
      }
    }
    int buffer = (int) Math.min(file.size() + 1, FILE_BUFFER);
    Content.EncodedFile encoded = new Content.EncodedFile(file.size(), DecoderMemory.of(head));
    if (file.size() > SMALL_STORED) {
      Lookahead source = Lookahead.of(file, buffer);
      return new Content.Streamed(new DecodedStream(source, 0, false, options), false, encoded);
    }

    Lookahead source = new Lookahead(file.stream(), buffer);
    DecodedStream text = new DecodedStream(source, 0, false, options.with(Parallelism.NONE));
    Lookahead decoded = new Lookahead(text, 4 * (int) file.size() + 1);
    if (decoded.has(SMALL_DECODED + 1)
        || decoded.hasFailed()
        || text.memberAfter(0) != JoinedText.NO_MEMBER) {
      return new Content.Streamed(new JoinedFilterStream(decoded, text), false, encoded);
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

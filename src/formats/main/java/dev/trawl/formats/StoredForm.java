package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.ByteOrderMark;
import dev.trawl.internal.warning.WarcText;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.io.output.WriterOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * How a file stores its text, so that other text can be stored in the same way.
 *
 * @param layers the compressions, outermost first
 * @param marked whether the text starts with a byte-order mark
 * @param rows for a file that is no text, makes the stream that takes its records instead
 * @param isWarc whether it is WARC or WET, of which only whole records make a valid file
 */
public record StoredForm(
    List<CompressedOutput> layers,
    Charset encoding,
    boolean marked,
    @Nullable UnaryOperator<OutputStream> rows,
    boolean isWarc) {
  public static final StoredForm PLAIN = new StoredForm(List.of(), UTF_8, false);

  private static final int HEAD_BUFFER = 4 * Sizes.KIB;
  private static final int PLAIN_BUFFER = 64 * Sizes.KIB;

  public StoredForm(List<CompressedOutput> layers, Charset encoding, boolean marked) {
    this(layers, encoding, marked, null, false);
  }

  public static StoredForm of(UnaryOperator<OutputStream> rows) {
    return new StoredForm(List.of(), UTF_8, false, rows, false);
  }

  /**
   * Reads the start of {@code stored} as {@code opener} would, and closes it.
   *
   * @throws IOException also if no file of this form can be written, as with an archive
   */
  public static StoredForm of(InputStream stored, Opener opener) throws IOException {
    Lookahead head = new Lookahead(stored, HEAD_BUFFER);
    try {
      if (opener.isRaw()) {
        return PLAIN;
      }
      List<CompressedOutput> layers = new ArrayList<>();
      DecodeOptions options = DecodeOptions.SERIAL.with(leftToTheSearch -> {});
      for (Compression format; (format = compressionAt(head)) != null; ) {
        NestedDecompressor.requireRoom(layers.size());
        layers.add(writerOf(format, head));
        head =
            new Lookahead(
                new Decompressor(head, format, layers.size() - 1, false, options), HEAD_BUFFER);
      }
      return ofText(head, List.copyOf(layers), opener);
    } finally {
      Failures.closeQuietly(head);
    }
  }

  /**
   * A buffered stream that takes UTF-8 and stores it in this form. It is complete once it is
   * closed, and closes {@code out}. A character that the encoding lacks fails the write with a
   * {@link java.nio.charset.CharacterCodingException}.
   */
  public OutputStream open(OutputStream out, int threads) throws IOException {
    if (rows != null) {
      return rows.apply(out);
    }
    OutputStream stream = layers.isEmpty() ? new BufferedOutputStream(out, PLAIN_BUFFER) : out;
    for (int i = 0; i < layers.size(); i++) {
      boolean byRecords =
          isWarc && i == layers.size() - 1 && layers.get(i) == CompressedOutput.GZIP;
      stream =
          byRecords ? new WarcGzipOutput(stream, threads) : layers.get(i).open(stream, threads);
    }
    if (marked) {
      stream.write("\ufeff".getBytes(encoding));
    }
    return encoding.equals(UTF_8) ? stream : encoding(stream, encoding);
  }

  /** A character that the encoding lacks fails the write that completes it. */
  @SuppressWarnings("deprecation") // Spark's own Commons IO may be older than the builder.
  private static OutputStream encoding(OutputStream out, Charset encoding) {
    Writer text = new OutputStreamWriter(out, encoding.newEncoder());
    return new WriterOutputStream(text, UTF_8.newDecoder(), PLAIN_BUFFER, true) {
      @Override
      public void close() throws IOException {
        // After a failed write, the library would leave the compressor's threads running.
        try (out) {
          super.close();
        }
      }
    };
  }

  /** Both zstd and lz4 may open with skippable frames, so what follows them decides. */
  private static @Nullable Compression compressionAt(Lookahead head) throws IOException {
    try {
      boolean skipped = SkippableFrame.skip(head);
      Compression format = head.compression();
      return format == null && skipped ? Compression.ZSTD : format;
    } catch (EOFException e) {
      head.end();
      throw new IOException("the zstd data is cut short", e);
    }
  }

  private static CompressedOutput writerOf(Compression format, Lookahead head) {
    boolean isBgzip = format == Compression.GZIP && Bgzf.wholeBlockAt(head) > 0;
    return isBgzip ? CompressedOutput.BGZIP : CompressedOutput.valueOf(format.name());
  }

  private static StoredForm ofText(Lookahead head, List<CompressedOutput> layers, Opener opener)
      throws IOException {
    if (ZipArchive.startsAt(head) || TarHeader.startsAt(head)) {
      throw new IOException("a filtered copy of an archive cannot be written; unpack it first");
    }
    UnsupportedFormat unsupported = UnsupportedFormat.at(head);
    if (unsupported == UnsupportedFormat.PARQUET && opener.readsRecords()) {
      throw new IOException(Opener.PARQUET_STREAM);
    }
    if (unsupported == UnsupportedFormat.BAM && unsupported == opener.defaults.passed()) {
      return new StoredForm(layers, UTF_8, false);
    }
    if (unsupported != null) {
      throw new IOException(unsupported.message());
    }
    ByteOrderMark mark = opener.defaults.transcodes() ? ByteOrderMark.at(head) : null;
    boolean isWarc =
        head.has(WarcText.VERSION_BYTES)
            && WarcText.startsAt(head.array(), head.position(), head.position() + head.buffered());
    // A read that failed has looked like the end, and may have hidden any of these.
    head.end();
    if (mark != null) {
      return new StoredForm(layers, mark.charset(), true);
    }
    Charset legacy = opener.defaults.legacy();
    if (legacy != null && !legacy.canEncode()) {
      throw new IOException("text cannot be written in " + legacy + "; convert it with iconv");
    }
    // Java reads unmarked UTF-16 as big-endian, but would write it with a mark.
    return new StoredForm(
        layers,
        legacy == null ? UTF_8 : legacy.equals(UTF_16) ? UTF_16BE : legacy,
        false,
        null,
        isWarc);
  }
}

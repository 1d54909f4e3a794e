package dev.trawl.formats;

import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.JoinedText;
import dev.trawl.internal.text.ByteOrderMark;
import dev.trawl.internal.text.Transcoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Picks its decoders in the first read, so that opening a silent pipe does not wait. */
final class DecodedStream extends BulkStream implements JoinedText {

  private static final int MEMBER_BUFFER = 4 * Sizes.KIB;

  private final NestedDecompressor layers;
  private final boolean live;
  private final DecodeOptions options;
  private volatile @Nullable InputStream decoded;

  DecodedStream(Lookahead source, int depth, boolean live, DecodeOptions options) {
    this.layers = new NestedDecompressor(source, depth, live, options);
    this.live = live;
    this.options = options;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    InputStream text = decoded;
    if (text == null) {
      text = sniff();
      decoded = text;
    }
    return text.read(into, offset, length);
  }

  @Override
  public long memberAfter(long offset) {
    return decoded instanceof JoinedText joined ? joined.memberAfter(offset) : NO_MEMBER;
  }

  @Override
  public void close() throws IOException {
    (decoded != null ? decoded : layers).close();
  }

  private InputStream sniff() throws IOException {
    Lookahead text = layers.unwrap();
    if (ZipArchive.startsAt(text) || (options.joinsTar() && TarHeader.startsAt(text))) {
      return join(text, layers.depth());
    }
    UnsupportedFormat format = UnsupportedFormat.at(text);
    if (format == UnsupportedFormat.BAM && format == options.passed()) {
      return text;
    }
    if (format != null && !TarHeader.startsAt(text)) {
      if (format == UnsupportedFormat.PARQUET && format == options.passed()) {
        throw new Decoder.FormatException(Opener.PARQUET_STREAM);
      }
      options.listener().undecoded(format.message());
    }
    ByteOrderMark mark = options.transcodes() ? ByteOrderMark.at(text) : null;
    if (mark == null) {
      Charset legacy = options.legacy();
      Content.Streamed watched =
          new Content.Streamed(text, live)
              .observed(new RawTarInspector(legacy == null, options.listener()));
      if (format == null) {
        watched = watched.observed(new ZipEnd(options.listener()));
      }
      return legacy == null ? watched.stream() : Transcoder.toUtf8(watched.stream(), legacy);
    }
    text.consume(mark.length());
    return Transcoder.toUtf8(text, mark.charset());
  }

  private InputStream join(Lookahead archive, int depth) throws IOException {
    return new JoinedMembers(
        Archive.open(archive, depth, options.listener()),
        (name, stored) -> {
          Lookahead member = new Lookahead(stored, MEMBER_BUFFER);
          return MacMetadata.startsAt(member)
              ? InputStream.nullInputStream()
              : new DecodedStream(member, depth + 1, live, options.inside(name));
        },
        options.terminator());
  }
}

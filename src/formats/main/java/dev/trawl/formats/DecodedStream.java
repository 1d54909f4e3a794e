package dev.trawl.formats;

import dev.trawl.internal.base.BulkStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Picks its decoders in the first read, so that opening a silent pipe does not wait. */
final class DecodedStream extends BulkStream {
  /** Only the mark passes through this buffer; larger reads go round it. */
  private static final int MARK_BUFFER = 256;

  private final Lookahead source;
  private final boolean live;
  private final @Nullable Charset legacy;
  private final int threads;
  private @Nullable InputStream decoded;

  DecodedStream(Lookahead source, boolean live, @Nullable Charset legacy, int threads) {
    this.source = source;
    this.live = live;
    this.legacy = legacy;
    this.threads = threads;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (decoded == null) {
      decoded = sniff();
    }
    return decoded.read(into, offset, length);
  }

  @Override
  public void close() throws IOException {
    (decoded != null ? decoded : source).close();
  }

  private InputStream sniff() {
    Compression format = Compression.at(source);
    Lookahead text =
        format == null
            ? source
            : new Lookahead(new Decompressor(source, format, live, threads), MARK_BUFFER);
    ByteOrderMark mark = ByteOrderMark.at(text);
    if (mark == null) {
      return legacy == null ? text : new Transcoder(text, legacy);
    }
    text.consume(mark.length());
    return mark == ByteOrderMark.UTF_8 ? text : new Transcoder(text, mark.charset());
  }
}

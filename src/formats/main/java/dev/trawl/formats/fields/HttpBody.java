package dev.trawl.formats.fields;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.trawl.formats.Brotli;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.text.Terminators;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UnsupportedEncodingException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** The body of an HTTP message, with the chunking and the compressions that its headers name. */
final class HttpBody {
  private static final int MOST_CODINGS = 4;
  private static final int STEP = 16 * Sizes.KIB;
  private static final int SAMPLE = Sizes.KIB;
  private static final int MOST_HEX_DIGITS = 15;

  /** What servers send for a body that is as it was. */
  private static final Set<String> NO_CODINGS = Set.of("", "identity", "none", "utf-8");

  /** In the order in which they were applied. */
  private final List<String> codings = new ArrayList<>();

  private final boolean chunked;
  private byte[] text;
  private int from;
  private int to;

  HttpBody(HeaderLines headers, byte[] text, int end) {
    this.text = text;
    this.from = headers.end();
    this.to = end;
    String all = headers.values("Content-Encoding") + "," + headers.values("Transfer-Encoding");
    for (String coding : all.split(",", -1)) {
      if (!NO_CODINGS.contains(coding.strip())) {
        codings.add(coding.strip());
      }
    }
    // Some crawlers store the decoded body, and keep the headers.
    chunked = codings.removeIf("chunked"::equals) && chunkSize(from) >= 0;
  }

  boolean isEncoded() {
    return chunked || (!codings.isEmpty() && !isDecodedAlready());
  }

  /**
   * Adds the decoded body to a table as a value. Call it once.
   *
   * @param truncated whether the crawler says that it has stored only the start
   * @throws IOException with a message that continues "the body …"
   */
  void decode(RecordTable into, int longest, boolean truncated) throws IOException {
    if (chunked) {
      joinChunks(truncated);
    }
    if (codings.isEmpty() || isDecodedAlready()) {
      into.addValue(text, from, to);
      return;
    }
    if (codings.size() > MOST_CODINGS) {
      throw new IOException("has more than " + MOST_CODINGS + " encodings");
    }
    String names = FieldNames.listed(codings);
    int length = 0;
    try (InputStream in = open()) {
      for (int count = 0; count >= 0 && length <= longest; ) {
        length += count;
        into.reserve(length + STEP + 1);
        count = in.read(into.bytes(), into.size() + length, STEP);
      }
    } catch (UnsupportedEncodingException e) {
      throw new IOException(
          "has the encoding "
              + FieldNames.shown(String.valueOf(e.getMessage()))
              + ", which cannot be undone",
          e);
    } catch (IOException | RuntimeException e) {
      // The libraries throw unchecked exceptions for some damage, and not all tell it from a cut.
      if (!truncated || length == 0) {
        throw new IOException("is cut short, or damaged in its encoding " + names, e);
      }
    } catch (LinkageError e) {
      throw new IOException("needs the library for " + names + ", which cannot be loaded", e);
    }
    if (length > longest) {
      throw new IOException(
          "decodes to more than " + Sizes.describe(longest) + ", a sixteenth of the memory budget");
    }
    into.endValue(into.size() + length);
  }

  /** Whether it is empty, or text where the only coding would have put its magic bytes. */
  private boolean isDecodedAlready() {
    boolean hasMagic =
        codings.size() == 1 && Set.of("gzip", "x-gzip", "zstd").contains(codings.get(0));
    for (int at = from; at < to && at - from < SAMPLE; at++) {
      if (!hasMagic || (text[at] >= 0 && text[at] < ' ' && "\t\n\f\r".indexOf(text[at]) < 0)) {
        return false;
      }
    }
    return true;
  }

  private InputStream open() throws IOException {
    InputStream in = new ByteArrayInputStream(text, from, to - from);
    try {
      for (int i = codings.size() - 1; i >= 0; i--) {
        in =
            switch (codings.get(i)) {
              case "gzip", "x-gzip" -> new GZIPInputStream(in, STEP);
              case "deflate" -> inflating(in);
              case "zstd" -> Zstd.open(in);
              case "br" -> Brotli.open(in);
              default -> throw new UnsupportedEncodingException(codings.get(i));
            };
      }
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Servers send it with zlib's header, as the standard says, and without. */
  private static InputStream inflating(InputStream stream) throws IOException {
    PushbackInputStream in = new PushbackInputStream(stream, 2);
    byte[] start = in.readNBytes(2);
    in.unread(start);
    boolean hasHeader =
        start.length == 2
            && (start[0] & 0x0f) == 8
            && ((start[0] & 0xff) << 8 | (start[1] & 0xff)) % 31 == 0;
    return new InflaterInputStream(in, new Inflater(!hasHeader), STEP) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        if (inf.needsDictionary()) {
          throw new IOException("the data needs a dictionary");
        }
        return count;
      }

      @Override
      public void close() throws IOException {
        inf.end();
        super.close();
      }
    };
  }

  private void joinChunks(boolean truncated) throws IOException {
    byte[] joined = new byte[to - from + Bytes.PADDING];
    int length = 0;
    int at = from;
    long size;
    while ((size = chunkSize(at)) > 0) {
      int start = Terminators.NEWLINE.next(text, at, to) + 1;
      int stored = (int) Math.min(size, to - start);
      System.arraycopy(text, start, joined, length, stored);
      length += stored;
      at = start + stored;
      at += at < to && text[at] == '\r' ? 1 : 0;
      at += at < to && text[at] == '\n' ? 1 : 0;
    }
    boolean endsAtCut = truncated && Terminators.NEWLINE.next(text, at, to) == to;
    if (size < 0 && !endsAtCut) {
      throw new IOException("is cut short, or damaged in its chunks");
    }
    text = joined;
    from = 0;
    to = length;
  }

  /** The number that the line here gives, or -1 if it starts no chunk. */
  private long chunkSize(int start) {
    long size = 0;
    int at = start;
    for (; at < to && at - start < MOST_HEX_DIGITS && HexFormat.isHexDigit(text[at]); at++) {
      size = 16 * size + HexFormat.fromHexDigit(text[at]);
    }
    int digits = at - start;
    while (at < to && text[at] == ' ') {
      at++;
    }
    boolean isLine =
        digits > 0 && Terminators.NEWLINE.next(text, at, to) < to && ";\r\n".indexOf(text[at]) >= 0;
    return isLine ? size : -1;
  }

  /** This is a class of its own, so that only a run that needs the library loads it. */
  private static final class Zstd {
    static InputStream open(InputStream in) throws IOException {
      return new ZstdInputStreamNoFinalizer(in, RecyclingBufferPool.INSTANCE);
    }
  }
}

package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;

/**
 * Turns UTF-8 into another encoding. A character that the encoding lacks fails the write that
 * completes it, and is never replaced.
 */
final class EncodedOutput extends OutputStream {
  private static final int CAPACITY = 8 * Sizes.KIB;

  private final OutputStream out;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final CharsetEncoder encoder;
  private final ByteBuffer utf8 = ByteBuffer.allocate(CAPACITY);

  /** Holds all that {@link #utf8} can decode to, after what the encoder may have left. */
  private final CharBuffer chars = CharBuffer.allocate(2 * CAPACITY);

  private final ByteBuffer encoded = ByteBuffer.allocate(CAPACITY);
  private boolean closed;

  EncodedOutput(OutputStream out, Charset encoding) {
    this.out = out;
    this.encoder = encoding.newEncoder();
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, utf8.remaining());
      utf8.put(bytes, offset + done, count);
      done += count;
      convert(false);
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (out) {
      convert(true);
      drain();
      // An encoding with shift states returns to its first one.
      check(encoder.flush(encoded));
      drain();
    }
  }

  private void convert(boolean last) throws IOException {
    CoderResult decoding = decoder.decode(utf8.flip(), chars, last);
    utf8.compact();
    check(decoding);
    chars.flip();
    CoderResult encoding = encoder.encode(chars, encoded, last);
    while (encoding.isOverflow()) {
      drain();
      encoding = encoder.encode(chars, encoded, last);
    }
    chars.compact();
    check(encoding);
  }

  private static void check(CoderResult result) throws IOException {
    if (result.isError()) {
      result.throwException();
    }
  }

  private void drain() throws IOException {
    out.write(encoded.array(), 0, encoded.position());
    encoded.clear();
  }
}

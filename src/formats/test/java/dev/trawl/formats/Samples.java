package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.input.Content;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;

/** Files made on the spot, and what decoding them gives. */
final class Samples {
  static final Opener OPENER = Opener.decoding(null, 3);
  static final List<String> ENDINGS = List.of(".gz", ".bgz", ".zst", ".xz", ".bz2");

  private Samples() {}

  /** All the bytes that came, and the message of the failure that ended them, if any. */
  @SuppressWarnings("ArrayRecordComponent")
  record Outcome(byte[] bytes, String failure) {
    String text() {
      assertThat(failure).isNull();
      return new String(bytes, UTF_8);
    }
  }

  static byte[] lines(int bytes, long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder();
    while (text.length() < bytes) {
      text.append("line ").append(random.nextInt()).append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  /** Here ".gz" is one plain member, as gzip itself writes. */
  static byte[] compress(String ending, byte[] plain) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (OutputStream out =
        ending.equals(".gz")
            ? new GZIPOutputStream(stored)
            : CompressedOutput.byEnding("file" + ending, stored, 3)) {
      out.write(plain);
    }
    return stored.toByteArray();
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      all.writeBytes(part);
    }
    return all.toByteArray();
  }

  static Content file(byte[] stored) {
    return Content.of(ByteBuffer.wrap(stored));
  }

  /** A pipe that yields at most {@code step} bytes at a time. */
  static Content pipe(byte[] stored, int step) {
    InputStream all = new ByteArrayInputStream(stored);
    return new Content.Streamed(
        new BulkStream() {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return all.read(into, offset, Math.min(length, step));
          }
        },
        true);
  }

  static Outcome decode(Opener opener, Content stored) {
    return decode(opener, stored, Integer.MAX_VALUE);
  }

  static Outcome decode(Opener opener, Content stored, int most) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (InputStream stream = opener.decode(stored).stream()) {
      byte[] buffer = new byte[40_000];
      for (int count = 0; count >= 0 && bytes.size() < most; count = stream.read(buffer)) {
        bytes.write(buffer, 0, count);
      }
      return new Outcome(bytes.toByteArray(), null);
    } catch (IOException e) {
      return new Outcome(bytes.toByteArray(), requireNonNull(e.getMessage()));
    }
  }
}

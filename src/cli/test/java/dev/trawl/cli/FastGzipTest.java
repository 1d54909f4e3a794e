package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.trawl.formats.Opener;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.kernel.FastInflater;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.loader.IsalLibrary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.DataFormatException;
import java.util.zip.GZIPOutputStream;
import java.util.zip.Inflater;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Files and pipes are inflated by ISA-L, and a file's faults are reported as zlib does. */
class FastGzipTest {
  private static final Opener OPENER = Opener.decoding(null, 1);
  private static final int TRIES = Integer.getInteger("trawl.tries", 90);

  @SuppressWarnings("ArrayRecordComponent")
  private record Outcome(byte[] bytes, String failure) {}

  @BeforeAll
  static void needsTheKernelsOnX86() {
    assumeTrue(Kernels.areInUse() && System.getProperty("os.arch").equals("amd64"));
    assertThat(FastInflater.create()).isNotNull();
  }

  @Test
  void theJarHoldsALibraryForMachinesWithoutOne() {
    List<String> offered = new ArrayList<>();
    assertThat(IsalLibrary.loadPacked(offered::add)).isTrue();
    assertThat(Path.of(offered.get(0))).content(ISO_8859_1).contains("isal_inflate_init");
  }

  @Test
  void readsSoundMembersOnceAndToTheByte() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < TRIES / 10; i++) {
      ByteArrayOutputStream plain = new ByteArrayOutputStream();
      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      while (stored.size() < 600_000) {
        byte[] text = text(random.nextInt(i % 3 == 0 ? 900_000 : 3_000), random);
        plain.writeBytes(text);
        stored.writeBytes(gzip(text, random));
      }
      AtomicLong read = new AtomicLong();
      Content file =
          file(stored.toByteArray()).observed((bytes, offset, length) -> read.addAndGet(length));
      Outcome outcome = decode(file, random);
      assertThat(outcome.failure()).isNull();
      assertThat(Arrays.mismatch(outcome.bytes(), plain.toByteArray())).isEqualTo(-1);
      // More would mean that zlib had to read a member again.
      assertThat(read.get()).isLessThan(stored.size() + 1024L);

      outcome = decode(pipe(stored.toByteArray(), random), random);
      assertThat(outcome.failure()).isNull();
      assertThat(Arrays.mismatch(outcome.bytes(), plain.toByteArray())).isEqualTo(-1);
    }
  }

  @Test
  void aCutFileGivesZlibsBytesAndError() throws IOException {
    Random random = new Random(2);
    for (int i = 0; i < TRIES; i++) {
      byte[] whole = gzip(text(150_000, random), random);
      int cut = 1 + random.nextInt(i % 2 == 0 ? 12 : whole.length / 2);
      byte[] stored = Arrays.copyOf(whole, whole.length - cut);
      Outcome outcome = decode(file(stored), random);
      assertThat(outcome.failure()).isEqualTo("the gzip data is cut short");
      assertThat(Arrays.mismatch(outcome.bytes(), byZlib(stored))).isEqualTo(-1);

      Outcome piped = decode(pipe(stored, random), random);
      assertThat(piped.failure()).isEqualTo(outcome.failure());
      // ISA-L may withhold the last few symbols.
      assertThat(piped.bytes().length).isGreaterThan(outcome.bytes().length - 300);
      assertThat(Arrays.mismatch(outcome.bytes(), piped.bytes())).isIn(-1, piped.bytes().length);
    }
  }

  @Test
  void damageIsReportedAndInAFileAfterAllOfZlibsBytes() throws IOException {
    Random random = new Random(3);
    for (int i = 0; i < TRIES; i++) {
      byte[] plain = text(150_000, random);
      byte[] stored = gzip(plain, random);
      int at =
          switch (i % 3) {
            case 0 -> 10 + random.nextInt(60);
            case 1 -> stored.length - 1 - random.nextInt(12);
            default -> 10 + random.nextInt(stored.length - 10);
          };
      stored[at] ^= (byte) (1 << random.nextInt(8));
      byte[] expected = byZlib(stored);
      Outcome outcome = decode(file(stored), random);
      assertThat(Arrays.mismatch(outcome.bytes(), expected))
          .as("try " + i)
          .isIn(-1, expected.length);
      for (Outcome each : List.of(outcome, decode(pipe(stored, random), random))) {
        assertThat(each.failure() != null || Arrays.equals(each.bytes(), plain)).isTrue();
      }
    }
  }

  @Test
  void aDamagedPipeGivesNearlyAllThatPrecedesTheFault() throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(stored, true)) {
      gzip.write(text(200_000, new Random(4)));
      gzip.flush();
      // The header of a block of the reserved type.
      stored.write(7);
    }
    assertPipeEndsNearTheDamage(stored.toByteArray());
  }

  /** ISA-L counts the bytes of such a copy, but does not write them. */
  @Test
  void aCopyFromBeforeAPipesStartGivesNoBytes() throws IOException {
    byte[] missing = "not in the stream ".repeat(20).getBytes(US_ASCII);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip =
        new GZIPOutputStream(stored) {
          {
            def.setDictionary(missing);
          }
        }) {
      gzip.write(text(100, new Random(4)));
      gzip.write(missing);
      gzip.write(text(5000, new Random(5)));
    }
    assertPipeEndsNearTheDamage(stored.toByteArray());
  }

  private static void assertPipeEndsNearTheDamage(byte[] stored) {
    Content pipe = new Content.Streamed(new ByteArrayInputStream(stored), true);
    ByteArrayOutputStream piped = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 20];
    assertThatThrownBy(
            () -> {
              try (InputStream stream = OPENER.decode(pipe).stream()) {
                for (int count = 0; count >= 0; count = stream.read(buffer)) {
                  piped.write(buffer, 0, count);
                }
              }
            })
        .hasMessage("the gzip data is damaged");
    byte[] expected = byZlib(stored);
    assertThat(piped.size()).isBetween(expected.length - 300, expected.length);
    assertThat(piped.toByteArray()).isEqualTo(Arrays.copyOf(expected, piped.size()));
  }

  /** What zlib gives before it meets any fault. */
  private static byte[] byZlib(byte[] member) {
    Inflater zlib = new Inflater(true);
    zlib.setInput(member, 10, member.length - 10);
    byte[] plain = new byte[1 << 20];
    try {
      zlib.inflate(plain);
    } catch (DataFormatException e) {
      // The bytes before the fault have been counted.
    }
    return Arrays.copyOf(plain, zlib.getTotalOut());
  }

  private static byte[] text(int length, Random random) {
    StringBuilder text = new StringBuilder();
    int variety = 1 << (8 + random.nextInt(23));
    while (text.length() < length) {
      text.append("line ").append(random.nextInt(variety)).append('\n');
    }
    return text.toString().getBytes(US_ASCII);
  }

  /** In stored or coded blocks, some of them empty. */
  private static byte[] gzip(byte[] plain, Random random) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    int level = random.nextInt(4);
    try (OutputStream out =
        new GZIPOutputStream(stored, true) {
          {
            def.setLevel(level);
          }
        }) {
      int flushed = random.nextInt(plain.length + 1);
      out.write(plain, 0, flushed);
      out.flush();
      out.write(plain, flushed, plain.length - flushed);
    }
    return stored.toByteArray();
  }

  private static Content.Seekable file(byte[] stored) {
    return (Content.Seekable) Content.of(ByteBuffer.wrap(stored));
  }

  private static Content pipe(byte[] stored, Random random) {
    int most = 1 << random.nextInt(17);
    return new Content.Streamed(
        new ByteArrayInputStream(stored) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(into, offset, Math.min(length, 1 + random.nextInt(most)));
          }
        },
        true);
  }

  private static Outcome decode(Content stored, Random random) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << (10 + random.nextInt(11))];
    try (InputStream stream = OPENER.decode(stored).stream()) {
      for (int count = 0; count >= 0; ) {
        bytes.write(buffer, 0, count);
        count = stream.read(buffer, 0, 1 + random.nextInt(buffer.length));
      }
      return new Outcome(bytes.toByteArray(), null);
    } catch (IOException e) {
      return new Outcome(bytes.toByteArray(), e.getMessage());
    }
  }
}

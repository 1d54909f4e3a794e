package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.trawl.formats.Opener;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.kernel.FastXz;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.Lz4Codec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the formats' own tools write gives the same bytes and errors on any number of threads. */
class ParallelDecodingTest {
  private static final Opener SERIAL = Opener.decoding(null, 1);
  private static final Opener PARALLEL = Opener.decoding(null, 3).within(Sizes.GIB);
  private static final String XZ_BLOCKS = "xz -0 -T2 --block-size=200000";
  private static final int TRIES = Integer.getInteger("trawl.tries", 8);
  private static final byte[] TEXT = text(1_300_000);

  @TempDir static Path folder;

  @SuppressWarnings("ArrayRecordComponent")
  private record Outcome(byte[] bytes, String failure, boolean startedThreads) {}

  @BeforeAll
  static void writeText() throws IOException {
    Files.write(folder.resolve("text"), TEXT);
  }

  @Test
  void linksTheLibraries() {
    assumeTrue(Kernels.areInUse());
    assertThat(Lz4Codec.linked()).isNotNull();
    try (FastXz xz = FastXz.create(Sizes.MIB)) {
      assertThat(xz).isNotNull();
    }
  }

  @ParameterizedTest
  @CsvSource({
    XZ_BLOCKS + ", true",
    XZ_BLOCKS + " --check=sha256 --x86 --lzma2=preset=0, true",
    "split -b 300000 --filter='xz -0 -T1', true",
    "split -b 300000 --filter='bzip2 -1', true",
    "lz4 -q -B4 -BX --content-size text -c, true",
    "lz4 -q -B4 -BD, false"
  })
  void decodesAndFailsAsOneThreadDoes(String tool, boolean isParallel) throws IOException {
    byte[] whole = run(tool);
    AtomicLong read = new AtomicLong();
    Outcome sound =
        decode(PARALLEL, file(whole).observed((bytes, offset, length) -> read.addAndGet(length)));
    assertIsText(sound);
    assertThat(sound.startedThreads()).isEqualTo(isParallel);
    // More would mean that a stream had to read it again.
    assertThat(read.get()).isLessThan(whole.length + 1024L);
    assertIsText(decode(PARALLEL, new Content.Streamed(new ByteArrayInputStream(whole), true)));

    Random random = new Random(1);
    for (int i = 0; i < TRIES; i++) {
      int at = whole.length - 1 - random.nextInt(i % 4 < 2 ? 40 : whole.length - 20);
      byte[] stored = Arrays.copyOf(whole, i % 2 == 0 ? at : whole.length);
      if (i % 2 == 1) {
        stored[at] ^= (byte) 0x80;
      }
      Outcome expected = decode(SERIAL, file(stored));
      Outcome outcome = decode(PARALLEL, file(stored));
      assertThat(outcome.failure()).as("try %d", i).isNotNull().isEqualTo(expected.failure());
      assertThat(Arrays.mismatch(outcome.bytes(), expected.bytes())).as("try %d", i).isEqualTo(-1);
    }
  }

  /** There are many more blocks than jobs, so each buffer is reused after its checksum. */
  @Test
  void checksALongLz4Frame() throws IOException {
    byte[] stored = run("cat text text text text text text text text | lz4 -q -B4");
    Outcome outcome = decode(PARALLEL, file(stored));
    assertThat(outcome.failure()).isNull();
    assertThat(outcome.bytes().length).isEqualTo(8 * TEXT.length);

    stored[stored.length - 1] ^= 1;
    assertThat(decode(PARALLEL, file(stored)).failure()).isEqualTo("the lz4 data is damaged");
  }

  /** Each of the other blocks is sound, so only the index can tell. */
  @Test
  void noticesALostXzBlock() throws IOException {
    byte[] whole = run(XZ_BLOCKS);
    String listing = "xz --robot -lv stored | awk '$1 == \"block\" { print $5 }'";
    Files.write(folder.resolve("stored"), whole);
    int[] starts = new String(run(listing), US_ASCII).lines().mapToInt(Integer::parseInt).toArray();

    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    stored.write(whole, 0, starts[2]);
    stored.write(whole, starts[3], whole.length - starts[3]);
    assertThat(decode(PARALLEL, file(stored.toByteArray())).failure())
        .isEqualTo("the xz data is damaged");
  }

  @ParameterizedTest
  @CsvSource({
    "'xz -0 -T2 --block-size=900000 --block-list=1000,1000,900000'",
    "head -c 1000 text | bzip2; head -c 9 /dev/zero; tail -c +1001 text | xz -0 -T1",
    "head -c 9 text | xz; tail -c +10 text | head -c 9 | xz; tail -c +19 text | lz4 -l"
  })
  void goesOnWhereLaterDataDoesNotSuitAJob(String tool) throws IOException {
    assertIsText(decode(PARALLEL, file(run(tool))));
  }

  @Test
  void readsAStreamIfMemoryIsShort() throws IOException {
    Outcome outcome = decode(PARALLEL.within(Sizes.MIB), file(run(XZ_BLOCKS)));
    assertIsText(outcome);
    assertThat(outcome.startedThreads()).isFalse();
  }

  private static void assertIsText(Outcome outcome) {
    assertThat(outcome.failure()).isNull();
    assertThat(Arrays.mismatch(outcome.bytes(), TEXT)).isEqualTo(-1);
  }

  private static byte[] text(int length) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    while (text.length() < length) {
      text.append("this is a line with the number ").append(random.nextInt(999)).append('\n');
    }
    return text.toString().getBytes(US_ASCII);
  }

  /** What a command writes when it reads the text. */
  private static byte[] run(String command) throws IOException {
    return new ProcessBuilder("sh", "-c", command)
        .directory(folder.toFile())
        .redirectInput(folder.resolve("text").toFile())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start()
        .getInputStream()
        .readAllBytes();
  }

  private static Content.Seekable file(byte[] stored) {
    return (Content.Seekable) Content.of(ByteBuffer.wrap(stored));
  }

  private static Outcome decode(Opener opener, Content stored) {
    Set<Thread> before = workers();
    boolean started = false;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[200_000];
    try (InputStream stream = opener.decode(stored).stream()) {
      for (int count = 0; count >= 0; count = stream.read(buffer)) {
        bytes.write(buffer, 0, count);
        started = started || !before.containsAll(workers());
      }
      return new Outcome(bytes.toByteArray(), null, started);
    } catch (IOException e) {
      return new Outcome(bytes.toByteArray(), e.getMessage(), started);
    }
  }

  private static Set<Thread> workers() {
    Thread[] threads = new Thread[2 * Thread.activeCount()];
    Set<Thread> all = new HashSet<>(Arrays.asList(threads).subList(0, Thread.enumerate(threads)));
    all.removeIf(thread -> !thread.getName().equals("trawl-worker"));
    return all;
  }
}

package dev.trawl.formats;

import static dev.trawl.formats.Samples.compress;
import static dev.trawl.formats.Samples.decode;
import static dev.trawl.formats.Samples.file;
import static dev.trawl.formats.Samples.join;
import static dev.trawl.formats.Samples.lines;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdCompressCtx;
import dev.trawl.formats.Samples.Outcome;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Frames that are decoded in parallel give the bytes and the errors of one stream. */
class ParallelZstdTest {
  private static final Opener SERIAL = Opener.decoding(null, 1);
  private static final Opener PARALLEL = Opener.decoding(null, 3).within(Sizes.GIB);
  private static final byte[] TEXT = lines(5 * Sizes.MIB, 1);
  private static final byte[] SKIPPABLE = {'P', '*', 'M', 0x18, 2, 0, 0, 0, 7, 7};

  @Test
  void decodesFramesOfAnySize() throws IOException {
    for (int largest : new int[] {3_000, 300_000, 3_000_000}) {
      byte[] stored = join(frames(TEXT, largest, new Random(largest)), compress(".gz", TEXT));
      Outcome outcome = decode(PARALLEL, file(stored));
      assertThat(outcome.failure()).isNull();
      assertThat(Arrays.mismatch(outcome.bytes(), join(TEXT, TEXT))).isEqualTo(-1);
    }
  }

  @Test
  void goesOnAfterAFrameThatIsTooLargeForAJob() {
    byte[] start = lines(50_000, 2);
    byte[] small = frames(start, 9_000, new Random(2));
    byte[] stored = join(small, frame(TEXT, true), small, frame(TEXT, false), small);
    for (Opener opener : new Opener[] {PARALLEL, PARALLEL.within(10 * Sizes.MIB)}) {
      byte[] decoded = decode(opener, file(stored)).bytes();
      assertThat(Arrays.mismatch(decoded, join(start, TEXT, start, TEXT, start))).isEqualTo(-1);
    }
  }

  @Test
  void failsAsOneStreamDoes() {
    Random random = new Random(3);
    for (int i = 0; i < 60; i++) {
      boolean severalJobs = i % 10 < 2;
      byte[] stored =
          frames(Arrays.copyOf(TEXT, severalJobs ? TEXT.length : 100_000), 30_000, random);
      int at = i % 3 == 0 ? stored.length - 1 - random.nextInt(8) : random.nextInt(stored.length);
      stored[at] ^= (byte) (1 + random.nextInt(255));
      stored = i % 2 == 0 ? stored : Arrays.copyOf(stored, at);
      Outcome expected = decode(SERIAL, file(stored));
      Outcome outcome = decode(PARALLEL, file(stored));
      assertThat(outcome.failure()).as("try " + i).isEqualTo(expected.failure());
      assertThat(Arrays.mismatch(outcome.bytes(), expected.bytes())).as("try " + i).isEqualTo(-1);
    }
  }

  @Test
  void filesShareOneAllowanceAndGiveItBack() throws IOException {
    Parallelism parallelism = new Parallelism(2, 16 * Sizes.MIB);
    Content stored = file(frames(TEXT, 100_000, new Random(4)));
    try (InputStream stream =
        new Decompressor(
            Lookahead.of(stored, Sizes.MIB),
            Compression.ZSTD,
            0,
            false,
            DecodeOptions.SERIAL.with(parallelism))) {
      stream.skipNBytes(Sizes.MIB);
      assertThat(parallelism.reserve(8 * Sizes.MIB)).isFalse();
    }
    assertThat(parallelism.reserve(16 * Sizes.MIB)).isTrue();
    assertThat(parallelism.reserve(1)).isFalse();
  }

  private static byte[] frames(byte[] plain, int largest, Random random) {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    for (int from = 0, to; from < plain.length; from = to) {
      to = Math.min(plain.length, from + random.nextInt(largest));
      stored.writeBytes(frame(Arrays.copyOfRange(plain, from, to), random.nextBoolean()));
      stored.writeBytes(random.nextInt(4) == 0 ? SKIPPABLE : new byte[0]);
    }
    return stored.toByteArray();
  }

  private static byte[] frame(byte[] plain, boolean withSize) {
    try (ZstdCompressCtx context = new ZstdCompressCtx()) {
      return context.setLevel(1).setChecksum(true).setContentSize(withSize).compress(plain);
    }
  }
}

package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.kernel.FastInflater;
import dev.trawl.internal.kernel.FastInflater.Status;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;

/** The inflater beside zlib. One inflater takes all the streams of a round, as it does a file's. */
class InflateKernelTest extends Comparison {
  private static final int MOST_BYTES = 1 << 20;

  @Test
  void aStreamEndsAtItsLastByte() {
    compare(
        "sound",
        data -> {
          Random random = new Random(data.longs(1)[0]);
          FastInflater inflater = kernels.newInflater();
          for (int i = 0; i < 24; i++) {
            byte[] stored = deflate(text(random.nextInt(i < 4 ? 400_000 : 20_000), random), random);
            byte[] followed = Arrays.copyOf(stored, stored.length + random.nextInt(40));
            assertThat(compareWithZlib(inflater, followed, random)).isEqualTo(Status.FINISHED);
          }
        });
  }

  @Test
  void aCutOrDamagedStreamGivesZlibsBytes() {
    compare(
        "damaged",
        data -> {
          Random random = new Random(data.longs(1)[0]);
          FastInflater inflater = kernels.newInflater();
          int refused = 0;
          for (int i = 0; i < 10; i++) {
            byte[] whole = deflate(text(random.nextInt(30_000), random), random);
            for (int j = 0; j < 20; j++) {
              byte[] cut = Arrays.copyOf(whole, random.nextInt(whole.length));
              assertThat(compareWithZlib(inflater, cut, random)).isEqualTo(Status.UNFINISHED);
              byte[] damaged = whole.clone();
              int at = random.nextInt(Math.min(whole.length, j % 2 == 0 ? 80 : MOST_BYTES));
              damaged[at] ^= (byte) (1 << random.nextInt(8));
              refused += compareWithZlib(inflater, damaged, random) == Status.DAMAGED ? 1 : 0;
            }
          }
          assertThat(refused).isPositive();
        });
  }

  private static Status compareWithZlib(FastInflater inflater, byte[] stored, Random random) {
    Inflater zlib = new Inflater(true);
    zlib.setInput(stored);
    byte[] expected = new byte[MOST_BYTES];
    Status ending;
    try {
      zlib.inflate(expected);
      ending = zlib.finished() ? Status.FINISHED : Status.UNFINISHED;
    } catch (DataFormatException e) {
      ending = Status.DAMAGED;
    }
    int size = zlib.getTotalOut();
    int used = zlib.getTotalIn();
    zlib.end();

    inflater.reset();
    byte[] text = new byte[size + 1];
    int mostRead = 1 << random.nextInt(18);
    int mostWritten = 16 << random.nextInt(15);
    int read = 0;
    int written = 0;
    Status status;
    do {
      int to = Math.min(stored.length, read + 1 + random.nextInt(mostRead));
      int room = Math.min(text.length - written, 1 + random.nextInt(mostWritten));
      status = inflater.inflate(stored, read, to, text, written, room);
      read += inflater.taken();
      written += inflater.written();
      assertThat(written).isLessThanOrEqualTo(size);
    } while (status == Status.UNFINISHED && (inflater.written() > 0 || read < stored.length));

    assertThat(Arrays.mismatch(text, 0, written, expected, 0, size)).isEqualTo(-1);
    assertThat(status).isEqualTo(ending);
    if (status == Status.FINISHED) {
      assertThat(read).isEqualTo(used);
    }
    return status;
  }

  /** Bytes of very unequal frequencies, which get long codes, and matches of every reach. */
  private static byte[] text(int size, Random random) {
    byte[] text = new byte[size];
    int letters = 1 + random.nextInt(9);
    int longest = 4 << random.nextInt(8);
    int literalsPerMatch = random.nextInt(6);
    for (int at = 0; at < size; ) {
      if (at == 0 || random.nextInt(literalsPerMatch + 2) > 0) {
        int rank = Integer.numberOfTrailingZeros(random.nextInt());
        text[at++] = (byte) (16 * rank + random.nextInt(1 << letters));
        continue;
      }
      int distance = Math.min(at, 1 + random.nextInt(2 << random.nextInt(15)));
      for (int end = Math.min(size, at + 3 + random.nextInt(longest)); at < end; at++) {
        text[at] = text[at - distance];
      }
    }
    return text;
  }

  /** In stored, fixed and other blocks of any size, some of them empty. */
  private static byte[] deflate(byte[] text, Random random) {
    Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    byte[] buffer = new byte[2 * text.length + 100];
    int longest = 64 << random.nextInt(14);
    for (int at = 0, count; at < text.length; at += count) {
      count = Math.min(text.length - at, random.nextInt(longest));
      deflater.setLevel(random.nextInt(7));
      deflater.setStrategy(
          random.nextInt(8) == 0 ? Deflater.HUFFMAN_ONLY : Deflater.DEFAULT_STRATEGY);
      deflater.setInput(text, at, count);
      do {
        stored.write(buffer, 0, deflater.deflate(buffer, 0, buffer.length, Deflater.SYNC_FLUSH));
      } while (!deflater.needsInput());
    }
    deflater.finish();
    while (!deflater.finished()) {
      stored.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return stored.toByteArray();
  }
}

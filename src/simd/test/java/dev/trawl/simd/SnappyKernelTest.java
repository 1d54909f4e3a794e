package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.formats.SnappyBlock;
import dev.trawl.internal.kernel.VectorKernels;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Blocks of every kind of element, also those that the usual encoder never writes. */
class SnappyKernelTest extends Comparison {
  /** The bytes before a block in its array, which a copy must not reach. */
  private static final int BEFORE = 70;

  @Test
  void aBlockAndItsStartDecodeToTheirText() {
    compare(
        "whole",
        data -> {
          Random random = new Random(data.longs(1)[0]);
          for (int i = 0; i < 40; i++) {
            Block block = new Block(random, 1 + random.nextInt(i < 38 ? 5000 : 80_000));
            int size = block.text.length;
            int part = random.nextInt(size);
            for (VectorKernels used : Arrays.asList(kernels, null)) {
              assertThat(decode(block.stored, size, true, used)).isEqualTo(block.text);
              assertThat(decode(block.stored, part, false, used))
                  .isEqualTo(Arrays.copyOf(block.text, part));
            }
          }
        });
  }

  @Test
  void theKernelLeavesOnlyTheEnd() {
    compare(
        "share",
        data -> {
          Random random = new Random(data.longs(1)[0]);
          Block block = new Block(random, 50_000);
          byte[] into = new byte[block.text.length];
          int sizeBytes = 3;
          VectorKernels.Expanded done =
              kernels.expandSnappy(
                  block.stored, sizeBytes, block.stored.length, into, 0, into.length);
          assertThat(block.stored.length - done.read()).isLessThan(1000);
        });
  }

  @Test
  void damageHasTheSameEffect() {
    compare(
        "damaged",
        data -> {
          Random random = new Random(data.longs(1)[0]);
          int refused = 0;
          for (int i = 0; i < 400; i++) {
            Block block = new Block(random, 2000);
            int length = block.stored.length + (i % 8 == 0 ? random.nextInt(9) - 4 : 0);
            byte[] stored = Arrays.copyOf(block.stored, length);
            stored[2 + random.nextInt(length - 2)] ^= (byte) (1 << random.nextInt(8));
            byte[] expected = decode(stored, block.text.length, true, null);
            assertThat(decode(stored, block.text.length, true, kernels)).isEqualTo(expected);
            refused += expected == null ? 1 : 0;
          }
          assertThat(refused).isGreaterThan(40);
        });
  }

  /** Null if the block is refused. */
  private static byte @Nullable [] decode(
      byte[] stored, int size, boolean whole, @Nullable VectorKernels kernels) {
    int after = size % 2 * BEFORE;
    byte[] into = new byte[BEFORE + size + after];
    try {
      SnappyBlock block = new SnappyBlock(stored, 0, stored.length, kernels);
      if (whole) {
        block.decode(into, BEFORE);
      } else {
        block.decodeStart(into, BEFORE, BEFORE + size);
      }
    } catch (IOException e) {
      return null;
    }
    assertThat(Arrays.copyOf(into, BEFORE)).isEqualTo(new byte[BEFORE]);
    assertThat(Arrays.copyOfRange(into, BEFORE + size, into.length)).isEqualTo(new byte[after]);
    return Arrays.copyOfRange(into, BEFORE, BEFORE + size);
  }

  /** Random elements, and the text that they stand for. */
  private static final class Block {
    final byte[] text;
    final byte[] stored;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final Random random;

    Block(Random random, int size) {
      this.random = random;
      this.text = new byte[size];
      int rest = size;
      for (; rest >= 0x80; rest >>= 7) {
        out.write(rest | 0x80);
      }
      out.write(rest);
      int longest = 1 << random.nextInt(10);
      for (int at = 0; at < size; ) {
        int length = 1 + random.nextInt(Math.min(longest, size - at));
        at += at == 0 || random.nextInt(3) == 0 ? literal(at, length) : copy(at, length);
      }
      this.stored = out.toByteArray();
    }

    private int literal(int at, int length) {
      int fewest = length <= 60 ? 0 : length <= 256 ? 1 : 2;
      int bytes = random.nextInt(40) == 0 ? 3 + random.nextInt(2) : fewest;
      out.write((bytes == 0 ? length - 1 : 59 + bytes) << 2);
      number(length - 1, bytes);
      for (int i = 0; i < length; i++) {
        text[at + i] = (byte) random.nextInt();
      }
      out.write(text, at, length);
      return length;
    }

    private int copy(int at, int wanted) {
      int length = Math.min(wanted, 64);
      int offset = Math.min(at, 1 + random.nextInt(2 << random.nextInt(18)));
      if (length >= 4 && length < 12 && offset < 2048 && random.nextInt(4) > 0) {
        out.write(offset >> 8 << 5 | (length - 4) << 2 | 1);
        number(offset, 1);
      } else {
        boolean far = offset > 0xffff || random.nextInt(20) == 0;
        out.write((length - 1) << 2 | (far ? 3 : 2));
        number(offset, far ? 4 : 2);
      }
      for (int i = 0; i < length; i++) {
        text[at + i] = text[at + i - offset];
      }
      return length;
    }

    private void number(int value, int bytes) {
      for (int i = 0; i < bytes; i++) {
        out.write(value >> (8 * i));
      }
    }
  }
}

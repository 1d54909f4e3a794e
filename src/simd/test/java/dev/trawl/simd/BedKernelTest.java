package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.kernel.BedKernel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BedKernelTest extends Comparison {
  private static final List<String> NAMES = List.of("g", "guide 17 ~", "x".repeat(70), "last");
  private static final int MATCHES = 40;

  /** The longest row, with the room that the kernel keeps for its numbers. */
  private static final int ROOM = 130;

  @Test
  void writesRowsUntilOneMayNotFit() {
    for (long shift : List.of(0L, -5L, 99_999_990L, Long.MAX_VALUE - Integer.MAX_VALUE)) {
      for (int room : List.of(2, 60, 900, 9000)) {
        compare(shift + " " + room, data -> check(data, shift, room, NAMES, MATCHES));
      }
    }
  }

  @Test
  void leavesANameThatIsEmptyOrMustBeEscaped() {
    for (String name : List.of("", "a\tb", "a\\", "\u007f", "ab\u00e9")) {
      List<String> names = new ArrayList<>(NAMES);
      names.add(name);
      compare(name, data -> check(data, 0, 9000, names, data.between(1, MATCHES - 1)));
    }
  }

  /** The match at {@code odd}, if there is one, is of the pattern that follows {@link #NAMES}. */
  private void check(Seeded data, long shift, int room, List<String> names, int odd) {
    int[] bounds = new int[names.size() + 1];
    for (int i = 0; i < names.size(); i++) {
      bounds[i + 1] = bounds[i] + names.get(i).length();
    }
    int[] starts = new int[MATCHES];
    int[] ends = new int[MATCHES];
    int[] ids = new int[MATCHES];
    for (int i = 0; i < MATCHES; i++) {
      starts[i] = i < 8 ? 4 + i : data.between(5, 1 << data.between(3, 30));
      ends[i] = starts[i] + data.between(1, 100);
      ids[i] = i == odd ? 2 * NAMES.size() : data.between(0, 2 * NAMES.size() - 1);
    }
    byte[] into = new byte[room];
    long result =
        kernels.writeBed(
            new BedKernel.Sites("chr1".getBytes(ISO_8859_1), shift, starts, ends, ids),
            1,
            MATCHES,
            new BedKernel.Names(String.join("", names).getBytes(ISO_8859_1), bounds),
            into,
            2);
    int stop = (int) (result >>> 32);
    StringBuilder expected = new StringBuilder("\0\0");
    for (int i = 1; i < stop; i++) {
      expected.append(
          "chr1\t%d\t%d\t%s\t0\t%s\n"
              .formatted(
                  starts[i] + shift,
                  ends[i] + shift,
                  names.get(ids[i] / 2),
                  ids[i] % 2 == 0 ? "+" : "-"));
    }
    assertThat(new String(into, 0, (int) result, ISO_8859_1)).isEqualTo(expected.toString());
    if (room - expected.length() > ROOM) {
      assertThat(stop).isEqualTo(odd);
    }
  }
}

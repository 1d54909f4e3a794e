package dev.trawl.internal.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongListTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 7, 64, 1000, 16_384, 16_385})
  void sortsOnlyItsRangeAndDropsRepeats(int count) {
    long[] values = new Random(count).longs(count + 2, -count - 1, count + 1).toArray();
    long[] before = values.clone();

    int end = LongList.sortDistinct(values, 1, count + 1);

    assertThat(Arrays.copyOfRange(values, 1, end))
        .isEqualTo(Arrays.stream(before, 1, count + 1).sorted().distinct().toArray());
    assertThat(values).startsWith(before[0]).endsWith(before[count + 1]);
  }
}

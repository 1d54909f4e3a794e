package dev.trawl.internal.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WordSorterTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1000, 900_000})
  void sortsThroughTheDiskEvenIfManyWordsShareAHash(int count) {
    long[] words =
        new Random(count).longs(count).map(word -> word % 5 == 0 ? word >> 32 : word).toArray();
    LongList sorted = new LongList();
    try (WordSorter sorter = new WordSorter(count, Sizes.MIB)) {
      WordSorter.Writer writer = sorter.newWriter();
      Arrays.stream(words).forEach(writer::add);
      writer.flush();
      sorter.forEachRun(3, sorted::addAll);
    }
    Arrays.sort(words);
    assertThat(Arrays.mismatch(sorted.toArray(), words)).isEqualTo(-1);
  }
}

package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class OutputTest {
  @Test
  void numbersOfEveryLengthAreWrittenAsJavaWritesThem() {
    Random random = new Random(1);
    LongStream powers = LongStream.iterate(1, power -> 10 * power).limit(19);
    LongStream edges = powers.flatMap(power -> LongStream.of(power - 1, power, Long.MAX_VALUE));
    LongStream halves = LongStream.range(0, 10_000).map(half -> 10_001 * half);
    LongStream others = random.longs(20_000).map(value -> value >>> (1 + random.nextInt(63)));
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    Output out = new Output(written);
    StringBuilder expected = new StringBuilder();
    for (long value : LongStream.concat(edges, LongStream.concat(halves, others)).toArray()) {
      out.number(value);
      out.write(' ');
      expected.append(value).append(' ');
    }
    out.flush();
    assertThat(written.toString(US_ASCII)).isEqualTo(expected.toString());
  }
}

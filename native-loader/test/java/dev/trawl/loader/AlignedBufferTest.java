package dev.trawl.loader;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(
    value = {OS.LINUX, OS.WINDOWS},
    architectures = "amd64")
class AlignedBufferTest {
  @Test
  void isWholePagesAndMayBeClosedTwice() {
    try (AlignedBuffer buffer = new AlignedBuffer(AlignedBuffer.PAGE + 1)) {
      assertThat(buffer.bytes().capacity()).isEqualTo(2 * AlignedBuffer.PAGE);
      assertThat(buffer.bytes().alignmentOffset(0, AlignedBuffer.PAGE)).isZero();
      assertThat(buffer.bytes().putInt(0, 1).get(0)).isOne();
      buffer.close();
    }
  }
}

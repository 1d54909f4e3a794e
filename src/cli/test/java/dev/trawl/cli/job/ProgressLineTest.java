package dev.trawl.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressLineTest {
  @Test
  void showsWhatIsKnown() {
    assertThat(new ProgressLine(0.25, 6, 24, 300 << 20, 30))
        .hasToString("[##--------]  25%  6/24 files, 300.0 MiB at 10.0 MiB/s, 1:30 left");
    assertThat(new ProgressLine(0.5, 0, 1, 300 << 20, 30))
        .hasToString("[#####-----]  50%  300.0 MiB at 10.0 MiB/s, 0:30 left");
    assertThat(new ProgressLine(0, 6, 0, 300 << 20, 30))
        .hasToString("6 files, 300.0 MiB at 10.0 MiB/s");
  }

  @Test
  void aLongRunFitsATerminal() {
    assertThat(new ProgressLine(0.1, 10_000, 99_999, 900L << 30, 1000).toString())
        .endsWith(", 2:30:00 left")
        .hasSizeLessThan(80);
  }
}

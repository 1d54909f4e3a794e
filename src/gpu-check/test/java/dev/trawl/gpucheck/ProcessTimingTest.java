package dev.trawl.gpucheck;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.gpucheck.Schedule.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ProcessTimingTest {
  private static final Step.Work TIMING =
      new ProcessTiming("cuda", TimedCommand.RANDOM, (turn, cpu) -> List.of());

  private final Rig rig;

  ProcessTimingTest(@TempDir Path folder) {
    rig = new Rig(folder);
  }

  @Test
  void keepsTheStatisticsOfRunsThatAgree() throws IOException {
    trawl("*) echo 'trawl: warning: about the list' >&2; echo 1");
    assertThat(rig.run(TIMING)).isEqualTo(Verdict.PASSED);
    assertThat(rig.rows(0)).hasSize(1);
    assertThat(rig.rows(0).get(0))
        .containsEntry("deviceRan", "nothing: the CPU did all of the search")
        .containsKeys("deviceSpeedUp", "autoSpeedUp", "stats");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void chargesEachProcessWithItsOwnProcessorTime() throws IOException {
    // The loop is in a child of the script, as the JVM is in a child of the launcher.
    trawl("cuda) (i=0; while [ $i -lt 100000 ]; do i=$((i + 1)); done); echo 1;; *) echo 1");
    rig.run(TIMING);

    Row row = new Row(rig.rows(0).get(0));
    assertThat(row.number("coreSecondsWithDevice")).isGreaterThan(row.number("coreSecondsOnCpu"));
  }

  @ParameterizedTest
  @CsvSource({
    "cuda) echo 2, --backend cuda differs from the CPU at byte 0",
    "auto) echo 12, --backend auto differs from the CPU at byte 1",
    "cuda) echo 1; exit 1, --backend cuda differs from the CPU in its status",
    "cuda) exit 2, --backend cuda ended with status 2",
    "auto) echo 1; echo the device failed >&2, --backend auto gave a warning"
  })
  void reportsARunThatDiffers(String branch, String message) throws IOException {
    trawl(branch + ";; *) echo 1");
    assertThat(rig.run(TIMING)).isEqualTo(Verdict.FAILED);
    assertThat(rig.page()).contains(message);
  }

  @ParameterizedTest
  @EnumSource
  void generatesAWorkloadAgainAtALargerScale(TimedCommand workload) throws IOException {
    workload.generate(0.001, rig.folder());
    long first = Files.size(workload.textIn(rig.folder()));
    workload.generate(0.003, rig.folder());
    assertThat(Files.size(workload.textIn(rig.folder()))).isGreaterThan(2 * first);
    assertThat(workload.listIn(rig.folder())).isNotEmptyFile();
  }

  /** A script that prints statistics, and then takes the branch for its backend. */
  private void trawl(String branches) throws IOException {
    rig.script(
        "trawl", "echo \"{\\\"backend\\\":\\\"$4\\\"}\" >&2\ncase $4 in " + branches + ";; esac");
  }
}

package dev.trawl.gpucheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The workers' jobs, on a real driver. */
class OnOpenClTest {
  private final Rig rig;

  OnOpenClTest(@TempDir Path folder) {
    rig = new Rig(folder);
  }

  @BeforeEach
  void needsADevice() throws IOException {
    rig.run(turn -> turn.entry().show(turn.work(Worker.Job.DESCRIBE, "opencl")));
    assumeTrue("true".equals(System.getenv("CI")) || rig.rows(0).get(0).containsKey("name"));
  }

  @Test
  void runsTheSharedCases() throws IOException {
    rig.run(
        turn ->
            turn.entry()
                .show(
                    turn.work(
                        Worker.Job.COMPARE,
                        "opencl",
                        Comparisons.SHARED_CASES,
                        Rig.AMPLE_SECONDS)));
    assertThat(rig.states()).as(rig.page()).containsExactly("passed");
    assertThat(rig.rows(0).get(0)).containsEntry("notRunInTime", 0);
  }

  @Test
  void timesTheKernelsOfASearchWithoutThoseOfTheSelfTest() throws IOException {
    rig.script(
        "trawl",
        "exec '"
            + String.join("' '", Worker.java(rig.folder()))
            + "' "
            + KernelTiming.COMMAND_LINE
            + " \"$@\"");
    TimedCommand workload = TimedCommand.LATIN_WORDS;
    rig.run(
        turn -> {
          Path folder = turn.workspace().folder();
          workload.generate(0.001, folder);
          List<Path> text = List.of(workload.textIn(folder));
          SearchRun cpu = SearchRun.of(turn, turn.trawl(workload.command), "cpu", workload, text);
          turn.entry().show(new KernelTiming("opencl", workload).measure(turn, cpu));
        });

    assertThat(rig.states()).as(rig.page()).containsExactly("passed");
    List<Map<String, Object>> rows = rig.rows(0);
    assertThat(rows.get(0)).containsEntry("deviceRan", "automaton").containsEntry("launches", 1);
    assertThat(new Row(rows.get(0)).number("bytesBack")).isPositive();
    assertThat(rows.subList(1, rows.size()))
        .allMatch(row -> row.containsKey("gigabytesPerSecond"))
        .extracting(row -> row.get("kernel"))
        .contains("run_bfsm")
        .doesNotContain("run_dfa", "probe_windows");
    assertThat(rig.page()).contains("## Traffic", "## Kernels alone");
  }

  @Test
  void timesTheSecondFiltersKernels() throws IOException {
    rig.run(turn -> turn.entry().show(turn.work(Worker.Job.TIME_SECOND_FILTER, "opencl", 0)));
    assertThat(rig.rows(0))
        .as(rig.page())
        .extracting(row -> row.get("kernel"))
        .contains("feed_keys", "test_keys");
  }
}

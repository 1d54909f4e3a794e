package dev.trawl.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StopwatchTest {
  private static final Stopwatch STOPWATCH = new Stopwatch(60);

  @TempDir Path folder;

  @Test
  void anAnswerIsSummedOverRows() throws Exception {
    Script rows = Script.of("printf '3\\ta\\n4\\tb\\n'");
    assertThat(time(rows.answering("(\\d+)\\t")).answer()).isEqualTo(7);
    assertThat(time(rows.answering("\\t")).answer()).isEqualTo(2);
  }

  @Test
  void aPeerMayTimeItself() throws Exception {
    Timing own = time(Script.of("printf '" + Stopwatch.OWN_SECONDS + "12.5\\n8\\n'"));
    assertThat(own.seconds()).isEqualTo(12.5);
    assertThat(own.answer()).isEqualTo(8);
  }

  @Test
  void aWrittenFileIsCountedAndRemoved() throws Exception {
    assertThat(time(Script.intoFile("seq 11").withOptions("15")).answer()).isEqualTo(5);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFailureInsideAPipeIsOne() throws Exception {
    assertThat(time(Script.of("(exit 2) | wc -l")).state()).isEqualTo(Timing.State.FAILED);
  }

  @Test
  void aNeededFileIsMadeOnceAndOnlyWhole() throws Exception {
    Script read = Script.of("cat made");
    assertThatThrownBy(() -> time(read.needing("made", "echo 1 >$NEW && ls missing")))
        .hasMessageContaining("No such file");
    assertThat(time(read.needing("made", "echo 2 >$NEW")).answer()).isEqualTo(2);
    assertThat(time(read.needing("made", "echo 3 >$NEW")).answer()).isEqualTo(2);
  }

  @Test
  void aSlowPeerRunsOnce() throws Exception {
    Script claim = Script.of("echo '" + Stopwatch.OWN_SECONDS + "12'");
    Series slow = new Series(new Invocation(claim, folder), 3, 10);
    Series quick = new Series(new Invocation(claim, folder), 3, 20);
    Series.runInTurns(List.of(slow, quick), STOPWATCH);
    assertThat(slow.median().runs()).isEqualTo(1);
    assertThat(quick.median().runs()).isEqualTo(3);
  }

  private Timing time(Script script) throws Exception {
    return STOPWATCH.time(new Invocation(script, folder));
  }
}

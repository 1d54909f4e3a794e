package dev.trawl.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.bench.Result.Rival;
import dev.trawl.datasets.Dataset;
import java.io.ByteArrayInputStream;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final Host HOST = new Host("A & B", 2, "Linux", "17");
  private static final Timing CUT_OFF = new Timing(Timing.State.CUT_OFF, 120, 120, 1, null, "", 1);

  @Test
  void aLossIsShownLikeAWin() {
    Result loss = against(Dataset.FEW, new Rival(Peer.HYPERSCAN, finished(1, 9), 9L));
    assertThat(report(loss).markdown()).contains("0.50×", "200 MB", "agree");
  }

  @Test
  void aPeerThatIsCutOffGivesALowerBoundAndNoWitness() {
    Result result = against(Dataset.PHRASES, new Rival(Peer.GREP, CUT_OFF, null));
    assertThat(report(result).markdown()).contains("over 120 s", "over 60.0×", "unchecked");
  }

  @Test
  void aDifferentAnswerIsNotSound() {
    Result result = against(Dataset.PHRASES, new Rival(Peer.GREP, finished(50, 8), 7L));
    assertThat(result.sound()).isFalse();
    assertThat(report(result).markdown()).contains("DIFFER", "8 lines, but Trawl counts 7");
  }

  @Test
  void anAnswerIsSummedOverRowsAndAPeerMayTimeItself() throws Exception {
    Stopwatch stopwatch = new Stopwatch(60);
    Invocation rows = Invocation.of("printf", "3\\ta\\n4\\tb\\n");
    assertThat(stopwatch.time(rows.answering("(\\d+)\\t")).answer()).isEqualTo(7);
    assertThat(stopwatch.time(rows.answering("\\t")).answer()).isEqualTo(2);
    Timing own = stopwatch.time(Invocation.of("printf", DuckDbJoin.SECONDS + "12.5\\n8\\n"));
    assertThat(own.seconds()).isEqualTo(12.5);
    assertThat(own.answer()).isEqualTo(8);
  }

  @Test
  void theMedianNeedsEveryRunToAgree() {
    assertThat(Timing.median(List.of(finished(9, 7), finished(1, 7), finished(2, 7))).seconds())
        .isEqualTo(2);
    assertThat(Timing.median(List.of(finished(1, 7), finished(1, 8))).finished()).isFalse();
    assertThat(Timing.median(List.of(finished(1, 7), CUT_OFF))).isEqualTo(CUT_OFF);
  }

  @Test
  void theChartIsWellFormedAndLabelsItsBars() throws Exception {
    Result loss = against(Dataset.FEW, new Rival(Peer.HYPERSCAN, finished(1, 9), 9L));
    byte[] svg = new Chart(report(loss)).svg().getBytes(UTF_8);
    String words =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg))
            .getDocumentElement()
            .getTextContent();
    assertThat(words).contains("A & B", "0.50× (2.00 s vs 1.00 s)", "0.25× (4.00 s vs 1.00 s)");
  }

  private static Timing finished(double seconds, long answer) {
    return new Timing(Timing.State.FINISHED, seconds, seconds, 200_000_000, answer, "", 1);
  }

  private static Result against(Dataset dataset, Rival rival) {
    return new Result(dataset, 10, 1_000_000, null, finished(2, 7), finished(4, 7), List.of(rival));
  }

  private static Report report(Result result) {
    return new Report(HOST, List.of(result));
  }
}

package dev.trawl.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.trawl.bench.Result.Rival;
import dev.trawl.datasets.Answer;
import java.io.ByteArrayInputStream;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final Setting SETTING =
      new Setting(new Host("A & B", 2, "Linux", "17"), "1.0", "seed 1");
  private static final Timing CUT_OFF =
      new Timing(Timing.State.CUT_OFF, 120, 120, 120, 1, null, "", 1);

  @Test
  void aLossIsShownLikeAWin() {
    Result loss = against(Workload.FEW, new Rival(Peer.HYPERSCAN, "3.4", finished(1, 9), 9L));
    assertThat(report(loss).markdown()).contains("0.50×", "200 MB", "agree");
  }

  @Test
  void aPeerThatIsCutOffGivesALowerBoundAndNoWitness() {
    Result result = against(Workload.PHRASES, new Rival(Peer.GREP, "3.4", CUT_OFF, null));
    assertThat(report(result).markdown()).contains("over 120 s", "over 60.0×", "unchecked");
  }

  @Test
  void aDifferentAnswerIsNotSound() {
    Result result = against(Workload.PHRASES, new Rival(Peer.GREP, "3.4", finished(50, 8), 7L));
    assertThat(result.sound()).isFalse();
    assertThat(report(result).markdown()).contains("DIFFER", "8 lines, but Trawl counts 7");
  }

  @Test
  void theBestPeerIsTheFastestThatSearches() {
    Rival reader = new Rival(Peer.MD5SUM, "9.1", finished(0.1, 0), null);
    Rival fast = new Rival(Peer.RIPGREP, "15.2", finished(6, 7), 7L);
    Rival slow = new Rival(Peer.GREP, "3.8", finished(9, 7), 7L);
    Timing crash = new Timing(Timing.State.FAILED, 1, 1, 1, 1, null, "status 134", 1);
    Rival failed = new Rival(Peer.HYPERSCAN, "5.4", crash, null);
    assertThat(against(Workload.RANDOM, reader, slow, fast, failed).best()).contains(fast);
    assertThat(against(Workload.RANDOM, reader, failed).best()).contains(reader);
    assertThat(against(Workload.RANDOM, reader, failed).contested()).isFalse();
  }

  @Test
  void aPeerThatWasCutOffSoonerThanAnotherFinishedBoundsTheRatio() {
    Rival cutOff = new Rival(Peer.RIPGREP, "15.2", CUT_OFF, null);
    Rival late = new Rival(Peer.GREP, "3.8", finished(200, 7), 7L);
    assertThat(against(Workload.PHRASES, late, cutOff).best()).contains(cutOff);
  }

  @Test
  void theReportGivesVersionsAndThreads() {
    Rival polars = new Rival(Peer.POLARS_ANTI_JOIN, "1.44.2", finished(3, 7), 7L);
    Rival grep = new Rival(Peer.GREP, "3.8", finished(3, 7), 7L);
    Report report = report(against(Workload.URLS, polars)).with(against(Workload.FEW, grep));
    assertThat(report.markdown().replaceAll(" +", " "))
        .contains(
            "Trawl used 2 threads",
            "| `urls` | 2.00 s | 200 MB | Polars | 2 | 3.00 s | 1.50× | 0.75× | agree |",
            "| Polars | 1.44.2 | 2 |",
            "| GNU grep | 3.8 | 1 | `grep -aFcf $LIST $TEXT` |");
  }

  @Test
  void anUpdateReplacesOnlyThePeersThatRanAgain() throws Exception {
    Rival grep = new Rival(Peer.GREP, "3.8", finished(50, 7), 7L);
    Rival cutOff = new Rival(Peer.RIPGREP, "15.2", CUT_OFF, null);
    Rival again = new Rival(Peer.RIPGREP, "15.2", finished(130, 7), 7L);
    ObjectMapper mapper = new ObjectMapper();
    String stored = mapper.writeValueAsString(report(against(Workload.PHRASES, grep, cutOff)));
    Report updated = mapper.readValue(stored, Report.class).with(against(Workload.PHRASES, again));
    assertThat(updated.results()).containsExactly(against(Workload.PHRASES, grep, again));
  }

  @Test
  void anAnswerOutsideTheGeneratorsRangeDiffers() {
    assertThat(report(planted(new Answer(7, 7))).markdown()).contains("agree");
    assertThat(report(planted(new Answer(5, 7))).markdown()).contains("in range", "5 to 7");
    assertThat(report(planted(new Answer(5, 6))).markdown()).contains("DIFFER");
    assertThat(planted(new Answer(8, 9)).sound()).isFalse();
  }

  @Test
  void aSerialShareIsRoundedUp() throws Exception {
    String printed = "a:1\n{\"threads\":2,\"cpuMillis\":10000,\"serialMillis\":291}\n";
    assertThat(SerialShares.Share.of(printed).describe()).isEqualTo("3.0%");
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
    Result loss = against(Workload.FEW, new Rival(Peer.HYPERSCAN, "3.4", finished(1, 9), 9L));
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
    return new Timing(Timing.State.FINISHED, seconds, seconds, seconds, 200_000_000, answer, "", 1);
  }

  private static Result against(Workload workload, Rival... rivals) {
    return new Result(
        workload, 10, 1_000_000, null, finished(2, 7), finished(4, 7), List.of(rivals));
  }

  private static Result planted(Answer answer) {
    return new Result(
        Workload.BARCODES, 10, 100, answer, finished(2, 7), finished(4, 7), List.of());
  }

  private static Report report(Result result) {
    return new Report(SETTING, List.of(result));
  }
}

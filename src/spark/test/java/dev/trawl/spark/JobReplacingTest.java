package dev.trawl.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job's {@code replace}, {@code --json} and {@code --unmatched-dir} are the commands'. */
class JobReplacingTest {
  @TempDir static Path folder;
  private static JobFixture fixture;
  private static Path tables;
  private static Path parquet;

  @BeforeAll
  static void start() throws IOException {
    fixture = new JobFixture(folder);
    fixture.write("in/a.csv", "id,t\n1,by Ann\n2,\"by Bob\"\n");
    tables =
        fixture
            .write("in/b.gz", "{\"id\":3,\"t\":\"\\u0041nn\"}\n{\"id\":4,\"t\":\"\"}\n")
            .getParent();
    parquet = fixture.path("parquet");
    fixture
        .spark
        .sql("SELECT * FROM VALUES (1, 'by Ann'), (2, 'Bob') AS v(id, t)")
        .coalesce(1)
        .write()
        .parquet(parquet.toAbsolutePath().toString());
  }

  @AfterAll
  static void stop() {
    fixture.close();
  }

  @Test
  void thePartsAreWhatTheCommandPrints() throws IOException {
    for (Path input : List.of(tables, JobFixture.parts(parquet).get(0))) {
      for (String line :
          List.of(
              "replace -r --with \"{match}, -e Ann --field t %s",
              "grep -r --json --id-field id -e Ann --field t %s")) {
        String name = "\"file\":\"[^\"]*/";
        assertThat(fixture.text(line, input).replaceAll(name, ""))
            .isEqualTo(JobFixture.trawl(line, input).replaceAll(name, ""));
      }
    }
    assertThatThrownBy(
            () -> fixture.text("replace --with X -e Ann --field t --field misspelt %s", tables))
        .hasMessageContaining("not written");
  }

  @Test
  void indicatorsMatchByTheirMeaning() throws IOException {
    Path feed = fixture.write("feed", "192.0.2.0/24 ; SBL1\n||bad.test^\n");
    Path log = fixture.write("log", "192.0.2.7 1.192.0.2.7\n%2Fa.BAD.test not-bad.test\n");
    assertThat(fixture.text("replace --with X --indicators -f %s %s", feed, log))
        .isEqualTo("X 1.192.0.2.7\n%2FX not-bad.test\n");
  }

  @Test
  void copiesHaveTheReplacementsOrTheOtherRecords() {
    String replace = "replace --with X -e Ann --field t --output-dir %s %s";
    String divide = "grep -e Ann --field t --output-dir %s --unmatched-dir %s %s";
    fixture.job(replace, fixture.path("redacted"), tables);
    assertThat(fixture.path("redacted/a.csv")).hasContent("id,t\n1,by X\n2,\"by Bob\"\n");
    fixture.job(divide, fixture.path("one"), fixture.path("other"), tables);
    assertThat(fixture.path("one/a.csv")).hasContent("id,t\n1,by Ann\n");
    assertThat(JobFixture.trawl("grep -e id %s", fixture.path("other/b.gz")))
        .isEqualTo("{\"id\":4,\"t\":\"\"}\n");
    assertThatThrownBy(() -> fixture.job(divide, fixture.path("x"), fixture.path("x/y"), tables))
        .hasMessageContaining("inside, the other");

    fixture.job(replace, fixture.path("columns"), parquet);
    assertThat(rowsOf("columns")).containsExactly("[1,by X]", "[2,Bob]");
    fixture.job(divide, fixture.path("rows"), fixture.path("rest"), parquet);
    assertThat(rowsOf("rest")).containsExactly("[2,Bob]");
  }

  @Test
  void theSummaryIsTheCommands() throws IOException {
    Path lines =
        fixture.write("a b/lines.txt", "by Ann\nby Bob, and Ann and Ann\nnone\n".repeat(30));
    Path rows = JobFixture.parts(parquet).get(0);
    assertSummary("grep -v -e Ann", " --split-size 300 --output", lines);
    assertSummary("count -e Ann", " --split-size 300 --output", lines);
    assertSummary("replace -r --with X -e Ann --field t", " --output-dir", tables);
    assertSummary("grep -v -e Ann --field t --field id", " --output-dir", rows);
    assertSummary("count -e Ann --field t", " --output", rows);

    Path summary = fixture.path("summary.json");
    String copy = "grep -e Ann --field t --summary %s --output-dir %s %s";
    Path cut = fixture.write("cut.jsonl", "{\"t\":\"Ann\"}\n{\"t\":");
    assertThatThrownBy(() -> fixture.job(copy, summary, fixture.path("uncut"), cut))
        .hasMessageContaining("malformed");
    assertThat(summary).content().contains("\"error\":", "malformed");
    assertThatThrownBy(() -> fixture.job(copy, cut, fixture.path("uncut"), cut))
        .hasMessageContaining("the summary must lie outside");
  }

  private static void assertSummary(String line, String output, Path input) throws IOException {
    Path ofJob = fixture.path("job.json");
    Path ofCommand = fixture.path("command.json");
    Path written = fixture.path("summarized" + line.hashCode());
    fixture.job(line + output + " %s --summary %s %s", written, ofJob, input);
    JobFixture.trawl(line + " --summary %s %s", ofCommand, input);
    String folders = "\"file\":\"[^\"]*/";
    assertThat(Files.readString(ofJob).replaceAll(folders, ""))
        .isEqualTo(Files.readString(ofCommand).replaceAll(folders, ""));
  }

  private static List<String> rowsOf(String name) {
    return fixture
        .spark
        .read()
        .parquet(fixture.path(name).toAbsolutePath().toString())
        .collectAsList()
        .stream()
        .map(Object::toString)
        .toList();
  }
}

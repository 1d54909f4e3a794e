package dev.trawl.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job and the command find the same values in a Parquet file. */
class JobValuesTest {
  private static final String ROWS =
      """
      SELECT DATE'2024-01-31' AS day, TIMESTAMP'2024-01-31 23:30:00.25Z' AS moment,
        TIMESTAMP_NTZ'2024-02-01 12:00:00' AS clock, 1.50 AS price, 0.0000000100 AS tiny,
        0.1F AS ratio, 1e10D AS size, double('NaN') AS unknown, true AS flag, -7Y AS step,
        X'726177' AS raw, named_struct('a.b', 'dotted', 'c', string(NULL), 'd', 'plain') AS meta,
        array(array(named_struct('text', 'deep', 'role', 'user'), NULL)) AS chats,
        array(named_struct('tags', map('k', 'wanted', 'other', 'unwanted'))) AS items,
        map(7, 'seven', 8, 'eight') AS numbers
      """;

  private static final List<String> NAMED = List.of("dotted", "plain", "deep", "wanted", "seven");
  private static final List<String> OTHERS =
      List.of(
          "2024-01-31",
          "2024-01-31 23:30:00.25",
          "2024-02-01 12:00:00",
          "1.50",
          "0.0000000100",
          "0.1",
          "1.0E10",
          "NaN",
          "true",
          "-7",
          "raw",
          "user",
          "unwanted",
          "eight");

  @TempDir Path folder;

  @Test
  void eachTypeHasTheSameTextAndEachFieldTheSameValues() throws IOException {
    System.setProperty("spark.sql.session.timeZone", "Asia/Tokyo");
    System.setProperty("spark.sql.ansi.enabled", "false");
    try (JobFixture fixture = new JobFixture(folder)) {
      Path table = folder.resolve("table");
      fixture
          .spark
          .sql(ROWS)
          .unionByName(fixture.spark.sql("SELECT date(NULL) AS day"), true)
          .coalesce(1)
          .write()
          .parquet(table.toString());
      Path file = JobFixture.parts(table).get(0);
      String values = String.join("\n", NAMED) + "\n" + String.join("\n", OTHERS);
      Path list = fixture.write("list", values + "\nnull\nother\n");

      String all = "count -x -f %s --format parquet %s";
      assertThat(fixture.text(all, list, file))
          .isEqualTo(JobFixture.trawl(all, list, file))
          .hasLineCount(NAMED.size() + OTHERS.size());
      String named =
          "count -x -f %s --field meta.a.b --field META --field chats.text --field items.tags.k"
              + " --field numbers.7 --field numbers.none %s";
      assertThat(fixture.text(named, list, file))
          .isEqualTo(JobFixture.trawl(named, list, file))
          .contains(NAMED)
          .hasLineCount(NAMED.size());
    } finally {
      System.clearProperty("spark.sql.session.timeZone");
      System.clearProperty("spark.sql.ansi.enabled");
    }
  }
}

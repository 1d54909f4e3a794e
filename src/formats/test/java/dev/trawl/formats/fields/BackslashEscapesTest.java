package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.testing.RecordTexts;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BackslashEscapesTest {
  private static final RecordQuery QUERY = new RecordQuery(null, List.of("a"));

  @Test
  void rowsAsSparkAndMySqlWriteThemAreRead() {
    assertThat(values("a,b\n\"say \\\"hi\\\"\",1\n\"c:\\\\\",2\n"))
        .containsExactly("say \"hi\"", "c:\\");
    assertThat(values("b,a\n1,\"5\\\"\"\n2,\"x\"\n")).containsExactly("5\"", "x");
    assertThat(values("b,a\n1,\"5\\\"\"\n2,x\n")).containsExactly("5\"", "x");
    assertThat(values("b,a\n\"5\\\", red\",x\n")).containsExactly("x");
    assertThat(values("b,a\n1,\"say \\\"\nmore\"\n")).containsExactly("say \"\nmore");
    assertThat(values("\"b\",\"a\"\n1,\"\\\"x\\\ny\\0\"\n")).containsExactly("\"x\ny\0");
  }

  @Test
  void mySqlEscapesOutsideQuotesToo() {
    RecordQuery mysql = QUERY.escapedBy(Escape.MYSQL);
    String kept = "b\ta\nx\\\ty\tc:\\\\\n1\t\\N\n2\tsay \"hi\"\\n\n";
    String table = kept + "x\\\n\\\ny\ttwo\\\nlines\n";
    assertThat(values(table, mysql)).containsExactly("c:\\", "\\N", "say \"hi\"\n", "two\nlines");
    assertThat(values("b,a\nx\\,y,\"\\\"z\"\n1,cut\\\n", mysql)).containsExactly("\"z", "cut\\");
    for (int batchBytes = 1; batchBytes < table.length(); batchBytes++) {
      Filtering result =
          Filtering.inAnyBatches((table + "3\tz\n").getBytes(UTF_8), mysql, "lines", batchBytes);
      assertThat(result.copy()).isEqualTo(kept + "3\tz\n");
      assertThat(result.records()).last().isEqualTo("9:" + table.length());
    }
  }

  @Test
  void aBackslashStaysTextInATableThatDoublesItsQuotes() {
    assertThat(values("b,a\n1,\"c:\\\"\n2,\"d:\\\"\n3,x\n")).containsExactly("c:\\", "d:\\", "x");
    assertThat(values("b,a\n1,\"\"\"\\\"\"\\\\\"\n")).containsExactly("\"\\\"\\\\");
  }

  @Test
  void twoReadingsWithDifferentRowsNeedTheOption() {
    assertThat(values("a\n\"x\\\\y\"\n", QUERY.escapedBy(Escape.BACKSLASH)))
        .containsExactly("x\\y");
    String both = "b,a\n1,\"c:\\\"\n2,5\"\n";
    assertThat(values(both, QUERY.escapedBy(Escape.QUOTE))).containsExactly("c:\\", "5\"");
    assertThatThrownBy(() -> values(both))
        .hasMessageContaining("line 2")
        .hasMessageContaining("--escape");
  }

  @Test
  void noRowIsHiddenWhereverABatchEnds() {
    for (int seed = 0; seed < Integer.getInteger("trawl.tries", 60); seed++) {
      Random random = new Random(seed * 7919L);
      StringBuilder table = new StringBuilder("b,a\n");
      StringBuilder kept = new StringBuilder(table);
      for (int i = 0; i < 20; i++) {
        String value = RecordTexts.value(random);
        String row = i + ",\"x" + value.replace("\\", "\\\\").replace("\"", "\\\"") + "\"\n";
        table.append(row);
        kept.append(value.contains("\"") ? "" : row);
      }
      Filtering result =
          Filtering.inAnyBatches(
              table.toString().getBytes(UTF_8), QUERY, "\"", 1 + random.nextInt(60));
      if (!result.messages().isEmpty()) {
        assertThat(result.messages().get(0)).as(table.toString()).contains("--escape");
        result =
            Filtering.inAnyBatches(
                table.toString().getBytes(UTF_8), QUERY.escapedBy(Escape.BACKSLASH), "\"", 9);
      }
      assertThat(result.copy()).isEqualTo(new String(kept.toString().getBytes(UTF_8), ISO_8859_1));
    }
  }

  private static List<String> values(String table) {
    return values(table, QUERY);
  }

  private static List<String> values(String table, RecordQuery query) {
    ValueReader reader =
        new ValueReader(new ByteArrayInputStream(table.getBytes(UTF_8)), "in", query);
    List<String> values = new ArrayList<>();
    while (reader.next()) {
      values.add(new String(reader.value(0, 0), UTF_8));
    }
    return values;
  }
}

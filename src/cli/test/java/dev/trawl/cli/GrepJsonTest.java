package dev.trawl.cli;

import static dev.trawl.testing.Scenario.pick;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.cli.Shell.Result;
import dev.trawl.testing.Warcs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GrepJsonTest {
  @TempDir Path folder;

  @Test
  void rowsAgreeWithANaiveMatcher() {
    Shell shell = new Shell(folder);
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed * 7919L);
      boolean table = seed % 2 == 0;
      boolean invert = seed % 5 == 3;
      boolean large = seed < 2;
      long limit = seed % 4 == 3 ? 3 : Long.MAX_VALUE;
      List<String> patterns =
          List.of(word(random, large ? 7 : 2), word(random, 8), "c" + word(random, large ? 5 : 2));
      String file = folder.resolve("in").toString();
      StringBuilder text = new StringBuilder(table ? "x,y\n" : "");
      List<String> expected = new ArrayList<>();
      for (int line = table ? 2 : 1; line < (large ? 90_000 : 40); line++) {
        List<String> values = List.of(word(random, 1 + random.nextInt(20)), word(random, 9));
        String record = String.join(",", values);
        text.append(record).append('\n');
        StringJoiner matches = new StringJoiner(",");
        addMatches(
            table ? values.get(0) : record, table ? "\"field\":\"x\"," : "", patterns, matches);
        addMatches(table ? values.get(1) : "", "\"field\":\"y\",", patterns, matches);
        if ((matches.length() > 0) != invert && expected.size() < limit) {
          expected.add(
              "{\"file\":\"%s\",\"line\":%d,\"text\":\"%s\",\"matches\":[%s]}"
                  .formatted(file, line, record, matches));
        }
      }
      shell.file("in", text.toString());
      Result result =
          shell.line(
              "grep --json -j 3 -m "
                  + limit
                  + " --engine "
                  + pick(random, List.of(Engine.values())).name().toLowerCase(Locale.ROOT)
                  + (table ? " --field y --field x" : "")
                  + (invert ? " -v" : "")
                  + " -e "
                  + String.join(" -e ", patterns)
                  + " @in");
      assertThat(result.out().lines().toList())
          .as("seed %d: %s", seed, result.err())
          .isEqualTo(expected);
    }
  }

  @Test
  void aMatchHasItsFieldLabelAndOwnText() {
    Shell shell = new Shell(folder);
    shell.file("list", "p,l\nann,name\n");
    String record = "{\"id\":7,\"m\":{\"to\":[\"x\",\"\\n\\u0041NN\"]}}";
    String line = "grep --json -i -f @list --pattern-field p --label-field l --field m";
    String matches =
        "\"matches\":[{\"field\":\"m.to\",\"start\":1,\"end\":4,\"match\":\"ANN\",\"id\":2,\"pattern\":\"ann\",\"label\":\"name\"}]}\n";
    for (String text : List.of("\n" + record + "\n", "[{\"id\":1},\n" + record + "]")) {
      assertThat(shell.feed(text).line(line + " --id-field id").out())
          .isEqualTo("{\"file\":\"(standard input)\",\"line\":2,\"recordId\":\"7\"," + matches);
      assertThat(shell.feed(text).line(line).out())
          .contains("\"text\":\"{\\\"id")
          .endsWith("]}}\"," + matches);
      assertThat(shell.feed(text).line("find --json --field m NN").out())
          .contains("\"field\":\"m.to\",\"start\":2,");
    }
    Result misspelt = shell.feed(record).line(line + " --id-field ID");
    assertThat(misspelt.status()).isEqualTo(2);
    assertThat(misspelt.err()).contains("no selected record has a value in 'ID'");
    assertThat(shell.feed("1,ab\n").line("grep --json --field 2 --id-field 1 b").out())
        .contains("\"recordId\":\"1\",\"matches\":[{\"field\":\"2\",");
    assertThat(
            shell
                .feed(Warcs.conversion("ab"))
                .line("grep --json --field body --id-field warc-type b")
                .out())
        .contains("\"recordId\":\"conversion\",\"matches\":[{\"field\":\"body\",\"start\":1,");
  }

  @Test
  void aJudgedRecordHasAllOfItsMatchesButTheAllowedOnes() {
    Shell shell = new Shell(folder);
    shell.file("allowed", "ab c\n");
    shell.file("in", "ab ab\nab c ab bc ab\n");
    String line = "grep --json --min-matches 2 --except @allowed -e ab -e bc @in";
    assertThat(shell.line(line).out())
        .hasLineCount(1)
        .containsPattern("\"line\":2,.*\\[.\"start\":5,.*\"start\":8,.*\"start\":11,");
    assertThat(shell.line(line + " -v").out())
        .hasLineCount(1)
        .containsPattern("\"line\":1,.*\"start\":0,.*\"start\":3,");
    assertThat(shell.line("replace --with X --except @allowed ab @in").out())
        .isEqualTo("X X\nab c X bc X\n");
    shell.line("grep --min-matches 2 -e ab -e bc --output-dir @one --unmatched-dir @other @in");
    assertThat(folder.resolve("other/in")).hasContent("ab ab\n");
  }

  @Test
  void binaryTextIsGivenInHexOrSkipped() {
    Shell shell = new Shell(folder);
    assertThat(shell.feed("a\0\u00ff\n").line("grep --json a").out())
        .contains("\"textHex\":\"6100ff\"");
    assertThat(shell.feed("a\nb\0\n").line("grep --json -I a")).isEqualTo(new Result(1, "", ""));
    for (String misuse :
        List.of("--json -c", "--json -A1", "--id-field a --field a", "--json --id-field a")) {
      assertThat(shell.feed("a\n").line("grep a " + misuse).status()).as(misuse).isEqualTo(2);
    }
  }

  private static void addMatches(
      String value, String field, List<String> patterns, StringJoiner matches) {
    for (int start = 0; start < value.length(); start++) {
      for (int end = start + 1; end <= Math.min(value.length(), start + 8); end++) {
        String part = value.substring(start, end);
        if (patterns.contains(part)) {
          matches.add(
              "{%s\"start\":%d,\"end\":%d,\"match\":\"%s\",\"id\":%d,\"pattern\":\"%4$s\"}"
                  .formatted(field, start, end, part, patterns.indexOf(part) + 1));
        }
      }
    }
  }

  private static String word(Random random, int length) {
    StringBuilder word = new StringBuilder();
    while (word.length() < length) {
      word.append("abc".charAt(random.nextInt(3)));
    }
    return word.toString();
  }
}

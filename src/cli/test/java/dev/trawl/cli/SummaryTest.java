package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
    shell.file("a", "ab ab\nc\n\nab");
    shell.file("t.csv", "id,text\n1,\"ab\nab\"\nab,c\n3,c\n");
    shell.file("r.fa", ">a\nAACC\nAACC\n>a\nAACC\n>b\nGGG\n>b\nT\n");
    shell.file("empty", "");
  }

  @ParameterizedTest
  @CsvSource({
    "grep ab @a, 4, 2, bytes, 11",
    "grep -c -v c @a, 4, 3, bytes, 11",
    "grep -q ab @a @a, 8, 2, bytes, 22",
    "grep -l ab @a @empty, 4, 1, bytes, 11",
    "grep -m 1 ab @a, 4, 1, bytes, 11",
    "grep -m 0 ab @a, 4, 0, bytes, 11",
    "grep -v c --output-dir @clean @a, 4, 3, bytes, 11",
    "grep --field text ab @t.csv, 3, 1, bytes, 27",
    "find --field text ab @t.csv, 3, 1, bytes, 27",
    "count --field text ab @t.csv, 3, 1, bytes, 27",
    "count --total ab @a @a, 8, 4, bytes, 22",
    "count --coverage --ngrams 1 -e ab @a, 4, 2, bytes, 11",
    "count --coverage --ngrams 1 --min-coverage 1 -e ab-c -e c @a, 4, 1, bytes, 11",
    "count --coverage --ngrams 1 --field text ab @t.csv, 3, 1, bytes, 27",
    "seq grep -v AACC @r.fa, 4, 2, bases, 16",
    "seq grep -c --interleaved AACC @r.fa, 2, 1, bases, 16",
    "seq grep --by-id b @r.fa, 4, 2, bases, 16",
    "seq locate --region 5:-1 AACC @r.fa, 4, 1, bases, 16",
    "seq count --min-hits 2 AACC @r.fa, 4, 1, bases, 16"
  })
  void everyCommandGivesItsTotals(String line, int records, int selected, String unit, int size)
      throws IOException {
    assertThat(summaryOf(line))
        .startsWith("{" + totals(records, selected, unit, size) + ",\"inputs\":[{");
  }

  /** Some lines are longer than a batch, and most batches end inside a line. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "grep -c",
        "find",
        "count",
        "count --match leftmost-longest",
        "count --engine ffbf",
        "grep --engine ffbf"
      })
  void linesAreCountedOnceAcrossBatches(String command) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    for (int line = 0; line < 300; line++) {
      String part = "x".repeat(random.nextInt(9000)) + (random.nextInt(3) == 0 ? "needle" : "");
      text.append(part.repeat(line % 100 == 7 ? 400 : 1)).append('\n');
    }
    shell.file("long", text.toString());
    long matching = text.toString().lines().filter(line -> line.contains("needle")).count();
    assertThat(summaryOf(command + " -j 2 needle @long"))
        .startsWith("{" + totals(300, matching, "bytes", text.length()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"find", "count", "grep", "count --coverage --ngrams 1"})
  void sharesAddUp(String command) throws IOException {
    shell.file("cut", "ab " + "x".repeat(40_000) + " ab\nc\n\n" + "y".repeat(20_000) + " ab");
    long[] sums = new long[3];
    for (int share = 1; share <= 5; share++) {
      shell.line(command + " ab @cut --summary @s.json --shard " + share + "/5");
      String[] numbers = Files.readString(folder.resolve("s.json")).split("\\D+", -1);
      Arrays.setAll(sums, i -> sums[i] + Long.parseLong(numbers[i + 1]));
    }
    assertThat(sums).containsExactly(4, 2, Files.size(folder.resolve("cut")));
  }

  @Test
  void aSkippedRecordCountsOnlyInBytes() throws IOException {
    shell.file("bad.jsonl", "{\"t\":\"ab\"}\n{\"t\":\"ab\n{\"t\":\"c\"}\n");
    assertThat(summaryOf("grep --field t --skip-malformed ab @bad.jsonl"))
        .startsWith("{" + totals(2, 1, "bytes", 30));
  }

  @Test
  void eachInputIsListed() throws IOException {
    shell.feed("ab\n").line("count ab - @missing --summary @s.json");
    assertThat(Files.readString(folder.resolve("s.json")))
        .startsWith(
            "{"
                + totals(1, 1, "bytes", 3)
                + ",\"inputs\":[{\"file\":\"(standard input)\","
                + totals(1, 1, "bytes", 3)
                + "},{\"file\":\""
                + folder
                + "/missing\","
                + totals(0, 0, "bytes", 0)
                + ",\"error\":")
        .endsWith("}]}\n");
  }

  @ParameterizedTest
  @CsvSource({
    "grep ab @a --summary @a, input file is also the output",
    "find -f @a @t.csv --summary @a, input file is also the output",
    "grep ab @a --summary @no/s, no/s: ",
    "seq grep AACC @r.fa -o @s --summary @s, name the same file",
    "seq grep AACC @r.fa --summary -, cannot both go to standard output"
  })
  void aBadNameIsRefusedBeforeTheSearch(String line, String cause) {
    Result result = shell.line(line);
    assertThat(result.err()).contains(cause);
    assertThat(result.out()).isEmpty();
    assertThat(result.status()).isEqualTo(2);
  }

  /** It must change no other result. */
  private String summaryOf(String line) throws IOException {
    assertThat(shell.line(line + " --summary @s.json")).isEqualTo(shell.line(line));
    return Files.readString(folder.resolve("s.json"));
  }

  private static String totals(long records, long selected, String unit, long size) {
    return "\"records\":" + records + ",\"selected\":" + selected + ",\"" + unit + "\":" + size;
  }
}

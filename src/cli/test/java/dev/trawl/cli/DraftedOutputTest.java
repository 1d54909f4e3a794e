package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Several threads draft their output, and one thread writes it in order, so each checks the other.
 * With the least memory, a batch has 128 KiB and its draft about 1 MiB.
 */
class DraftedOutputTest {
  private static final int BYTES = 450_000;

  @TempDir static Path folder;
  private static Shell shell;

  @BeforeAll
  static void writeFiles() {
    shell = new Shell(folder);
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    StringBuilder table = new StringBuilder("id,text\n");
    StringBuilder json = new StringBuilder();
    StringBuilder reads = new StringBuilder();
    for (int i = 0; text.length() < BYTES; i++) {
      // The second batch has no "rare", so that context crosses it.
      boolean rare = random.nextInt(40) == 0 && text.length() / 140_000 != 1;
      String line = letters(random, "abc ", random.nextInt(60)) + (rare ? "rare" : "");
      text.append(line).append('\n');
      table.append(i).append(',').append(line).append(i % 3000 == 0 ? "\n\n" : "\n");
      json.append("{\"a\":\"").append(line).append("\",\"b\":\"rare\"}\n");
      String read = letters(random, "ACGT", 24);
      reads.append("@r").append(i / 2).append('\n').append(read).append("\n+\n");
      reads.append(read).append('\n');
    }
    shell.file("text", text.toString());
    shell.file("small", "rare\nab\n");
    shell.file("binary", text.substring(0, 200_000) + '\0' + text.substring(200_000));
    shell.file("line", letters(random, "abc", BYTES));
    shell.file("run", "a".repeat(BYTES));
    shell.file("table.csv", table.toString());
    shell.file("broken.jsonl", json + "{\"a\":\n" + json);
    shell.file("reads.fq", reads.toString());
    shell.file("genome.fa", ">g\n" + letters(random, "ACGT", BYTES) + "\n");
    shell.file("list.tsv", "ab\tone\nabca\ttwo\nbc\t" + "x".repeat(200) + "\ncab\tfour\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grep -v -e rare @text",
        "grep -n -b -T -e rare @small @text @small",
        "grep -o -n -e abca -e rare @text",
        "grep -n -C 45 --color=always -e rare @text @small",
        "grep -B 9000 -A 2 -e rare @text",
        "grep -A 100 -e rare @text",
        "grep -v -A 0 -e abc @text",
        "grep -A 3 -m 200 -e rare @text @text",
        "grep -v -m 9000 -e rare @text",
        "grep -n -B 2 -e rare @binary @small",
        "grep -I -e rare @binary @small",
        "grep -o -H -e a @line",
        "grep --with-pattern --min-matches 2 -e rare -e abc @text",
        "grep -n -C 1 --field text -e rare @table.csv @table.csv",
        "grep -v --field a -e rare @broken.jsonl",
        "grep --json -m 200 -e rare @text",
        "grep --json -e ab -e bc -e ca @text",
        "find -n -e rare -e abca @small @text @small",
        "find --match leftmost-longest -n -e a -e b -e c -e abca -e bc -e cab @line @small",
        "find --match leftmost-first -e aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa @run",
        "find --match leftmost-longest --label-field 2 -f @list.tsv @line",
        "find --field text --label-field 2 -f @list.tsv @table.csv",
        "find --json --field a --field b -e rare @broken.jsonl",
        "replace -e a --with ................................................ @line",
        "seq grep -v -e ACGTAC @reads.fq",
        "seq locate --bed -e ACGTA @reads.fq",
        "seq locate --json -e ACG -e TT @genome.fa"
      })
  void threadsWriteWhatOneWrites(String line) {
    Shell.Result one = shell.line(line + " --memory 100M --threads 1");
    Shell.Result several = shell.line(line + " --memory 100M --threads 3");
    assertThat(one.out().length()).as(one.err()).isGreaterThan(1000);
    assertThat(several.err()).isEqualTo(one.err());
    assertThat(several.status()).isEqualTo(one.status());
    assertThat(several.out().equals(one.out())).as("the same output").isTrue();
  }

  /** Dense rows are written from a template, by any number of threads. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void denseRowsHaveTheirOwnNumbers(boolean json) throws IOException {
    String text = Files.readString(folder.resolve("text"), ISO_8859_1).substring(0, 140_000);
    String file = shell.file("part", text);
    List<String> patterns = List.of("a", "ab", "c ", "rare");
    StringBuilder expected = new StringBuilder();
    for (int at = 0, line = 1; at < text.length(); line += text.charAt(at++) == '\n' ? 1 : 0) {
      for (int id = 1; id <= patterns.size(); id++) {
        String pattern = patterns.get(id - 1);
        if (text.startsWith(pattern, at)) {
          int end = at + pattern.length();
          expected.append(
              json
                  ? "{\"file\":\""
                      + file
                      + "\",\"start\":"
                      + at
                      + ",\"end\":"
                      + end
                      + ",\"id\":"
                      + id
                      + ",\"pattern\":\""
                      + pattern
                      + "\"}\n"
                  : file + '\t' + line + '\t' + at + '\t' + end + '\t' + id + '\t' + pattern
                      + '\n');
        }
      }
    }
    shell.file("dense", String.join("\n", patterns));
    String found =
        shell.line("find --engine dfa -f @dense @part " + (json ? "--json" : "-n")).out();
    assertThat(found.contentEquals(expected)).as("the expected rows").isTrue();
  }

  @Test
  void copiesDivideTheLines() throws IOException {
    shell.line(
        "grep -v -e rare @text --memory 100M --threads 3 --output-dir @kept --unmatched-dir @rest");
    List<String> lines = Files.readAllLines(folder.resolve("text"), ISO_8859_1);
    assertThat(Files.readAllLines(folder.resolve("kept/text"), ISO_8859_1))
        .isEqualTo(lines.stream().filter(line -> !line.contains("rare")).toList());
    assertThat(Files.readAllLines(folder.resolve("rest/text"), ISO_8859_1))
        .isEqualTo(lines.stream().filter(line -> line.contains("rare")).toList());
  }

  @Test
  void aClosedPipeEndsTheRunQuietly() {
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    String text = folder.resolve("text").toString();
    Shell.Result one = shell.runInto(closed, List.of("find", "-n", "--threads=1", "a", text));
    assertThat(one.err()).isEmpty();
    assertThat(
            shell.runInto(closed, List.of("find", "-n", "--memory=100M", "--threads=3", "a", text)))
        .isEqualTo(one);
  }

  private static String letters(Random random, String alphabet, int count) {
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < count; i++) {
      letters.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return letters.toString();
  }
}

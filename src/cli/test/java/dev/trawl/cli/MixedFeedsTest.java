package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Feeds, allow lists and logs in the forms that their tools write by default. */
class MixedFeedsTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
  }

  @Test
  void stixPatternsGiveTheirValuesAndTheOthersAreCounted() {
    String hash = "0123456789abcdef".repeat(4);
    shell.file(
        "bundle.json",
        """
        {"type": "bundle", "objects": [
          {"name": "A", "pattern": "[domain-name:value = 'bad.test']"},
          {"name": "B", "pattern": "[ipv4-addr:value ISSUBSET '192.0.2.0/24']"},
          {"name": "C", "pattern": "[file:hashes.'SHA-256'='%s']"},
          {"name": "D", "pattern": "[url:value = 'http://a.test/x?y=1']"},
          {"name": "E", "pattern": "[file:name = 'b.test']"},
          {"name": "F", "pattern": "[domain-name:value != 'b.test']"},
          {"name": "G", "pattern": "([url:value = 'b.test'] AND [url:value = 'c.test'])"}]}
        """
            .formatted(hash));
    shell.file("log", "www.bad.test 192.0.2.9 " + hash + " https://a.test/x?y=1 b.test\n");
    Result result =
        shell.line(
            "count --indicators -f @bundle.json --pattern-records objects --pattern-field pattern"
                + " --label-field name @log");
    assertThat(result.out().lines())
        .containsExactly(
            "1\tbad.test\tA",
            "1\t192.0.2.0/24\tB",
            "1\t" + hash + "\tC",
            "1\thttp://a.test/x?y=1\tD");
    assertThat(result.err()).contains("were skipped (3, ");
  }

  @Test
  void tcpdumpMayNameBothTheHostAndThePort() {
    String hits = "IP me.51000 > bad.test.https: [S]\nIP a.bad.test.domain > me.5353: 1\n";
    shell.file("log", hits + "IP me > bad.test.example: ICMP\nGET bad.test.https\n");
    assertThat(shell.line("grep --indicators -e bad.test @log").out()).isEqualTo(hits);
  }

  @Test
  void theRemedyForAnAllowListOfRecordsWorks() {
    shell.file("allowed.jsonl", "{\"w\": \"better\"}\n");
    shell.file("text", "better\nbet\n");
    assertThat(shell.line("grep -e bet --except @allowed.jsonl @text").err())
        .contains("--pattern-field; for --except, do that in 'trawl compile'");
    shell.line("compile -f @allowed.jsonl --pattern-field w -o @allowed.trawl");
    assertThat(shell.line("grep -e bet --except @allowed.trawl @text"))
        .isEqualTo(new Result(0, "bet\n", ""));
  }
}

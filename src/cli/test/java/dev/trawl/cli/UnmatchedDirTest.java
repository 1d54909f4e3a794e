package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnmatchedDirTest {
  @TempDir Path folder;

  @Test
  void theTwoFoldersTogetherHoldEveryRecord() throws IOException {
    Shell shell = new Shell(folder);
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed * 7919L);
      int format = seed % 4;
      boolean invert = random.nextBoolean();
      List<String> with = new ArrayList<>();
      List<String> without = new ArrayList<>();
      List<String> all = new ArrayList<>();
      for (int i = 0; i < (seed < 4 ? 70_000 : 1 + random.nextInt(9)); i++) {
        String value = i + "-" + random.nextInt(30);
        all.add(format < 2 ? value + ",padding" : "{\"t\":\"" + value + "\"}");
        (value.contains("-1") ? with : without).add(all.get(i));
      }
      shell.file("in/sub/a", document(format, all));
      Result result =
          shell.line(
              "grep -r -j 3 -e -1 --output-dir @one --unmatched-dir @other @in"
                  + (format > 0 ? " --field t" : "")
                  + (invert ? " -v" : ""));
      assertThat(result.err()).isEmpty();
      assertThat(
              Files.readString(folder.resolve("one/sub/a"))
                  .equals(document(format, invert ? without : with)))
          .as("seed %d", seed)
          .isTrue();
      assertThat(
              Files.readString(folder.resolve("other/sub/a"))
                  .equals(document(format, invert ? with : without)))
          .as("seed %d", seed)
          .isTrue();
    }
  }

  @Test
  void anInputIsSkippedOnlyIfBothCopiesAreUpToDate() throws IOException {
    Shell shell = new Shell(folder);
    shell.file("in", "a\nb\n");
    String line = "grep a @in --skip-existing --output-dir ";
    shell.line(line + "@one");
    shell.line(line + "@one --unmatched-dir @other");
    assertThat(folder.resolve("other/in")).hasContent("b\n");
    shell.file("other/in", "kept");
    shell.line(line + "@one --unmatched-dir @other");
    assertThat(folder.resolve("other/in")).hasContent("kept");
    shell.line(line + "@other --unmatched-dir @one");
    assertThat(folder.resolve("other/in")).hasContent("a\n");
    assertThat(folder.resolve("one/in")).hasContent("b\n");
  }

  @Test
  void theSecondFolderHasEveryGuard() {
    Shell shell = new Shell(folder);
    shell.file("in/a", "{\"t\":\"a\"}\n{\"t\":\"b\"}\n{");
    Map<String, String> refusals =
        Map.of(
            "--unmatched-dir @x", "needs --output-dir",
            "--output-dir @x --unmatched-dir @x/y", "inside, the other",
            "--output-dir @x --unmatched-dir @in/y", "inside the input",
            "--output-dir @x --unmatched-dir @y -m1", "-count",
            "--output-dir @one --unmatched-dir @other --field t", "malformed");
    refusals.forEach(
        (options, message) ->
            assertThat(shell.line("grep -r a @in " + options).err()).contains(message));
    assertThat(folder.resolve("x")).doesNotExist();
    assertThat(folder.resolve("one")).isEmptyDirectory();
    assertThat(folder.resolve("other")).isEmptyDirectory();
  }

  @Test
  void pairsOfReadsAreDividedToo() {
    Shell shell = new Shell(folder);
    shell.file("r1", ">a\nAACCA\n>b\nTTTTT\n");
    shell.file("r2", ">a\nCCCCC\n>b\nGGGGG\n");
    assertThat(
            shell
                .line("seq grep -e AACCA @r1 --in2 @r2 --output-dir @one --unmatched-dir @other")
                .status())
        .isZero();
    assertThat(folder.resolve("one/r2")).hasContent(">a\nCCCCC\n");
    assertThat(folder.resolve("other/r1")).hasContent(">b\nTTTTT\n");
    assertThat(folder.resolve("other/r2")).hasContent(">b\nGGGGG\n");
  }

  /** Lines, a table, JSON Lines or an array. */
  private static String document(int format, List<String> records) {
    return format == 3
        ? "[" + String.join(",", records) + "]\n"
        : (format == 1 ? "t,u\n" : "")
            + String.join("\n", records)
            + (records.isEmpty() ? "" : "\n");
  }
}

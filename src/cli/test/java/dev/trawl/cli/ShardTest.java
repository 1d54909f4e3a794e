package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardTest {
  private static final List<String> PIECES =
      List.of("ab", "abab", "b", "AB", " ", "\n", "\n", "\r\n", Shell.utf8("é"), "x".repeat(300));
  private static final List<String> PRINTING =
      List.of(
          "grep",
          "grep -v",
          "grep -obw",
          "grep -ix",
          "grep -a",
          "grep -Ih",
          "grep -z",
          "grep --raw",
          "find",
          "find -iw");

  @TempDir Path folder;

  @Test
  void theOutputsInOrderEqualOneRunAndTheCountsAddUp() throws IOException {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      Path inputs = Files.createDirectory(folder.resolve("case" + seed));
      Shell shell = new Shell(inputs);
      for (int left = 1 + random.nextInt(4); left > 0; left--) {
        shell.file("file" + left, randomFile(random));
      }
      String operands = " -e ab -e bab -e xxxb -r " + inputs;
      int shards = 1 + random.nextInt(seed % 5 == 0 ? 60 : 9);

      String printing = PRINTING.get(random.nextInt(PRINTING.size())) + operands;
      assertThat(sharded(shell, printing, shards))
          .as("seed %d: %s in %d", seed, printing, shards)
          .isEqualTo(run(shell, printing).out());
      for (String counting : List.of("grep -c" + operands, "count" + operands)) {
        assertThat(sums(sharded(shell, counting, shards)))
            .as("seed %d: %s in %d", seed, counting, shards)
            .isEqualTo(sums(run(shell, counting).out()));
      }
    }
  }

  @Test
  void oneFileIsSharedEvenlyAndMayHaveMoreShardsThanBytes() {
    Shell shell = new Shell(folder);
    String file = shell.file("lines", "a1\na2\na3\na4\n");
    assertThat(run(shell, "grep a --shard 2/2 " + file).out()).isEqualTo("a3\na4\n");
    assertThat(sharded(shell, "grep a " + file, 29)).isEqualTo("a1\na2\na3\na4\n");
    assertThat(run(shell, "grep a --shard 999999999/999999999 " + file).status()).isEqualTo(1);
  }

  @Test
  void aFileThatTurnsBinaryLateFailsUnlessItIsTakenAsText() {
    Shell shell = new Shell(folder);
    String file = shell.file("late", "a line\n".repeat(50_000) + "\0 a\n");
    Shell.Result last = run(shell, "grep a --shard 2/2 " + file);
    assertThat(last.status()).isEqualTo(2);
    assertThat(last.err()).contains("--shard needs -a");
    assertThat(sharded(shell, "grep -a a " + file, 3))
        .isEqualTo(run(shell, "grep -a a " + file).out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grep -n",
        "grep -m1",
        "grep -l",
        "grep -L",
        "grep -q",
        "grep -A1",
        "grep -B1",
        "grep -2",
        "grep -",
        "count --missing",
        "count --match=leftmost-first",
        "find --match=leftmost-longest",
        "grep --shard=0/2",
        "grep --shard=3/2",
        "grep --shard=2"
      })
  void whatCannotBeShardedIsRefused(String command) {
    Shell shell = new Shell(folder);
    Shell.Result result =
        run(shell, command.replace(" ", " --shard=1/2 ") + " -e a " + shell.file("text", "a\n"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("--shard").hasLineCount(1);
  }

  private static byte[] randomFile(Random random) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int left = random.nextInt(List.of(1, 10, 300, 9000).get(random.nextInt(4)));
        left > 0;
        left--) {
      text.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    switch (random.nextInt(6)) {
      case 0 -> text.insert(0, Shell.utf8("\ufeff"));
      case 1 -> text.insert(Math.min(text.length(), random.nextInt(5000)), '\0');
      default -> {}
    }
    byte[] bytes = text.toString().getBytes(StandardCharsets.ISO_8859_1);
    if (random.nextInt(4) > 0) {
      return bytes;
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip =
        new GZIPOutputStream(packed) {
          {
            // Stored blocks keep some files too large to be decoded at once.
            def.setLevel(random.nextInt(2));
          }
        }) {
      gzip.write(bytes);
    }
    return packed.toByteArray();
  }

  private static Shell.Result run(Shell shell, String command) {
    return shell.run(command.split(" ", -1));
  }

  private static String sharded(Shell shell, String command, int shards) {
    StringBuilder out = new StringBuilder();
    for (int shard = 1; shard <= shards; shard++) {
      Shell.Result result = run(shell, command + " --shard=" + shard + "/" + shards);
      assertThat(result.status()).as(result.err()).isLessThan(2);
      out.append(result.out());
    }
    return out.toString();
  }

  /** Adds up lines of the forms {@code FILE:COUNT} and {@code COUNT<tab>PATTERN}. */
  private static Map<String, Long> sums(String output) {
    Map<String, Long> sums = new HashMap<>();
    for (String line : output.lines().toList()) {
      String[] fields = line.split("[\t:]", -1);
      int count = line.contains(":") ? 1 : 0;
      sums.merge(fields[1 - count], Long.parseLong(fields[count]), Long::sum);
    }
    return sums;
  }
}

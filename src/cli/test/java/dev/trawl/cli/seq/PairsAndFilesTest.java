package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairsAndFilesTest {
  private static final String A1 = read("a/1", "GATTACA");
  private static final String A2 = read("a/2", "CCCCCCC");
  private static final String B1 = read("b 1:N", "CCCCCCC");
  private static final String B2 = read("b 2:N", "CCCCCCC");
  private static final String C1 = read("c.1", "CCCCCCC");
  private static final String C2 = read("c.2", "TGTAATC");

  @TempDir private Path folder;
  private Shell shell;
  private String firsts;
  private String seconds;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
    firsts = shell.file("in/1.fq", A1 + B1 + C1);
    seconds = shell.file("in/2.fq", A2 + B2 + C2);
  }

  @Test
  void matesAreKeptOrDroppedTogether() {
    assertThat(grep(firsts, "--in2", seconds).out()).isEqualTo(A1 + A2 + C1 + C2);
    assertThat(grep("-c", firsts, "--in2", seconds).out()).isEqualTo("2\n");
    shell.feed(A1 + A2 + B1 + B2 + C1 + C2);
    assertThat(grep("-v", "--interleaved").out()).isEqualTo(B1 + B2);
  }

  @ParameterizedTest
  @CsvSource({"fq,4061", "fq.gz,1f8b", "fq.zst,28b5", "fq.xz,fd37", "fq.bz2,425a"})
  void outputsAreCompressedByTheirEndings(String ending, String magic) throws IOException {
    Result result =
        grep(
            "-c",
            firsts,
            "--in2",
            seconds,
            "-o",
            path("1." + ending),
            "--out2",
            path("2." + ending));
    assertThat(result).isEqualTo(new Result(0, "2\n", ""));
    assertThat(HexFormat.of().formatHex(Files.readAllBytes(folder.resolve("1." + ending))))
        .startsWith(magic);
    assertThat(grep("-e", "C", path("1." + ending)).out()).isEqualTo(A1 + C1);
    assertThat(grep("-e", "C", path("2." + ending)).out()).isEqualTo(A2 + C2);
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void filesOutOfStepLeaveNoOutput() {
    assertFails("record 2 (c.2): the pairs are out of step", A2 + C2 + B2);
    assertFails("1.fq: record 3 (c.1): it has no mate", A2 + B2);
    assertFails("bad.fq: record 4 (a/2): it has no mate", A2 + B2 + C2 + A2);
    assertFails("bad.fq: record 3 (c.2): the file ends", A2 + B2 + "@c.2\nAC");
    shell.feed(A1 + A2 + B1);
    assertThat(grep("--interleaved").err()).contains("the number of records is odd");
  }

  @Test
  void aFailedRunKeepsTheFileThatWasThere() {
    String old = shell.file("old.fq", "old");
    assertThat(grep("-o", old, firsts, path("absent")).status()).isEqualTo(2);
    assertThat(Path.of(old)).hasContent("old");
    assertThat(grep("-o", old, firsts).status()).isZero();
    assertThat(Path.of(old)).hasContent(A1);
  }

  @Test
  void refusesOutputsThatWouldLoseData() {
    assertThat(grep("-o", firsts, firsts).err()).contains("input file is also the output");
    assertThat(grep(firsts, "--in2", seconds, "-o", path("x"), "--out2", path("./x")).err())
        .contains("name the same file");
    assertThat(grep("-o", path("no/x"), firsts).err()).contains("no/x: No such file");
    assertThat(folder.toFile().list()).containsExactly("in");
  }

  private void assertFails(String message, String secondMates) {
    String bad = shell.file("in/bad.fq", secondMates);
    Result result = grep(firsts, "--in2", bad, "-o", path("1.fq.gz"), "--out2", path("2.fq"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(folder.toFile().list()).containsExactly("in");
  }

  private Result grep(String... words) {
    List<String> all = new ArrayList<>(List.of("seq", "grep", "-e", "GATTACA"));
    all.addAll(List.of(words));
    return shell.run(all);
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  private static String read(String header, String sequence) {
    return "@" + header + "\n" + sequence + "\n+\n" + "I".repeat(sequence.length()) + "\n";
  }
}

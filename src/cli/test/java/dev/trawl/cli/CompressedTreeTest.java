package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.formats.CompressedOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compressed files that are searched at once give what their texts give one after another. */
class CompressedTreeTest {
  private static final List<String> ENDINGS = List.of(".gz", ".gz", ".zst", "", ".bgz", ".gz");
  private static final String PDF = "%PDF-1.4\n1 0 obj\n";
  private static final List<String> AT_ONCE = List.of("-j4", "--memory=128M");

  @TempDir static Path folder;
  private static Shell shell;

  @BeforeAll
  static void writeBothTrees() throws IOException {
    shell = new Shell(folder);
    Random random = new Random(1);
    for (int i = 10; i < 22; i++) {
      String text = lines(i % 5 == 4 ? 10 : 500_000, random);
      shell.file("plain/" + i, text);
      shell.file("packed/" + i, compress(ENDINGS.get(i % ENDINGS.size()), text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grep -nb -e 12345",
        "grep -n -C1 -e 12345",
        "grep -n -m3 -e 1234",
        "grep -c -e 7",
        "grep -vc -e 7",
        "grep -l -e 12345",
        "grep -L -e 12345",
        "grep -nv -e 1 -e 2 -e 3",
        "find -w -e 12345 -e 777",
        "find --engine=ffbf -e 12345",
        "count -e 1 -e 12345",
        "grep -n --format csv --field 1 -w -e 12345",
        "find --format csv --field 1 -e 12345",
        "grep -c --format csv --field 1 -e 7"
      })
  void theResultIsThatOfThePlainFiles(String command) {
    Shell.Result expected = run(command, List.of("-j1", "-r", folder + "/plain"));
    List<String> rest = new ArrayList<>(AT_ONCE);
    rest.addAll(List.of("-r", folder + "/packed"));
    Shell.Result result = run(command, rest);
    assertThat(result.out().replace("/packed/", "/plain/")).isNotEmpty().isEqualTo(expected.out());
    assertThat(result.err()).isEmpty();
    assertThat(result.status()).isEqualTo(expected.status());
  }

  @Test
  void messagesNameTheFilesInOrder() throws IOException {
    String hay = lines(3_000_000, new Random(2));
    String escaped = "caf\\u00e9\n";
    byte[] whole = compress(".gz", hay);
    List<String> files =
        List.of(
            shell.file("a", compress(".gz", hay + escaped + hay.substring(0, 500_000))),
            shell.file("b", Arrays.copyOf(compress(".gz", escaped + hay), 50_000)),
            folder + "/c",
            shell.file("d", compress(".gz", PDF + hay.substring(0, 90_000))),
            shell.file("e", Arrays.copyOf(whole, 20_000)),
            shell.file("f", PDF));
    List<String> rest = new ArrayList<>(AT_ONCE);
    rest.addAll(List.of("-f", shell.file("list", Shell.utf8("café\n"))));
    rest.addAll(files);
    Shell.Result result = run("grep", rest);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err().lines().map(line -> line.replaceAll(".*" + folder + "/(.):.*", "$1")))
        .containsExactly("a", "b", "c", "e", "d", "f");
  }

  @Test
  void aQuietSearchSaysNothingOfTheFilesAfterItsMatch() throws IOException {
    String hay = lines(2_000_000, new Random(3));
    List<String> rest = new ArrayList<>(AT_ONCE);
    rest.add(shell.file("first", compress(".gz", hay + "needle\n" + hay)));
    rest.addAll(List.of(shell.file("pdf", PDF), folder + "/missing"));
    assertThat(run("grep -q -e needle", rest)).isEqualTo(new Shell.Result(0, "", ""));
  }

  @Test
  void theLastLineOfProgressCountsTheFiles() {
    assertThat(run("count --progress -e 12345 -r", List.of(folder + "/packed")).err())
        .contains("100%  12 files, 4.8 MiB at ");
  }

  private static Shell.Result run(String command, List<String> rest) {
    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(rest);
    return shell.run(words);
  }

  private static String lines(int bytes, Random random) {
    StringBuilder text = new StringBuilder();
    while (text.length() < bytes) {
      text.append("line ").append(random.nextInt(200_000)).append('\n');
    }
    return text.toString();
  }

  private static byte[] compress(String ending, String text) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (OutputStream out =
        ending.equals(".gz")
            ? new GZIPOutputStream(stored) {
              {
                def.setLevel(1);
              }
            }
            : CompressedOutput.byEnding("file" + ending, stored, 1)) {
      out.write(text.getBytes(ISO_8859_1));
    }
    return stored.toByteArray();
  }
}

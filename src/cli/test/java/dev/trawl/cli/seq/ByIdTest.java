package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ByIdTest {
  private static final String LONG = "ACGT".repeat(10);
  private static final String R1 = read("r1 r2");
  private static final String R2 = read("r2\tx");
  private static final String OTHERS = read("r10") + read("r1.1") + read("xr1") + read("R1");

  @TempDir private Path folder;
  private Shell shell;
  private String reads;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
    reads = shell.file("reads.fq", R1 + OTHERS + R2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "r1\nr2",
        "r2\r\n\r\n r1 \r\nr2\r\n",
        "r1\rr2\r",
        "@r1 r10\n>r2\tr10\n",
        ">r1\nr2\n",
        "> r1\n>\n\u00ef\u00bb\u00bfr2\n",
        ">r1 one\nACGTACGTACGTACGTACGTACGTACGTACGT\nxr1\n>r2\nAC\n",
        "@r1\nACG\n+\nr10\n@r2\nACG\n+\n@R1\n"
      })
  void takesTheIdOfEachLineOrRecord(String list) {
    String ids = shell.file("ids", list);
    assertThat(grep("-f", ids, reads)).isEqualTo(new Result(0, R1 + R2, ""));
    assertThat(grep("-v", "-f", ids, reads)).isEqualTo(new Result(0, OTHERS, ""));
  }

  @Test
  void takesArgumentsTablesAndDictionaries() {
    assertThat(grep("r1", reads).out()).isEqualTo(R1);
    assertThat(grep("-c", "-i", "-e", "r1", "-e", "@r2", reads).out()).isEqualTo("3\n");
    String table = shell.file("t.csv", "taxon,read\nr10,r1\nr10,\"@r2 a,b\"\n");
    assertThat(grep("--pattern-field", "read", "-f", table, reads).out()).isEqualTo(R1 + R2);
    String list = shell.file("ids", "@r1 x\nr2\n");
    String stored = folder.resolve("ids.trawl").toString();
    for (String rule : List.of("-x", "--no-ignore-case", "-i")) {
      assertThat(shell.run("compile", rule, "-f", list, "-o", stored).status()).isZero();
      assertThat(grep("--dict", stored, reads).out())
          .isEqualTo(rule.equals("-i") ? R1 + read("R1") + R2 : R1 + R2);
    }
    assertThat(grep("-f", stored, reads).err()).contains("give it with --dict");
  }

  @ParameterizedTest
  @CsvSource({"a,a/1,a/2", "a/1,a/1,a/2", "a/2,a/1,a/2", "a/2,a 1:N,a 2:N", "s.1.3,s.1.1,s.1.3"})
  void aPairIsListedWithEitherEndingOrNone(String id, String first, String second) {
    String other = read("b/1") + read("b/2");
    String pair = read(first) + read(second);
    String file = shell.file("pairs.fq", other + pair + other);
    assertThat(grep("--interleaved", id, file)).isEqualTo(new Result(0, pair, ""));
    assertThat(grep("--interleaved", "-vc", id, file).out()).isEqualTo("2\n");
  }

  @Test
  void saysWhyNothingMatched() {
    String file = shell.file("1.fq", read("a/1") + read("b/1"));
    Result result = grep("b", file);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("only by an ending /1 or /2");
    assertThat(grep("-e", "a/1", "-e", "b", file))
        .isEqualTo(new Result(0, read("a/1"), "trawl: warning: 1 listed ID was not found: b\n"));
    assertThat(grep("-f", shell.file("t", "r1,9606\n"), reads).err()).contains("--pattern-field");
    assertThat(grep("-f", shell.file("q", "\"r1\"\n"), reads).err()).contains("in quotes");
    assertThat(grep("-f", shell.file("empty", ""), reads).err()).contains("the list is empty");
    assertThat(grep("-vc", "-f", shell.file("empty", ""), reads).out()).isEqualTo("6\n");
  }

  @Test
  void refusesWhatCannotBeMeant() {
    for (String option : List.of("-k3", "-d", "-m1", "-P", "--circular", "--min-hits=2")) {
      assertThat(grep(option, "r1", reads).err()).contains("--by-id searches no sequence");
    }
    assertThat(grep("-e", " ", reads).err()).contains("the ID is empty");
    assertThat(grep(shell.file("ids", "r1\n"), reads).err()).contains("-f");
    assertThat(grep("-f", shell.file("wide", "r\0001\000"), reads).err()).contains("UTF-16");
    assertThat(grep("-f", shell.file("long", "x".repeat(1 << 21)), reads).err()).contains("1 MiB");
  }

  /** Some records are longer than a batch, and the list has several blocks. */
  @ParameterizedTest
  @CsvSource({"auto,>", "auto,@", "ffbf,>", "ffbf,@", "lookup,@", "dfa,@"})
  void agreesWithASetOnEveryEngine(String engine, char mark) {
    Random random = new Random(5);
    StringBuilder all = new StringBuilder();
    StringBuilder list = new StringBuilder();
    StringBuilder listed = new StringBuilder();
    StringBuilder others = new StringBuilder();
    for (int i = 0; i < 8000; i++) {
      String id = "instrument:flowcell:" + i;
      String sequence = i % 1000 < 2 ? LONG.repeat(8000) : LONG;
      String record = mark == '@' ? read(id, sequence) : "> " + id + " x\n" + sequence + "\n";
      boolean wanted = i / 2000 != 1 && random.nextBoolean();
      all.append(record);
      list.append(wanted ? id : id + "x").append('\n');
      (wanted ? listed : others).append(record);
    }
    List<String> common =
        List.of(
            "--engine=" + engine,
            "--memory=120M",
            "-f",
            shell.file("ids", list.toString()),
            shell.file("many", all.toString()));
    Result result = grep(common);
    assertThat(result.out()).isEqualTo(listed.toString());
    long absent = list.chars().filter(letter -> letter == 'x').count();
    assertThat(result.err())
        .startsWith("trawl: warning: " + absent + " listed IDs")
        .hasLineCount(1);
    Path rest = folder.resolve("rest");
    assertThat(grep(common, "-v", "--unmatched=" + rest).out()).isEqualTo(others.toString());
    assertThat(rest).hasContent(listed.toString());
  }

  private Result grep(String... words) {
    return grep(List.of(), words);
  }

  private Result grep(List<String> common, String... words) {
    List<String> all = new ArrayList<>(List.of("seq", "grep", "--by-id"));
    all.addAll(common);
    all.addAll(List.of(words));
    return shell.run(all);
  }

  private static String read(String header) {
    return read(header, "ACGT");
  }

  private static String read(String header, String sequence) {
    return PairsAndFilesTest.read(header, sequence);
  }
}

package dev.trawl.cli.seq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** Each case is the IDs of one pair after another. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "s.1.1 s.1.3 s.2.1 s.2.3 s.3.1 s.3.3",
        "SRR1.1.3 SRR1.1.4 SRR1.2.3 SRR1.2.4",
        "a_R1 a_R2 b_R1_001 b_R3_001 c.r1:7 c.r2:7",
        "a/1:TAG a/2:TAG b/1_7 b/2_7 s.1.1_ACGT s.1.2_ACGT",
        "M:1:1101:7_1:N:0:AC M:1:1101:7_2:N:0:AC a#0/1 a#0/3 a|1 a|2",
        "a_F a_R b.f b.r",
        "a/2 a/1 b-1 b-2 c c .1 .2 d/1 d/3 d/1 d/3",
        "SRR1.1 SRR1.2 SRR1.3 SRR1.3"
      })
  void matesMayDifferInAMark(String ids) {
    for (Result result : countPairs(ids)) {
      assertThat(result).isEqualTo(new Result(0, (ids.split(" ", -1).length / 2 + 1) + "\n", ""));
    }
  }

  /** In each case the last pair shows the fault. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "s.1.1 s.2.2",
        "s.1.1 s.2.1",
        "s.1/1 s.2/1",
        "s.1.1 s.1.5",
        "s.11 s.12",
        "read1 read2",
        "R1 R2",
        "a_R1 b_R2",
        "a/1 a",
        "a/1:X a/2:Y",
        "a_1x a_2x",
        "FC:1:1101:7 FC:2:1101:7",
        "SRR1.1 SRR1.3",
        "ERR1.1_AC ERR1.2_AC",
        "x.1 x.2 x.2 x.3",
        "x.1 x.1 x.2 x.3",
        "x.10 x.10 x.2 x.3",
        "x.1 x.3 x.2 x.4",
        "x.1 x.3 x.4 x.4",
        "x_1_a x_2_a x_2_a x_3_a"
      })
  void readsThatAreOutOfStepAreAnError(String ids) {
    String last = ids.substring(ids.lastIndexOf(' ') + 1);
    for (Result result : countPairs(ids)) {
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err())
          .contains("(" + last + "): the pairs are out of step", "--no-pair-check");
    }
  }

  @Test
  void withoutTheCheckMatesAreTakenByPosition() {
    String shifted = shell.file("in/shifted.fq", B2 + C2 + A2);
    assertThat(grep("--no-pair-check", firsts, "--in2", shifted))
        .isEqualTo(new Result(0, A1 + B2 + B1 + C2, ""));
    assertThat(
            shell.run(
                "seq", "count", "--reads", "--no-pair-check", "GATTACA", firsts, "--in2", shifted))
        .isEqualTo(new Result(0, "2\tGATTACA\n", ""));
    assertThat(grep("--no-pair-check", firsts, "--in2", shell.file("in/short.fq", A2)).err())
        .contains("it has no mate");
  }

  @Test
  void plusLinesThatNameOtherRecordsDrawOneWarning() {
    String renamed = "@a\nGATTACA\n+b\nIIIIIII\n";
    String file = shell.file("in/renamed.fq", B1 + renamed.repeat(40));
    String warning =
        "trawl: warning: "
            + file
            + ": record 2 (a): its '+' line names another record; such lines are ignored\n";
    assertThat(grep(file, file)).isEqualTo(new Result(0, renamed.repeat(80), warning));
    String mates = shell.file("in/mates.fq", B1 + renamed.repeat(40));
    assertThat(grep("-c", file, "--in2", mates)).isEqualTo(new Result(0, "40\n", warning));
    assertThat(grep("-c", "--raw", file)).isEqualTo(new Result(0, "40\n", ""));
  }

  /** The files span many buffers and batches, and some reads are too long or odd for a run. */
  @ParameterizedTest
  @CsvSource({"auto,-i", "auto,-v", "ffbf,-i", "ffbf,-v"})
  void everyPairGoesToOneOfTheOutputs(String engine, String sense) {
    String target = "GATTACAGATTACAGATTACA";
    Random random = new Random(3);
    List<StringBuilder> files = Stream.generate(StringBuilder::new).limit(6).toList();
    int selected = 0;
    for (int pair = 0; pair < 4000; pair++) {
      int holder = random.nextInt(pair < 2000 ? 3 : 400);
      boolean isSelected = holder < 2 != sense.equals("-v");
      selected += isSelected ? 1 : 0;
      for (int mate = 0; mate < 2; mate++) {
        int length = random.nextInt(1000) == 0 ? 200_000 : random.nextInt(100 + 200 * mate);
        String sequence = "C".repeat(length) + (holder == mate ? target : "");
        String read = read("s." + pair + "." + (1 + 2 * mate), sequence);
        read = random.nextInt(200) == 0 ? read.replace("\n", "\r\n") : read;
        files.get(mate).append(read);
        files.get(mate + (isSelected ? 2 : 4)).append(read);
      }
    }
    List<String> words =
        new ArrayList<>(
            List.of("seq", "grep", sense, "-c", "--engine", engine, "--memory=120M", target));
    words.add(shell.file("in/1.fq", files.get(0).toString()));
    words.add("--in2=" + shell.file("in/2.fq", files.get(1).toString()));
    // The first run writes only the others, and so may keep less of each batch.
    for (List<String> options :
        List.of(List.of("--unmatched", "--unmatched2"), List.of("--out", "--out2"))) {
      options.forEach(option -> words.add(option + "=" + path(option)));
      assertThat(shell.run(words)).isEqualTo(new Result(0, selected + "\n", ""));
      assertThat(folder.resolve("--unmatched")).hasBinaryContent(bytes(files.get(4)));
      assertThat(folder.resolve("--unmatched2")).hasBinaryContent(bytes(files.get(5)));
    }
    assertThat(folder.resolve("--out")).hasBinaryContent(bytes(files.get(2)));
    assertThat(folder.resolve("--out2")).hasBinaryContent(bytes(files.get(3)));
  }

  @Test
  void theOthersMayGoToStandardOutputOrBeInterleaved() {
    assertThat(grep(firsts, "--in2", seconds, "-o", path("hit"), "--unmatched", "-").out())
        .isEqualTo(B1 + B2);
    assertThat(grep(firsts, "--unmatched", path("rest.gz")).out()).isEqualTo(A1);
    assertThat(grep("-v", path("rest.gz")).out()).isEqualTo(B1 + C1);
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
    assertThat(grep(firsts, "--unmatched", firsts).err()).contains("input file is also the output");
    assertThat(grep(firsts, "-o", path("x"), "--unmatched", path("x")).err())
        .contains("-o and --unmatched name the same file");
    assertThat(grep(firsts, "--unmatched", "-").err())
        .contains("cannot both go to standard output");
    assertThat(grep(firsts, "--unmatched", path("x"), "--unmatched2", path("y")).err())
        .contains("--unmatched2 needs --in2");
    assertThat(grep(firsts, "--in2", seconds, "--unmatched2", path("y")).err())
        .contains("--unmatched2 needs --unmatched");
    assertThat(grep("-o", path("no/x"), firsts).err()).contains("no/x: No such file");
    assertThat(folder.toFile().list()).containsExactly("in");
  }

  /**
   * Counts the pairs after a first: in two FASTQ files, in one, and in FASTA, which has no runs.
   */
  private List<Result> countPairs(String ids) {
    List<String> reads =
        Stream.of(("z z " + ids).split(" ", -1)).map(id -> read(id, "GATTACA")).toList();
    List<StringBuilder> mates = List.of(new StringBuilder(), new StringBuilder());
    for (int i = 0; i < reads.size(); i++) {
      mates.get(i % 2).append(reads.get(i));
    }
    String fastq = String.join("", reads);
    String fasta = fastq.replace("@", ">").replace("+\nIIIIIII\n", "");
    return List.of(
        grep(
            "-c",
            shell.file("in/1.fq", bytes(mates.get(0))),
            "--in2",
            shell.file("in/2.fq", bytes(mates.get(1)))),
        grep("-c", "--interleaved", shell.file("in/both.fq", fastq)),
        grep("-c", "--interleaved", shell.file("in/both.fa", fasta)));
  }

  private static byte[] bytes(StringBuilder text) {
    return text.toString().getBytes(UTF_8);
  }

  private void assertFails(String message, String secondMates) {
    String bad = shell.file("in/bad.fq", secondMates);
    Result result =
        grep(
            firsts,
            "--in2",
            bad,
            "-o",
            path("1.fq.gz"),
            "--out2",
            path("2.fq"),
            "--unmatched",
            path("rest.fq"));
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

  static String read(String header, String sequence) {
    return "@" + header + "\n" + sequence + "\n+\n" + "I".repeat(sequence.length()) + "\n";
  }
}

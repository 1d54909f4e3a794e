package dev.trawl.cli.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Dictionary;
import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stored index, against the same search with {@code -f} on an automaton. */
class SeqCompileTest {
  private static final Result SILENT = new Result(0, "", "");

  @TempDir Path folder;
  private final Random random = new Random(1);
  private Shell shell;

  /** The reference has gaps, codes, lower case, U, a family of repeats and tandem repeats. */
  @BeforeEach
  void writeAReferenceAndReads() throws IOException {
    shell = new Shell(folder);
    String reference = new String(resource("reference.fa"), ISO_8859_1);
    shell.file("REF", reference);
    String letters = reference.replaceAll(">.*|\n", "");
    StringBuilder reads = new StringBuilder();
    for (int start = 0; start + 70 <= letters.length(); start += 13) {
      StringBuilder read = new StringBuilder(letters.substring(start, start + 70));
      read.setCharAt(random.nextInt(70), 'G');
      reads.append(">r" + start + "\n" + (start % 2 == 0 ? read : otherStrand(read)) + "\n");
    }
    shell.file("READS", reads + ">foreign\n" + bases(200) + "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grep",
        "grep -v",
        "grep -P",
        "grep --min-hits 20",
        "grep --circular --engine lookup",
        "grep --engine ffbf",
        "grep -m 1 --min-hits 30",
        "locate",
        "locate -m 1 --bed",
        "count --table"
      })
  void everySearchPrintsWhatTheReferenceGives(String search) {
    for (String kmers : List.of("-k 31", "-k 12 --skip-n", "-k 64", "-k 31 --min-entropy 0.8")) {
      // --raw silences the warning of the reference's gap, which a stored index gave when compiled.
      assertThat(run("seq compile --raw " + kmers + " -f REF -o INDEX")).isEqualTo(SILENT);
      String command = "seq " + search + " --raw ";
      Result expected = run("seq " + onAutomaton(search) + " --raw " + kmers + " -f REF READS");
      assertThat(run(command + "--dict INDEX READS")).isEqualTo(expected);
      assertThat(run(command + kmers + " --dict INDEX READS")).isEqualTo(expected);
    }
  }

  @Test
  void skipNLeavesOutTheGapsWhenItIsGivenToEitherCommand() {
    shell.file("GAP", ">gap\n" + "N".repeat(40) + "\n");
    run("seq compile -k 31 -f REF -o INDEX");
    assertThat(run("seq grep -c --dict INDEX GAP").out()).isEqualTo("1\n");
    assertThat(run("seq grep -c --skip-n --dict INDEX GAP").out()).isEqualTo("0\n");
    run("seq compile --skip-n --dict INDEX -o INDEX");
    assertThat(run("seq grep -c --dict INDEX GAP").out()).isEqualTo("0\n");
    assertThat(run("seq grep -k 4 --skip-n -e acgnacg -e acgtn GAP").err())
        .contains("1 of 2 patterns have only K-mers that --skip-n leaves out");
  }

  @Test
  void degenerateSearchesReadTheStoredCodes() {
    shell.file("PRIMER", "GTGYCAGCMGCCGCGGTAA\n");
    shell.file("GENE", ">gene\nGTGCCAGCAGCCG\n");
    run("seq compile -k 13 -f PRIMER -o INDEX");
    assertThat(run("seq count -d --dict INDEX GENE").out()).isEqualTo("1\tGTGYCAGCMGCCGCGGTAA\n");
    run("seq compile -k 13 -f REF -o INDEX");
    assertFails("INDEX: record 3: '-' is no IUPAC code", "seq count -d --dict INDEX GENE");
  }

  /** These files are never made again. K-mers of over 32 bases have a hash of their own. */
  @ParameterizedTest
  @CsvSource({
    "version1-k31.trawl, -k 31",
    "version1-k40.trawl, -k 40 --skip-n",
    "version2-k31.trawl, -k 31 --min-entropy 0.8"
  })
  void theFilesOfEveryReleaseOpen(String file, String kmers) throws IOException {
    shell.file("INDEX", resource(file));
    for (String search :
        List.of(
            "grep --engine lookup",
            "grep --engine lookup --min-hits 25",
            "locate",
            "count --coverage")) {
      assertThat(run("seq " + search + " --dict INDEX READS").out())
          .containsPattern("r13|\\d\\t\\d")
          .isEqualTo(run("seq " + onAutomaton(search) + " " + kmers + " -f REF READS").out());
    }
  }

  private static String onAutomaton(String search) {
    return search.replaceAll(" --engine \\w+", "") + " --engine nfa";
  }

  @Test
  void theTablesOfAnotherReleaseAreBuiltAgainAndANewerFormatIsRefused() throws IOException {
    run("seq compile -k 31 -f REF -o INDEX");
    Result expected = run("seq grep --dict INDEX READS");
    shell.file("OTHER", withHeaderField(12, 99));
    Result rebuilt = run("seq grep --dict OTHER READS");
    assertThat(rebuilt.out()).isEqualTo(expected.out());
    assertThat(rebuilt.err()).contains("building the tables afresh");
    shell.file("OTHER", withHeaderField(8, 3));
    assertFails("format version 3", "seq grep --dict OTHER READS");
    for (int offset : List.of(24, 32, 36, 40, 44, 52)) {
      for (int value : List.of(offset == 52 ? 3 : 0, -1, 65, Integer.MAX_VALUE)) {
        shell.file("OTHER", withHeaderField(offset, value));
        assertFails("the index is damaged", "seq grep --dict OTHER READS");
      }
    }
  }

  @Test
  void anyChangedByteOrLengthIsRefused() throws IOException {
    run("seq compile -k 31 -f REF -o INDEX");
    byte[] whole = bytesOf("INDEX");
    for (int at = 0; at < whole.length; at += at < 200 ? 1 : 23) {
      byte[] damaged = whole.clone();
      damaged[at] ^= (byte) (1 << random.nextInt(8));
      shell.file("BAD", damaged);
      assertFails(at < 8 ? "not a Trawl" : "the index is damaged", "seq count --dict BAD READS");
      shell.file("BAD", Arrays.copyOf(whole, at));
      assertFails(at < 8 ? "not a Trawl" : "the index is cut short", "seq grep --dict BAD READS");
    }
    shell.file("BAD", Arrays.copyOf(whole, whole.length + 8));
    assertFails("there are bytes after its end", "seq grep --dict BAD READS");
  }

  @Test
  void aSearchOutlivesItsFileButNotAChangeToIt() throws IOException {
    Path index = folder.resolve("INDEX");
    Result expected = searchAfter(() -> {});
    assertThat(expected.out()).isEqualTo(run("seq grep -c --dict INDEX READS").out());
    byte[] changed = bytesOf("INDEX");
    changed[changed.length / 2]++;
    assertThat(searchAfter(() -> Files.setLastModifiedTime(index, FileTime.fromMillis(0))))
        .isEqualTo(expected);
    assertThat(searchAfter(() -> run("seq compile -k 15 -e " + bases(99) + " -o INDEX")))
        .isEqualTo(expected);
    assertThat(searchAfter(() -> Files.delete(index))).isEqualTo(expected);
    assertThat(searchAfter(() -> Files.write(index, new byte[9])).err()).contains("overwritten");
    Step overwrite =
        () -> {
          Files.write(index, changed, StandardOpenOption.WRITE);
          Files.setLastModifiedTime(index, FileTime.fromMillis(0));
        };
    assertThat(searchAfter(overwrite).err()).contains("the index is damaged");
  }

  @Test
  void aLargerReferenceGivesTheSameFileWithAnyResources() throws IOException {
    StringBuilder genome = new StringBuilder(">genome\n");
    String element = bases(60);
    while (genome.length() < 7_000_000) {
      genome.append(bases(300)).append(element).append("AC".repeat(random.nextInt(40)));
    }
    shell.file("GENOME", genome + "\n");
    assertThat(run("seq compile -k 21 -j 3 -f GENOME -o INDEX")).isEqualTo(SILENT);
    assertThat(run("seq compile -k 21 -j 1 --memory 100M -f GENOME -o OTHER")).isEqualTo(SILENT);
    assertThat(bytesOf("OTHER")).isEqualTo(bytesOf("INDEX"));
    assertThat(run("seq grep -c --min-hits 6999000 --memory 100M --dict INDEX GENOME").out())
        .isEqualTo("1\n");

    assertFails("give --memory", "seq count -m 1 --memory 100M --dict INDEX READS");
    assertFails(
        "give --memory",
        "seq compile -k 21 --memory 100M -f GENOME -f GENOME -f GENOME -f GENOME -o OTHER");

    assertThat(bytesOf("OTHER")).isEqualTo(bytesOf("INDEX"));
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).noneMatch(file -> file.toString().endsWith(".tmp"));
    }
  }

  @Test
  void anEmptyReferenceDrawsAWarning() {
    shell.file("EMPTY", "");
    assertThat(run("seq compile -k 31 -f EMPTY -o INDEX").err()).contains("has no sequence");
    assertThat(run("seq grep -c --dict INDEX READS").out()).isEqualTo("0\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seq compile -f REF -o OTHER | with -k",
        "seq compile -k 10 -f REF -o OTHER | -k from 11 to 64",
        "seq compile -k 65 -f REF -o OTHER | -k from 11 to 64",
        "seq compile -k 31 -f REF | with -o FILE",
        "seq compile -k 31 REF -o OTHER | with -f FILE",
        "seq compile -k 31 -f REF -o REF | is also the output",
        "seq compile -k 11 -e meepluqfilaacdk -o OTHER | looks like protein",
        "seq grep -k 21 --dict INDEX READS | compiled with -k 31",
        "seq grep --dict INDEX -f REF READS | cannot go with -f",
        "seq grep --dict INDEX --dict INDEX READS | cannot go with another --dict",
        "seq grep --skip-n -f REF READS | needs -k",
        "seq grep host.trawl READS | put --dict before it",
        "seq grep -f INDEX READS | seq grep --dict",
        "grep -f INDEX READS | seq grep --dict",
        "grep --dict INDEX READS | seq grep --dict",
        "explain --dict INDEX | seq grep --dict",
        "compile --dict INDEX -o OTHER | seq grep --dict"
      })
  void misuseIsExplained(String words, String cause) {
    run("seq compile -k 31 -f REF -o INDEX");
    assertFails(cause, words);
    assertThat(folder.resolve("OTHER")).doesNotExist();
  }

  @Test
  void theLibraryExplainsAnIndex() {
    run("seq compile -k 31 -f REF -o INDEX");
    assertThatThrownBy(() -> Dictionary.open(folder.resolve("INDEX")))
        .hasMessageContaining("an index of K-mers");
  }

  @Test
  void theLabelsOfADictionaryAreNames() {
    shell.file("TABLE", "id,seq\nfirst,CACACACACACAC\n,AAAAAAAAAAAA\nthird,5'-NNNN NNNN NNNN-3'\n");
    String list = " --pattern-field seq --label-field id -f TABLE";
    run("compile -o WORDS" + list);
    run("seq compile -k 12 --dict WORDS -o INDEX");
    Result expected = run("seq count -k 12 READS" + list);
    assertThat(expected.out()).contains("\tfirst\n", "\tAAAAAAAAAAAA\n", "\tthird\n");
    assertThat(run("seq count -k 12 --dict WORDS READS")).isEqualTo(expected);
    assertThat(run("seq count --dict INDEX READS")).isEqualTo(expected);
    assertFails("give it with --dict", "seq count -f WORDS READS");
  }

  private interface Step {
    void take() throws IOException;
  }

  /** Searches a new index, and takes the step once it is open. */
  private Result searchAfter(Step step) throws IOException {
    run("seq compile -k 31 -f REF -o INDEX");
    InputStream trigger =
        new InputStream() {
          @Override
          public int read() throws IOException {
            step.take();
            return -1;
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return read();
          }
        };
    return new Shell(folder)
        .feed(new SequenceInputStream(trigger, new ByteArrayInputStream(bytesOf("READS"))))
        .run("seq", "grep", "-c", "--dict", folder.resolve("INDEX").toString());
  }

  private byte[] withHeaderField(int offset, int value) throws IOException {
    ByteBuffer file = ByteBuffer.wrap(bytesOf("INDEX")).order(ByteOrder.LITTLE_ENDIAN);
    CRC32C checksum = new CRC32C();
    checksum.update(file.putInt(offset, value).slice(0, 60));
    return file.putInt(60, (int) checksum.getValue()).array();
  }

  /** A short word in capitals names a file of the folder. */
  private Result run(String line) {
    List<String> words = new ArrayList<>();
    for (String word : line.split(" ", -1)) {
      words.add(word.matches("[A-Z]{3,6}") ? folder.resolve(word).toString() : word);
    }
    return shell.run(words);
  }

  private void assertFails(String cause, String line) {
    Result result = run(line);
    assertThat(result.err()).contains(cause).hasLineCount(1);
    assertThat(result.out()).isEmpty();
    assertThat(result.status()).isEqualTo(2);
  }

  private byte[] bytesOf(String name) throws IOException {
    return Files.readAllBytes(folder.resolve(name));
  }

  private String bases(int count) {
    StringBuilder bases = new StringBuilder();
    random.ints(count, 0, 4).forEach(base -> bases.append("ACGT".charAt(base)));
    return bases.toString();
  }

  private static String otherStrand(CharSequence read) {
    StringBuilder other = new StringBuilder();
    for (int at = read.length() - 1; at >= 0; at--) {
      other.append("TGCAAYN-".charAt("ACGTURN-".indexOf(Character.toUpperCase(read.charAt(at)))));
    }
    return other.toString();
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = SeqCompileTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }
}

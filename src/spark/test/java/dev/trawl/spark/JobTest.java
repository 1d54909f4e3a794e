package dev.trawl.spark;

import static dev.trawl.spark.JobFixture.parts;
import static dev.trawl.spark.JobFixture.trawl;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.trawl.TrawlException;
import dev.trawl.internal.kernel.Kernels;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Encoders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The bulk job. All cases share one application; src/spark/check-cluster runs them on each Spark.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class JobTest {
  private static final String RECIPE =
      "grep -r -v --ngrams 3 -f %s --pattern-field question --field text";
  private static final String RECORDS =
      """
      {"id": "what is two plus two", "text": "kept"}
      {"text": "So: what IS\\ntwo, he asked"}
      {"text": ["caf\\u00e9", "is two"]}
      """;

  @TempDir static Path folder;
  private static JobFixture fixture;
  private static Path dictionary;
  private static Path labelled;
  private static Path texts;

  @BeforeAll
  static void start() throws IOException {
    fixture = new JobFixture(folder);
    dictionary = fixture.path("list:1.trawl");
    trawl("compile -i -e %s -o %s", "abba\nAB\tb\nbababababab\nabsent", dictionary);
    labelled =
        fixture.write("list.jsonl", "{\"question\": \"what is two plus two\", \"id\": \"q1\"}\n");
    Random random = new Random(1);
    texts = fixture.write("texts/plain 12:30", text(random, 400_000, 40)).getParent();
    fixture.write("texts/in:ner/marked", "\ufeffabba" + text(random, 100_000, 40));
    fixture.write("texts/long-lines", text(random, 300_000, 150_000));
    fixture.write("texts/empty", "");
    // Enough blocks for libdeflate to be tried, which Spark does not have.
    fixture.write("texts/blocks.gz", "nothing here\n".repeat(1_400_000) + "abba\n");
    for (String ending : List.of(".gz", ".xz", ".bz2", ".lz4", ".sz", ".lzma")) {
      fixture.write(
          "texts/packed" + ending, text(random, ending.equals(".gz") ? 600_000 : 1000, 40));
    }
    Path zstd = fixture.write("texts/skippable.zst", text(random, 1000, 40));
    byte[] frame = Files.readAllBytes(zstd);
    byte[] skippable = {0x50, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 7};
    Files.write(zstd, ByteBuffer.allocate(9 + frame.length).put(skippable).put(frame).array());
  }

  @AfterAll
  static void stop() {
    fixture.close();
  }

  @ParameterizedTest
  @CsvSource({"grep, grep -rh", "count, count -r"})
  void theJobWritesWhatTheCommandPrints(String job, String command) throws IOException {
    assertThat(fixture.text(job + " --dict %s --split-size=130001 %s", dictionary, texts))
        .isEqualTo(trawl(command + " --dict %s %s", dictionary, texts));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"grep -v --field text", "grep --with-pattern", "count --json --field text"})
  void listsAndRecordsWorkAsInTheCommand(String start) throws IOException {
    Path records = fixture.write("records.jsonl", RECORDS);
    String line = start + " --ngrams 3 -f %s --pattern-field question --label-field id %s";
    assertThat(fixture.text(line + " --split-size 20", labelled, records))
        .isEqualTo(trawl(line, labelled, records));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "count --coverage --min-coverage 0.5 --max-shared 1",
        "count --coverage --json",
        "grep --min-coverage 0.6 --with-pattern",
        "grep -v --min-matches 2"
      })
  void verdictsAreThoseOfTheCommand(String start) throws IOException {
    Path first = fixture.path("verdicts/first.trawl");
    Path second = fixture.path("verdicts/second.trawl");
    Path allowed = fixture.write("verdicts/allowed", "c d\n");
    Path text =
        fixture.write("verdicts/text", "a b\nsay this a b c d\nnothing\nb c e f\nsay this\n");
    trawl("compile --ngrams 2 -e %s -o %s", "say this a b c d\nnever seen", first);
    trawl("compile --ngrams 2 -e %s -o %s", "say this e f", second);
    String line = start + " --dict %s --dict %s --except %s %s";
    assertThat(fixture.text(line + " --split-size 10", first, second, allowed, text))
        .isNotEmpty()
        .isEqualTo(trawl(line, first, second, allowed, text));
  }

  @Test
  void globsMatchColonsAndHiddenFilesDrawAWarning() throws IOException {
    Path first = fixture.write("glob/a:1.log", "abba\nno\n");
    fixture.write("glob/_b.log", "abba\n");
    assertThat(fixture.text("grep -H -e abba %s", fixture.path("glob/*.{log,txt}")))
        .isEqualTo("file:" + first.toAbsolutePath().normalize() + ":abba\n");
    assertThat(fixture.warnings).anyMatch(warning -> warning.endsWith("glob/_b.log"));
  }

  @Test
  void hadoopsCodecsAreDecodedAndCopied() throws IOException {
    String text = text(new Random(2), 600_000, 40);
    String expected = trawl("grep -v --dict %s %s", dictionary, fixture.write("decoded", text));
    List<String> names = List.of("a.snappy", "a.lz4", "a.deflate", "a.gz", "a.bz2");
    for (String name : names) {
      fixture.writeWithHadoop("hadoop/" + name, text);
    }
    Path copies = fixture.path("hadoop-copies");
    fixture.job("grep -v --dict %s --output-dir %s %s", dictionary, copies, fixture.path("hadoop"));
    for (String name : names) {
      assertThat(fixture.readWithHadoop(copies.resolve(name))).as(name).isEqualTo(expected);
    }
    assertThat(
            fixture.text(
                "grep -v --dict %s --split-size 100000 %s",
                dictionary, fixture.path("hadoop/a.snappy")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"zstd, .zst", "snappy, .sz", "hadoop-lz4, .lz4"})
  void partsAreCompressed(String name, String ending) throws IOException {
    Path input = fixture.write("short", "abba\nno\n");
    Path part =
        parts(fixture.output("grep --dict %s --compress %s %s", dictionary, name, input)).get(0);
    assertThat(part).hasFileName("part-00000000" + ending);
    assertThat(
            name.startsWith("hadoop")
                ? fixture.readWithHadoop(part)
                : trawl("grep -v -e absent %s", part))
        .isEqualTo("abba\n");
  }

  @Test
  void cutFilesAreNamedAndTheOthersAreCopied() throws IOException {
    String text = text(new Random(3), 20_000, 40);
    Path zstd = fixture.write("cut/a:b.zst", text);
    List<Path> cut =
        List.of(
            fixture.writeWithHadoop("cut/a.deflate", text),
            fixture.writeWithHadoop("cut/a.lz4", text),
            fixture.writeWithHadoop("cut/a.snappy", text),
            zstd);
    for (Path file : cut) {
      byte[] whole = Files.readAllBytes(file);
      Files.write(file, Arrays.copyOf(whole, whole.length / 2));
    }
    fixture.write("cut/whole", "abba\n");
    Path copies = fixture.path("cut-copies");
    assertThatThrownBy(
            () ->
                fixture.job(
                    "grep --dict %s --output-dir %s %s", dictionary, copies, zstd.getParent()))
        .message()
        .hasLineCount(4)
        .contains(
            "cut/a.deflate: Unexpected end",
            "cut/a.lz4: the data of Hadoop's lz4 codec is cut short",
            "snappy codec is cut short");
    assertThat(filesIn(copies)).containsExactly(Map.entry("whole", "abba\n"));
    assertFails("cut/a:b.zst: the zstd data is cut short", "grep --dict %s %s", dictionary, zstd);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void columnarFilesAreSearchedByColumn(String format) throws IOException {
    Path table = fixture.path(format);
    fixture
        .spark
        .sql(
            "SELECT * FROM VALUES (1, 'an abba', array('x'), '007'), (2, NULL, array('y', 'abba'), '007'),"
                + " (42, 'none', NULL, '007') AS t(id, text, tags, day)")
        .coalesce(1)
        .write()
        .partitionBy("day")
        .format(format)
        .save(table.toAbsolutePath().toString());
    Files.move(parts(table.resolve("day=007")).get(0), table.resolve("day=007/a:[1]"));
    Path hits =
        fixture.output("grep -x -e abba -e 42 --field tags --field id --with-pattern %s", table);
    assertThat(rowsOf(format, hits, "id, day, trawl_pattern"))
        .containsExactly("2 007 abba", "42 007 42");
    Path copies = fixture.path(format + "-copies");
    fixture.job("grep -v -e abba --field text --output-dir %s %s", copies, table);
    Path copy = Files.move(copies.resolve("day=007/a:[1]"), copies.resolve("readable"));
    assertThat(rowsOf(format, copy, "id, text")).containsExactly("2", "42 none");
    assertThat(fixture.text("count -e abba --field text --field tags %s", table))
        .isEqualTo("2\tabba\n");
    assertThat(
            fixture.text(
                "count --coverage --ngrams 1 -e %s --field text --field tags %s",
                "an abba y\nz", table))
        .isEqualTo("2\t3\t2\tan abba y\n0\t1\t0\tz\n");
    Path judged =
        fixture.output("grep --min-matches 2 -e abba -e x --field text --field tags %s", table);
    assertThat(rowsOf(format, judged, "id")).containsExactly("1");
    if (format.equals("parquet")) {
      assertThat(fixture.text("count -f %s --pattern-field text --format parquet %s", copy, table))
          .isEqualTo("1\tnone\n");
    }
    assertFails("name one with --field", "grep -e abba %s", table);
    assertFails("no column is named 'txt'", "grep -e abba --field txt %s", table);
    assertFails(
        "a:[1]: a" + (format.equals("orc") ? "n ORC" : " Parquet"),
        "grep -e abba %s %s",
        labelled,
        table);
  }

  @Test
  void eachColumnarFileIsReadOnceWhateverItsName() throws IOException {
    Path folder = Files.createDirectories(fixture.path("odd{names}/day=1"));
    Path part = parquet("one", "SELECT 'abba' AS text");
    List<String> names = List.of("a", "b[1]", "b1", "c{d,e}", "*", "?", "f\\g", "h%20");
    for (String name : names) {
      Files.copy(part, folder.resolve(name));
    }
    Files.copy(parquet("other", "SELECT 'abba' AS body"), folder.resolve("lack [s]"));
    Path colons = Files.createDirectories(fixture.path("colons"));
    for (String name : List.of("a:1", "b:[2]", "c:[3]")) {
      Files.copy(part, colons.resolve(name));
    }
    fixture.warnings.clear();
    assertThat(fixture.text("count -e abba --field text %s %s", folder.getParent(), colons))
        .isEqualTo(names.size() + 3 + "\tabba\n");
    assertThat(fixture.warnings)
        .singleElement()
        .asString()
        .contains("lack [s]: no row has a value");
  }

  private static Path parquet(String name, String query) throws IOException {
    fixture
        .spark
        .sql(query)
        .coalesce(1)
        .write()
        .parquet(fixture.path(name).toAbsolutePath().toString());
    return parts(fixture.path(name)).get(0);
  }

  @Test
  void mistakesAreNamedInOneLine() {
    assertFails("spark-submit trawl-spark.jar grep --help", "grep %s", texts);
    assertFails(labelled + ": not a Trawl dictionary", "grep --dict %s %s", labelled, texts);
    assertFails("was not compiled with -w", "grep -w --dict %s %s", dictionary, texts);
    assertFails("missing: the input does not exist", "count -e a %s", texts.resolve("missing"));
    assertThatThrownBy(() -> fixture.job("count -e a --output %s %s", texts, texts))
        .hasMessageContaining("exists already");
    assertThatThrownBy(() -> fixture.job("grep -e a --output-dir %s %s", texts, texts))
        .hasMessageContaining("would replace the input");
    assertThatThrownBy(
            () -> fixture.job("grep -e a --output-dir %s %s", texts.resolve("new"), texts))
        .hasMessageContaining("is inside the input");
  }

  @Test
  void executorsUseTheVectorKernels() {
    assertThat(fixture.context.parallelize(List.of(1), 1).map(task -> Kernels.name()).first())
        .isIn(Kernels.VECTOR_SETS);
  }

  @Test
  void aCancelledTaskStopsInsideItsFile() throws Exception {
    assumeFalse(fixture.context.isLocal());
    // These frames decode to 400 GB, which would take many minutes.
    Path endless = fixture.write("endless.zst", "abb\n".repeat(1 << 20));
    Files.writeString(endless, Files.readString(endless, ISO_8859_1).repeat(100_000), ISO_8859_1);
    Path copies = fixture.path("cancelled");
    CompletableFuture<SparkListenerTaskEnd> ended = nextTaskEnd();
    CompletableFuture<Void> job =
        CompletableFuture.runAsync(
            () -> fixture.job("grep --dict %s --output-dir %s %s", dictionary, copies, endless),
            task -> new Thread(task).start());
    while (!job.isDone() && (!Files.exists(copies) || filesIn(copies).isEmpty())) {
      Thread.sleep(50);
    }
    fixture.context.cancelAllJobs();
    assertThat(ended.get(2, TimeUnit.MINUTES).reason().toString()).startsWith("TaskKilled");
    assertThatThrownBy(job::join).hasMessageContaining("cancel");
  }

  /** It comes last, so that no other case waits for the killed executor's successor. */
  @Test
  @Order(Integer.MAX_VALUE)
  void theCorpusRecipeGivesTheCommandsFilesEvenIfAnExecutorIsKilled() throws Exception {
    for (String ending : List.of("", ".gz", ".zst", ".xz", ".bz2", ".lz4", ".sz", ".lzma")) {
      for (String language : List.of("de", "en", "fr")) {
        fixture.write("corpus/" + language + "/0:0.jsonl" + ending, RECORDS.repeat(50));
      }
    }
    Path corpus =
        fixture.write("corpus/table.csv", "id,text\n1,\"what is\ntwo\"\n2,kept\n").getParent();
    Path expected = fixture.path("by-command");
    Path copies = fixture.path("by-job");
    trawl(RECIPE + " --output-dir %s %s", labelled, expected, corpus);
    CompletableFuture<Boolean> killed =
        nextTaskEnd().thenApply(end -> kill(end.taskInfo().executorId()));
    fixture.job(RECIPE + " --output-dir %s %s", labelled, copies, corpus);
    assertThat(killed.get()).isEqualTo(!fixture.context.isLocal());
    assertThat(filesIn(copies).keySet()).isEqualTo(filesIn(expected).keySet());
    for (String name : filesIn(expected).keySet()) {
      // Spark's libraries may compress to other bytes than the command's.
      assertThat(trawl("grep -v -e absent %s", copies.resolve(name)))
          .isEqualTo(trawl("grep -v -e absent %s", expected.resolve(name)));
      assertThat(Files.readAllBytes(copies.resolve(name)))
          .startsWith(Arrays.copyOf(Files.readAllBytes(expected.resolve(name)), 3));
    }

    Files.delete(copies.resolve("table.csv"));
    Files.writeString(copies.resolve("en/0:0.jsonl"), "left alone");
    fixture.job(RECIPE + " --skip-existing --output-dir %s %s", labelled, copies, corpus);
    assertThat(filesIn(copies))
        .containsEntry("table.csv", "id,text\n2,kept\n")
        .containsEntry("en/0:0.jsonl", "left alone");
  }

  /** Kills one of the executors that this JVM's worker started. */
  private static boolean kill(String executor) {
    for (ProcessHandle child : ProcessHandle.current().children().toList()) {
      try {
        String line = Files.readString(Path.of("/proc/" + child.pid() + "/cmdline"));
        if (line.contains("--executor-id\0" + executor + "\0")) {
          return child.destroyForcibly();
        }
      } catch (IOException e) {
        // That child has ended.
      }
    }
    return false;
  }

  private static CompletableFuture<SparkListenerTaskEnd> nextTaskEnd() throws Exception {
    fixture.context.sc().listenerBus().waitUntilEmpty();
    CompletableFuture<SparkListenerTaskEnd> ended = new CompletableFuture<>();
    fixture
        .context
        .sc()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd end) {
                ended.complete(end);
              }
            });
    return ended;
  }

  private static List<String> rowsOf(String format, Path path, String columns) {
    return fixture
        .spark
        .read()
        .format(format)
        .load(path.toAbsolutePath().toString())
        .selectExpr("concat_ws(' ', " + columns + ")")
        .as(Encoders.STRING())
        .collectAsList();
  }

  private static Map<String, String> filesIn(Path root) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(root.relativize(file).toString(), Files.readString(file, ISO_8859_1));
      }
    }
    return contents;
  }

  private static String text(Random random, int length, int lineLength) {
    StringBuilder text = new StringBuilder();
    while (text.length() < length) {
      text.append(random.nextInt(lineLength) == 0 ? '\n' : "abAB\t".charAt(random.nextInt(5)));
    }
    return text.toString();
  }

  private static void assertFails(String cause, String line, Object... values) {
    assertThatThrownBy(() -> fixture.output(line, values))
        .isInstanceOf(TrawlException.class)
        .message()
        .contains(cause)
        .hasLineCount(1);
  }
}

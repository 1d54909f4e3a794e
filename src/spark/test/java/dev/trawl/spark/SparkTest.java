package dev.trawl.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.disjoint;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.condition.OS.LINUX;

import dev.trawl.Dictionary;
import dev.trawl.DictionaryBuilder;
import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.kernel.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BroadcastBlockId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.io.TempDir;

/** The column functions. All cases share one session and its executor, which are slow to start. */
class SparkTest {
  @TempDir static Path folder;
  private static SparkSession spark;
  private static JavaSparkContext context;
  private static Path stored;
  private static SparkDictionary names;

  @BeforeAll
  static void start() throws IOException {
    stored = folder.resolve("list.trawl");
    Dictionary.builder()
        .add("he", "pronoun")
        .add("École")
        .add("she", "é")
        .ignoreCase(true)
        .build()
        .save(stored);
    SparkSession.Builder builder =
        LocalSpark.builder(folder)
            .config("spark.sql.extensions", "dev.trawl.spark.TrawlExtensions")
            .config("spark.trawl.dictionary.configured", stored.toString())
            .config("spark.trawl.dictionary.late", folder.resolve("late.trawl").toString())
            .config("spark.sql.ansi.enabled", false)
            .config("spark.sql.adaptive.enabled", false)
            // Or Spark would interpret a query whose generated code does not compile.
            .config("spark.sql.codegen.fallback", false);
    spark = LocalSpark.startWithExecutor(builder, folder.resolve("home"));
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    names = SparkDictionary.open(spark, stored.toString());
    names.register("names");
  }

  @AfterAll
  static void stop() {
    spark.stop();
    names.close();
  }

  @Test
  void columnsAndSqlGiveTheSameAnswers() {
    String longText = "é".repeat(40_000) + "he";
    assertThat(answers(names, strings("She 🙂 école, she", "none", "", null, longText)))
        .containsExactly(
            "true [736865, 6865, C389636F6C65] "
                + "[{0, 3, 3, é}, {1, 3, 1, pronoun}, {6, 11, 2, null}, {13, 16, 3, é},"
                + " {14, 16, 1, pronoun}]",
            "false [] []",
            "false [] []",
            "null null null",
            "true [6865] [{40000, 40002, 1, pronoun}]");
  }

  @Test
  void matchesAreReplacedInStringsAndBinaryValues() {
    assertThat(
            spark
                .sql(
                    """
        SELECT names_replace(t, '<{label}:{match}>'), hex(configured_replace(X'FF6865', '')),
          typeof(names_replace(X'00', '')) FROM VALUES ('ÉCOLE, she'), (NULL) AS v(t)
        """)
                .collectAsList())
        .map(Row::toString)
        .containsExactly("[<:ÉCOLE>, <é:she>,FF,binary]", "[null,FF,binary]");
    assertThat(strings("").select(names.replace(lit("the"), "X")).first().getString(0))
        .isEqualTo("tX");
    assertThatThrownBy(() -> spark.sql("SELECT names_replace(t, t) FROM VALUES ('a') AS v(t)"))
        .hasMessageContaining("must be a constant string");
  }

  @Test
  void resultsHaveTheDocumentedTypes() {
    Column text = lit(null);
    Dataset<Row> results =
        strings("")
            .select(
                names.containsAny(text).as("a"),
                names.matches(text).as("b"),
                names.findAll(text).as("c"));
    assertThat(results.schema().simpleString())
        .isEqualTo(
            "struct<a:boolean,b:array<string>,"
                + "c:array<struct<start:int,end:int,id:int,label:string>>>");
    assertThat(results.collectAsList()).map(Row::toString).containsExactly("[null,null,null]");
  }

  @Test
  void otherTypesAreRefusedWhenTheQueryIsAnalysed() {
    List<UnaryOperator<Column>> functions =
        List.of(names::containsAny, names::matches, names::findAll);
    for (String value : List.of("1", "1L", "1.5", "true", "current_date()", "array('he')")) {
      Dataset<Row> rows = spark.sql("SELECT " + value + " AS value");
      List<Column> calls = new ArrayList<>();
      functions.forEach(function -> calls.add(function.apply(col("value"))));
      Stream.of("names_contains_any", "names_matches", "configured_find_all")
          .forEach(function -> calls.add(expr(function + "(value)")));
      for (Column call : calls) {
        assertThatThrownBy(() -> rows.select(call))
            .isInstanceOf(AnalysisException.class)
            .hasMessageContaining("cast the column to string");
      }
    }
    assertThatThrownBy(() -> spark.sql("SELECT names_matches('a', 'b')"))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("`names_matches` requires 1 parameters");
  }

  @Test
  void bytesThatAreNotUtf8AreSearchedAndComeBackWhole() {
    Dictionary bytes =
        Dictionary.builder().add(hex("fffe")).add("\ufffd").add(hex("a9")).add("z").build();
    Dataset<Row> binary =
        spark.createDataset(List.of(hex("c3a9fffe7a"), hex("80c3")), Encoders.BINARY()).toDF();
    try (SparkDictionary dictionary = SparkDictionary.of(spark, bytes)) {
      assertThat(answers(dictionary, binary))
          .containsExactly(
              "true [A9, FFFE, 7A] [{1, 2, 3, null}, {2, 4, 1, null}, {4, 5, 4, null}]",
              "false [] []");
      assertThat(answers(dictionary, binary.select(col("value").cast("string").as("value"))))
          .containsExactly(
              "true [A9, FFFE, 7A] [{0, 1, 3, null}, {1, 3, 1, null}, {3, 4, 4, null}]",
              "false [] []");
    }
  }

  @Test
  void aDataFrameGivesPatternsAndLabels() {
    Dataset<Row> list =
        spark.sql(
            "SELECT * FROM VALUES ('AB', 7), (NULL, 8), ('b', 9), (CAST(X'FF' AS STRING), NULL)");
    Dataset<Row> rows = spark.sql("SELECT * FROM VALUES (CAST(X'6162FF' AS STRING)) AS v(value)");
    DictionaryBuilder options =
        Dictionary.builder().ignoreCase(true).matchKind(MatchKind.LEFTMOST_LONGEST);
    try (SparkDictionary labelled = SparkDictionary.of(list.toDF("a.b", "a.b"), options);
        SparkDictionary plain = SparkDictionary.of(list.select("col1"));
        SparkDictionary empty = SparkDictionary.of(strings())) {
      assertThat(answers(labelled, rows))
          .containsExactly("true [4142, FF] [{0, 2, 1, 7}, {2, 3, 4, null}]");
      assertThat(answers(plain, rows))
          .containsExactly("true [62, FF] [{1, 2, 3, null}, {2, 3, 4, null}]");
      assertThat(rows.filter(empty.containsAny(col("value"))).collectAsList()).isEmpty();
    }
    assertThatThrownBy(() -> SparkDictionary.of(list.select("col2")))
        .isInstanceOf(TrawlException.class)
        .hasMessageContainingAll("col2", "cast the column to string");
    assertThatThrownBy(() -> SparkDictionary.of(list.withColumn("third", lit(1))))
        .isInstanceOf(TrawlException.class)
        .hasMessageContaining("has 3 columns");
  }

  @Test
  void patternsThatShareASlotOfTheCacheStayApart() {
    DictionaryBuilder builder = Dictionary.builder();
    for (int id = 1; id <= RecentStrings.SLOTS + 1; id++) {
      builder.add("<" + id + ">", "label " + id);
    }
    try (SparkDictionary dictionary = SparkDictionary.of(spark, builder.build())) {
      assertThat(answers(dictionary, strings("<1><4097>", "<1>")))
          .containsExactly(
              "true [3C313E, 3C343039373E] [{0, 3, 1, label 1}, {3, 9, 4097, label 4097}]",
              "true [3C313E] [{0, 3, 1, label 1}]");
    }
  }

  @Test
  void sparkTellsDictionariesApartAndKnowsOneAgain() {
    try (SparkDictionary other = SparkDictionary.of(spark, Dictionary.of("x"))) {
      Dataset<Row> rows = strings("he");
      Dataset<Row> query = rows.coalesce(1).select(names.containsAny(col("value")));
      assertThat(query.sameSemantics(rows.coalesce(1).select(names.containsAny(col("value")))))
          .isTrue();
      assertThat(query.sameSemantics(rows.coalesce(1).select(other.containsAny(col("value")))))
          .isFalse();
      // Lineage tools take a plan in this form.
      assertThat(query.queryExecution().analyzed().toJSON()).contains("contains_any");
    }
  }

  @Test
  void theExtensionGivesEverySessionTheConfiguredDictionaries() throws IOException {
    SparkSession session = spark.newSession();
    String query =
        "SELECT m.label, substring(t, m.start + 1, m.end - m.start) FROM VALUES ('🙂 HE') AS v(t)"
            + " LATERAL VIEW explode(configured_find_all(t)) AS m WHERE configured_contains_any(t)";
    assertThat(session.sql(query).collectAsList())
        .map(Row::toString)
        .containsExactly("[pronoun,HE]");

    Path late = folder.resolve("late.trawl");
    String use = "SELECT late_contains_any(t) FROM VALUES ('he') AS v(t)";
    assertThatThrownBy(() -> session.sql(use))
        .hasMessageStartingWith("spark.trawl.dictionary.late: " + late);
    Files.write(late, "a list, not yet compiled\n".repeat(9).getBytes(UTF_8));
    assertThatThrownBy(() -> session.sql(use))
        .hasMessageContaining(late + ": not a Trawl dictionary");
    Dictionary.of("h").save(late);
    assertThat(session.sql(use).collectAsList()).map(Row::toString).containsExactly("[true]");
  }

  @Test
  @EnabledOnOs(LINUX)
  void closingFreesEveryCopy() throws Exception {
    long driver = ProcessHandle.current().pid();
    long executor = onExecutor(() -> ProcessHandle.current().pid());
    assertThat(executor).isNotEqualTo(driver);
    List<String> before = new ArrayList<>(mappings(driver, executor));
    long broadcast = context.broadcast(0).id() + 1;

    SparkDictionary dictionary = SparkDictionary.open(spark, stored.toString());
    assertThat(mappings(driver, executor)).isSubsetOf(before);
    assertThat(answers(dictionary, strings("he"))).hasSize(1);
    List<String> copies = new ArrayList<>(mappings(driver, executor));
    copies.removeAll(before);
    assertThat(copies).hasSize(2).allMatch(mapping -> mapping.endsWith("(deleted)"));
    assertThat(onExecutor(() -> holds(broadcast))).isTrue();

    Column earlier = dictionary.containsAny(col("value"));
    dictionary.close();
    dictionary.close();
    assertThat(mappings(driver)).doesNotContainAnyElementsOf(copies);
    for (int tries = 0; tries < 600 && !disjoint(mappings(executor), copies); tries++) {
      Thread.sleep(100);
    }
    assertThat(mappings(executor)).doesNotContainAnyElementsOf(copies);
    assertThat(onExecutor(() -> holds(broadcast))).isFalse();
    assertThat(holds(broadcast)).isFalse();

    String closed = "list.trawl: the dictionary is closed";
    assertThatThrownBy(() -> dictionary.matches(col("value"))).hasMessageContaining(closed);
    assertThatThrownBy(() -> spark.sql("SELECT d_matches('he')")).hasMessageContaining(closed);
    assertThatThrownBy(() -> strings("he").coalesce(1).select(earlier).collectAsList())
        .hasStackTraceContaining(closed);
  }

  @Test
  void tasksShareOneOpenDictionary() {
    try (BroadcastFile file = new BroadcastFile(context, stored.toString())) {
      List<Integer> identities =
          context
              .parallelize(List.of(1, 2, 3, 4), 4)
              .map(task -> System.identityHashCode(file.shared(Dictionary.class, Dictionary::open)))
              .collect();
      assertThat(Set.copyOf(identities)).hasSize(1);
    }
  }

  @Test
  void executorsHaveTheVectorKernels() {
    assertThat(onExecutor(Kernels::name)).isEqualTo(Kernels.name());
  }

  /**
   * Each row's three results, with the patterns in hex. They must be the same from columns and from
   * SQL, and both when the driver interprets the query and when an executor runs generated code.
   */
  private static List<String> answers(SparkDictionary dictionary, Dataset<Row> rows) {
    dictionary.register("d");
    Column text = col("value");
    Column[] calls = {
      dictionary.containsAny(text),
      dictionary.matches(text).cast("array<binary>"),
      dictionary.findAll(text).cast("string"),
      expr("d_contains_any(value)"),
      expr("CAST(d_matches(value) AS array<binary>)"),
      expr("CAST(d_find_all(value) AS string)")
    };
    List<Row> onDriver = rows.select(calls).collectAsList();
    List<Row> onExecutor = rows.coalesce(1).select(calls).collectAsList();
    List<String> answers = describe(onDriver, 0);
    assertThat(List.of(describe(onDriver, 3), describe(onExecutor, 0), describe(onExecutor, 3)))
        .containsOnly(answers);
    return answers;
  }

  private static List<String> describe(List<Row> rows, int first) {
    List<String> lines = new ArrayList<>();
    for (Row row : rows) {
      List<String> patterns =
          row.isNullAt(first + 1)
              ? null
              : row.<byte[]>getList(first + 1).stream()
                  .map(HexFormat.of().withUpperCase()::formatHex)
                  .toList();
      lines.add(row.get(first) + " " + patterns + " " + row.get(first + 2));
    }
    return lines;
  }

  private static Dataset<Row> strings(String... values) {
    return spark.createDataset(Arrays.asList(values), Encoders.STRING()).toDF();
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static <T> T onExecutor(Function0<T> task) {
    return context.parallelize(List.of(0), 1).map(unused -> task.call()).collect().get(0);
  }

  private static boolean holds(long broadcast) {
    return SparkEnv.get().blockManager().getStatus(new BroadcastBlockId(broadcast, "")).isDefined();
  }

  /** The dictionary files that these processes have mapped. */
  private static List<String> mappings(long... processes) throws IOException {
    List<String> files = new ArrayList<>();
    for (long process : processes) {
      Files.readAllLines(Path.of("/proc/" + process + "/maps")).stream()
          .filter(line -> line.contains(".trawl"))
          .forEach(line -> files.add(line.substring(line.indexOf('/'))));
    }
    return files;
  }
}

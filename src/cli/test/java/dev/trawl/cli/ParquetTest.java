package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Dictionary;
import dev.trawl.Text;
import dev.trawl.cli.Shell.Result;
import dev.trawl.formats.Texts;
import dev.trawl.formats.fields.ParquetProvider;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.RecordTable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DuckDB writes the inputs, gives the expected results, and reads the copies. */
class ParquetTest {
  /** Ten row groups, of which the second has no secret and the third nothing else. */
  private static final String CORPUS =
      """
      SELECT i AS id,
        CASE WHEN i // 2048 = 2 OR (i % 7 = 0 AND i // 2048 <> 1) THEN 'a secret ' || i
          WHEN i % 11 > 0 THEN repeat(md5(i::TEXT) || ' é"' || chr(10), i % 13) END AS text,
        ['en', 'de', 'fr'][i % 3 + 1] AS lang, i % 2 = 0 AS even, (i / 8)::FLOAT AS f, i / 4 AS d,
        CASE WHEN i % 5 > 0 THEN list_transform(range(i % 4), n -> {'n': n, 's': 's' || i}) END AS items,
        MAP {'k' || i % 3: [i, NULL]} AS m, (i / 4)::DECIMAL(30, 2) AS price,
        TIMESTAMP '2020-01-01' + to_milliseconds(i * 250) AS at_time, md5(i::TEXT)::UUID AS u
      FROM range(20000) r(i)
      """;

  private static final String NESTED =
      """
      FROM VALUES (1, {'title': 'one', 'tags': ['x', NULL, 'y']}, MAP {'k': 'x', 'x': 'z'}, 'dot'),
        (2, NULL, NULL, NULL), (3, {'title': 'x', 'tags': []}, MAP {'j': 'x'}, '') t(id, Doc, m, "a.b")
      """;

  @TempDir static Path folder;
  private static Connection duckdb;
  private final Shell shell = new Shell(folder);

  @BeforeAll
  static void start() throws SQLException {
    duckdb = DriverManager.getConnection("jdbc:duckdb:");
    sql("SET autoinstall_known_extensions = false");
    sql("SET threads = 1");
    sql("CREATE TABLE corpus AS " + CORPUS);
    write("FROM corpus", "corpus", ", ROW_GROUP_SIZE 2048");
    write(NESTED, "nested", "");
  }

  @AfterAll
  static void end() throws SQLException {
    duckdb.close();
  }

  @ParameterizedTest
  @CsvSource({"snappy,v1", "zstd,v2", "gzip,v1", "lz4_raw,v2", "brotli,v1", "uncompressed,v1"})
  void aCopyHasExactlyTheKeptRows(String codec, String version) throws SQLException {
    write(
        "FROM corpus LIMIT 9000",
        codec,
        ", ROW_GROUP_SIZE 2048, KV_METADATA {origin: 'test'}, COMPRESSION %s, PARQUET_VERSION %s"
            .formatted(codec, version));
    assertThat(shell.line("grep -v --field text secret --output-dir @clean @" + codec))
        .isEqualTo(new Result(0, "", ""));
    String input = "('" + folder.resolve(codec) + "')";
    String copy = "('" + folder.resolve("clean").resolve(codec) + "')";
    assertThat(sql("SELECT t::TEXT FROM read_parquet" + copy + " t"))
        .isEqualTo(
            sql(
                "SELECT t::TEXT FROM read_parquet"
                    + input
                    + " t WHERE text IS NULL OR NOT contains(text, 'secret')"));
    for (String query :
        List.of(
            "SELECT (name, type, repetition_type, converted_type, logical_type)::TEXT FROM parquet_schema",
            "SELECT (key, value)::TEXT FROM parquet_kv_metadata",
            "SELECT DISTINCT compression FROM parquet_metadata")) {
      assertThat(sql(query + copy)).isNotEmpty().isEqualTo(sql(query + input));
    }
    assertThat(sql("SELECT t::TEXT FROM parquet_metadata" + copy + " t"))
        .noneMatch(row -> row.contains("secret"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4_raw", "brotli", "uncompressed"})
  void onlyTheStartOfALargePageIsSampled(String codec) throws IOException, SQLException {
    write(
        "SELECT repeat(md5(i::TEXT), 100) AS text FROM range(100) r(i)",
        "large",
        ", COMPRESSION " + codec);
    RecordTable sample = new RecordTable();
    try (Content content = Content.of(folder.resolve("large"))) {
      ParquetProvider.load()
          .open((Content.Seekable) content, List.of(), Sizes.MIB)
          .sample(sample, Sizes.MIB);
    }
    assertThat(sample.count()).isBetween(20, 30);
    assertThat(new String(sample.bytes(), 0, sample.size(), UTF_8)).startsWith("cfcd2084");
  }

  @Test
  void aReplacementIsWrittenInItsColumn() throws SQLException {
    assertThat(
            shell.line(
                "replace --with \"X -e secret -e s19 --field text --field items.s --output-dir @redacted @corpus"))
        .isEqualTo(new Result(0, "", ""));
    String copy = "('" + folder.resolve("redacted/corpus") + "') t";
    assertThat(sql("SELECT t::TEXT FROM read_parquet" + copy))
        .isEqualTo(
            sql(
                """
            SELECT t::TEXT FROM (SELECT * REPLACE (replace(text, 'secret', '"X') AS text,
              list_transform(items, i -> {'n': i.n, 's': replace(i.s, 's19', '"X')}) AS items) FROM corpus) t
            """));
    assertThat(sql("SELECT t::TEXT FROM parquet_metadata" + copy))
        .noneMatch(row -> row.contains("secret"));
    assertFails(
        "the column 'id' has a match", "replace --with X --field id 2 --output-dir @no @nested");

    write("SELECT 'secret\\xFF'::BLOB h", "blob", "");
    assertThat(shell.line("replace --with X --field h secret @blob").out())
        .isEqualTo(Shell.utf8("{\"h\":\"X\ufffd\",\"hHex\":\"58ff\"}\n"));
  }

  @Test
  void theRowsThatAreNotSelectedGetACopyToo() throws SQLException {
    shell.line("grep --field m.k x --output-dir @chosen --unmatched-dir @others @nested");
    assertThat(sql("SELECT id FROM read_parquet('" + folder + "/chosen/nested')"))
        .containsExactly("1");
    assertThat(sql("SELECT id FROM read_parquet('" + folder + "/others/nested')"))
        .containsExactly("2", "3");
  }

  @Test
  void aCopyOfNoRowsKeepsTheSchema() throws SQLException {
    assertThat(shell.line("grep --field Doc absent --output-dir @none @nested").status())
        .isEqualTo(1);
    assertThat(sql("SELECT count(Doc.title) FROM read_parquet('" + folder + "/none/nested')"))
        .containsExactly("0");
    assertThat(shell.line("grep -c --field Doc x @none/nested"))
        .isEqualTo(new Result(1, "0\n", ""));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void rowsAreNumberedAndPrintedInOrder(int threads) throws SQLException {
    Result result = shell.line("grep -n --field text secret @corpus --threads " + threads);
    assertThat(result.out().lines().map(row -> row.substring(0, row.indexOf(','))).toList())
        .isEqualTo(
            sql("SELECT id + 1 || ':{\"id\":' || id FROM corpus WHERE contains(text, 'secret')"));
  }

  /** The corpus with all of its rows printed, after a check that DuckDB takes it for the same. */
  private String asJsonLines() throws SQLException {
    String file = shell.file("corpus.jsonl", shell.line("grep -v --field id x @corpus").out());
    sql("CREATE OR REPLACE TABLE back AS FROM corpus LIMIT 0");
    sql("COPY back FROM '" + file + "' (FORMAT json)");
    assertThat(sql("SELECT count(*) FROM (FROM corpus EXCEPT ALL FROM back)")).containsExactly("0");
    return file;
  }

  @Test
  void everyCommandGivesWhatItDoesForTheRowsAsJsonLines() throws SQLException {
    String lines = asJsonLines();
    for (String command :
        List.of(
            "grep -b -C1 --color=always --field text --field items.s -e 999 -e s204",
            "grep -o -b --field text --field m.k1 -e 1999",
            "grep -m3 -x --field lang de",
            "grep -c -v -x --field text -e ",
            "grep -c --engine ffbf --field items --field text -e s1234 -e cafe",
            "count --field at_time --field price --field f -e :59.25 -e .75 -e .125",
            "grep --json --id-field id --field u --field items -e abcd -e s1999",
            "find --json --field u --field text -e abcd")) {
      Result expected = shell.line(command + " " + lines);
      assertThat(expected.status()).as(command).isZero();
      assertThat(shell.line(command + " @corpus").out().replace("/corpus", "/corpus.jsonl"))
          .as(command)
          .isEqualTo(expected.out());
    }
  }

  /** The dictionary is sifted in several steps, by each engine. */
  @ParameterizedTest
  @ValueSource(strings = {"ffbf -i", "dfa -i", "nfa -w", "bfsm", "lookup -x", "auto --ngrams 2"})
  void aDictionarysValuesCountInEachRow(String options) throws SQLException {
    String values =
        "SELECT CASE WHEN i % 50 > 0 THEN repeat('İK ', i % 500 % 7 * 60) || md5((i % 500)::TEXT) END AS text"
            + " FROM range(3000) r(i)";
    write(
        values,
        "repeats",
        ", DICTIONARY_SIZE_LIMIT 1000, STRING_DICTIONARY_PAGE_SIZE_LIMIT 1000000");
    assertThat(sql("SELECT encodings FROM parquet_metadata('" + folder + "/repeats')"))
        .containsExactly("PLAIN_DICTIONARY");
    sql("COPY (" + values + ") TO '" + folder + "/repeats.json'");
    List<String> patterns =
        sql("SELECT if(i % 7 = 0, '', 'İK ') || md5(i::TEXT) FROM range(1, 500, 3) r(i)");
    shell.file("some", Shell.utf8(String.join("\n", patterns)));
    String command = "count --field text -f @some --engine " + options + " @repeats";
    assertThat(shell.line(command).out())
        .isNotEmpty()
        .isEqualTo(shell.line(command + ".json").out());
    assertThat(shell.line("grep -c -w --field text -e  @repeats").out())
        .isEqualTo(shell.line("grep -c -w --field text -e  @repeats.json").out());
  }

  @ParameterizedTest
  @CsvSource({
    "Doc,x,1 3",
    "doc.TAGS,x,1",
    "Doc.title,x,3",
    "m,x,1 3",
    "m,k,",
    "m.k,x,1",
    "m.x,x,",
    "a.b,dot,1",
    "id,2,2",
    "Doc,null,"
  })
  void aFieldNamesEachValueBelowItAndNoKey(String field, String pattern, String rows) {
    Result result = shell.line("grep -n -x --field " + field + " " + pattern + " @nested");
    assertThat(result.err()).isEmpty();
    assertThat(String.join(" ", result.out().lines().map(row -> row.substring(0, 1)).toList()))
        .isEqualTo(rows == null ? "" : rows);
  }

  @Test
  void otherTypesAreSearchedAsSparkCastsThem() throws SQLException {
    write(
        "SELECT 18446744073709551615::UBIGINT a, -0.05::DECIMAL(4, 3) b, 1e10::DOUBLE c, 'NaN'::FLOAT d,"
            + " DATE '1969-12-31' e, TIMESTAMP_NS '1969-12-31 23:59:59.000000012' f, TIME '24:00:00' g,"
            + " 'a\\xFF\\x7Fb'::BLOB h, 'b' i, 4294967295::UINTEGER j",
        "types",
        "");
    assertThat(shell.line("grep --format parquet -x -e -0.050 @types").out())
        .isEqualTo(
            """
            {"a":18446744073709551615,"b":-0.050,"c":1.0E10,"d":"NaN","e":"1969-12-31",\
            "f":"1969-12-31 23:59:59.000000012","g":"24:00:00","h":"a\\ufffd\\u007fb","i":"b",\
            "j":4294967295,"hHex":"61ff7f62"}
            """);
    assertThat(shell.line("grep --color=always --field h --field i b @types").out())
        .containsPattern("u007f\33[^b]*b\33.*\"i\":\"\33[^b]*b\33");
  }

  @Test
  void aFolderMayHoldEveryFormat() throws IOException {
    shell.file("mixed/a", "{\"id\": 2}\n");
    Files.copy(folder.resolve("nested"), folder.resolve("mixed/b"));
    shell.file("mixed/c", "id,PAR1\n2,x\n22,y\n");
    shell.file("mixed/d", "PAR1,id\n1,2\n");
    assertThat(shell.line("grep -r -h -c --field id 2 @mixed"))
        .isEqualTo(new Result(0, "1\n1\n2\n1\n", ""));
    assertThat(shell.line("grep -r -v -x --field id 2 --output-dir @kept @mixed").err()).isEmpty();
    assertThat(shell.line("grep -r -h -c -v --field id absent @kept").out())
        .isEqualTo("0\n2\n1\n0\n");
  }

  @Test
  void aListHasPatternsAndLabels() {
    String list = "-f @nested --pattern-field doc.tags --label-field id --label-field m.k";
    shell.file("text", "y\nz\n");
    assertThat(shell.line("compile -o @stored " + list).err()).contains("skipped 2 records");
    for (String patterns : List.of(list, "--dict @stored")) {
      assertThat(shell.line("count " + patterns + " @text").out()).isEqualTo("1\ty\t1\\tx\n");
    }
    assertFails(
        "no column is named 'no'", "count -f @nested --pattern-field id --label-field no @text");
    assertFails("--pattern-field", "count -f @nested @text");
  }

  @Test
  void theLibraryReadsColumns() throws IOException {
    try (Dictionary dictionary = Dictionary.of("x")) {
      Path file = folder.resolve("nested");
      assertThat(dictionary.count(Texts.parquet(Text.of(file), "Doc"))).isEqualTo(2);
      assertThat(dictionary.count(Texts.parquet(Text.of(Files.readAllBytes(file))))).isEqualTo(4);
      ByteArrayOutputStream rows = new ByteArrayOutputStream();
      dictionary.filterLines(Texts.parquet(Text.of(file), "m.j"), rows);
      assertThat(rows.toString(UTF_8))
          .isEqualTo(
              """
              {"id":3,"Doc":{"title":"x","tags":[]},"m":{"j":"x"},"a.b":""}
              """);
    }
  }

  @Test
  void whatCannotBeReadIsNamed() throws IOException, SQLException {
    byte[] bytes = Files.readAllBytes(folder.resolve("corpus"));
    assertFails("nested: a Parquet file is not decoded: name its columns", "grep absent @nested");
    assertFails("the schema has 'id', 'Doc.title', 'Doc.tags'", "grep --field txt x @nested");
    assertFails("nested: no column is named 'txt'", "grep --field txt --field id x @nested");
    assertFails("nested: this is a Parquet file", "grep --format csv x @nested");
    shell.file("lines", "x\n");
    assertFails("lines: this is not a Parquet file", "grep --format parquet x @lines");
    shell.feed(new ByteArrayInputStream(bytes));
    assertFails("(standard input): Parquet is read by position", "grep --field id x");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("zip")))) {
      zip.putNextEntry(new ZipEntry("member"));
      Files.copy(folder.resolve("nested"), zip);
    }
    assertFails("Parquet is read by position", "grep --field id x @zip");
    shell.file("cut", Arrays.copyOf(bytes, bytes.length - 1));
    assertFails("cut: the Parquet file is cut short", "grep --field id x @cut");
  }

  @Test
  void damageEndsAnInputAfterTheRowsBeforeIt() throws IOException, SQLException {
    byte[] bytes = Files.readAllBytes(folder.resolve("corpus"));
    String page =
        sql("SELECT data_page_offset FROM parquet_metadata('%s/corpus') WHERE row_group_id = 7 AND column_id = 1"
                .formatted(folder))
            .get(0);
    Arrays.fill(bytes, Integer.parseInt(page) + 40, Integer.parseInt(page) + 400, (byte) -1);
    shell.file("damaged", bytes);
    Result result = shell.line("grep -h -c -v --threads 4 --field text absent @damaged @corpus");
    assertThat(result.out()).isEqualTo(7 * 2048 + "\n20000\n");
    assertThat(result.err()).hasLineCount(1).contains("damaged: the Parquet data is damaged");
    Result copying =
        shell.line("grep --field lang de --summary - --output-dir @broken @damaged @corpus");
    assertThat(copying.out())
        .containsOnlyOnce("\"error\":\"" + folder.resolve("damaged") + ": the Parquet data is");
    assertThat(copying.status()).isEqualTo(2);
    assertThat(copying.err())
        .hasLineCount(1)
        .startsWith("trawl: " + folder.resolve("damaged") + ": the Parquet data is damaged");
    assertThat(folder.resolve("broken/damaged")).doesNotExist();
    assertThat(sql("SELECT count(*) FROM read_parquet('%s/broken/corpus')".formatted(folder)))
        .containsExactly("6667");
  }

  @Test
  void aSummaryCountsTheValuesOfADictionaryThatCannotMatch() {
    assertThat(shell.line("count --total --field lang de --summary - @corpus").out())
        .startsWith("6667\n{\"records\":20000,\"selected\":6667,\"bytes\":40000,");
  }

  private void assertFails(String message, String line) {
    Result result = shell.line(line);
    assertThat(result.err()).hasLineCount(1).contains(message);
    assertThat(result.status()).isEqualTo(2);
  }

  private static void write(String query, String name, String options) throws SQLException {
    sql("COPY (%s) TO '%s' (FORMAT parquet%s)".formatted(query, folder.resolve(name), options));
  }

  /** The first column of the result, if there is one. */
  private static List<String> sql(String query) throws SQLException {
    List<String> column = new ArrayList<>();
    try (Statement statement = duckdb.createStatement()) {
      ResultSet rows = statement.execute(query) ? statement.getResultSet() : null;
      while (rows != null && rows.next()) {
        column.add(rows.getString(1));
      }
    }
    return column;
  }
}

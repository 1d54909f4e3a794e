package dev.trawl.cli;

import static dev.trawl.cli.Shell.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code --field}, {@code --format} and {@code find -n}. */
class RecordsTest {
  private static final String FIRST = "{\"id\": 1, \"text\": \"un caf\\u00e9\\nnoir\"}\n";
  private static final String SECOND =
      "{\"id\": 21, \"text\": null, \"tags\": [\"tea\", \"text\"]}\n";
  private static final String JSON = FIRST + "\n" + SECOND;

  private static final String HEADER = "id,note\n";
  private static final String ANN = "1,\"say \"\"hi\"\"\nto Ann\"\n";
  private static final String TABLE = HEADER + ANN + "2,1\n" + "3,Bob\n" + "4,Ann\n";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void openShell() {
    shell = new Shell(folder);
  }

  @Test
  void onlyDecodedValuesAreSearched() {
    assertThat(run(JSON, "grep --field text -e " + utf8("café")))
        .isEqualTo(new Result(0, FIRST, ""));
    assertThat(run(JSON, "grep --field text -e u00e9 -e text")).isEqualTo(new Result(1, "", ""));
    assertThat(out(JSON, "grep --format jsonl -e text -e id")).isEqualTo(SECOND);
    assertThat(out(JSON, "grep --field tags --field id -x -e tea")).isEqualTo(SECOND);
    assertThat(out(JSON, "grep --field id -x -e 1")).isEqualTo(FIRST);
    assertThat(out(JSON, "grep --field text -x -e noir")).isEmpty();
    assertThat(out(JSON, "grep --field text -v -e noir")).isEqualTo(SECOND);
    assertThat(out(JSON, "count --format jsonl -e t -e 1")).isEqualTo("3\tt\n2\t1\n");
  }

  @Test
  void grepsOptionsTakeARowAsTheyDoALine() {
    assertThat(out(TABLE, "grep --field note Ann")).isEqualTo(HEADER + ANN + "4,Ann\n");
    assertThat(out(TABLE, "grep --field note -c -e Ann -e note")).isEqualTo("2\n");
    assertThat(out(TABLE, "grep --field note -vc Bob")).isEqualTo("3\n");
    assertThat(out(TABLE, "grep --field 2 -vc Bob")).isEqualTo("4\n");
    assertThat(out(TABLE, "grep --field note -m1 Ann")).isEqualTo(HEADER + ANN);
    assertThat(out(TABLE, "grep --field note -l Bob")).isEqualTo("(standard input)\n");
    assertThat(out(TABLE, "grep --field note -nb -B1 Bob"))
        .isEqualTo("1:0:id,note\n4-30-2,1\n5:34:3,Bob\n");
    assertThat(out(TABLE, "grep --field note -onb \"hi\"")).isEqualTo("2:15:\"hi\"\n");
    assertThat(out(JSON, "grep --field text -o " + utf8("fé"))).isEqualTo(utf8("fé\n"));
    assertThat(out(JSON, "grep --field text --color=always " + utf8("fé")))
        .isEqualTo(FIRST.replace("f\\u00e9", "\033[01;31m\033[Kf\\u00e9\033[m\033[K"));
  }

  @Test
  void wholeValuesAreCountedOnceForEachRecord() {
    String count = "grep -xc --engine=lookup -e x -e yy --field a";
    assertThat(out("a,b\nx,x\nxx,x\nyy,1\n,yy\n", count)).isEqualTo("2\n");
    assertThat(out("a,b\nx,x\nxx,x\nyy,1\n,yy\n", count + " --field b")).isEqualTo("4\n");
    assertThat(out("a,b\nx,x\nx\0yy,x\n\"x\nyy\",1\n", count)).isEqualTo("1\n");
  }

  @Test
  void theEmptyPatternMatchesEveryRecordOrEmptyValues() {
    String table = "a,b\n1,\n2\n3,x\n";
    assertThat(shell.feed(table).run("grep", "--field=b", "-c", "").out()).isEqualTo("3\n");
    assertThat(shell.feed(table).run("grep", "--field=b", "-x", "").out()).isEqualTo("a,b\n1,\n");
  }

  @Test
  void findNumbersRecordsAndCountsOffsetsInTheValue() {
    assertThat(out(TABLE, "find --field note Ann"))
        .isEqualTo("(standard input)\t1\t12\t15\t1\tAnn\n(standard input)\t4\t0\t3\t1\tAnn\n");
    assertThat(out(JSON, "find --json --field tags ex"))
        .isEqualTo(
            "{\"file\":\"(standard input)\",\"line\":3,\"record\":2,\"field\":\"tags\","
                + "\"start\":1,\"end\":3,\"id\":1,\"pattern\":\"ex\"}\n");
  }

  @Test
  void findNumbersTheLinesOfPlainText() {
    String text = "ab\n" + "\n".repeat(3_000_000) + "x ab ab\nab";
    String file = shell.file("text", text);
    for (String options : List.of("-j1", "--normalize", "--engine=ffbf")) {
      for (String input : List.of(file, "-")) {
        String rows =
            out(text, "find --memory=200M -n -e ab " + options + " " + input + " " + file);
        assertThat(rows.lines().map(row -> row.split("\t", -1)[1]))
            .as(options + " " + input)
            .containsExactly(
                "1", "3000002", "3000002", "3000003", "1", "3000002", "3000002", "3000003");
      }
    }
    assertThat(out("a\nb", "find -n --json b")).contains("\"line\":2,\"start\":2,");
  }

  @Test
  void aMatchMaySpanLinesButNotValues() {
    String json =
        "{\"t\": [\"one\", \"two\"]}\n{\"t\": \"One,\\n  two\"}\n{\"t\": \"one\\ttwo\"}\n";
    List<String> grep = List.of("grep", "-c", "--field=t", "-e", "one two");
    assertThat(shell.feed(json).run(with(grep, "--normalize")).out()).isEqualTo("1\n");
    assertThat(shell.feed(json).run(with(grep, "--ngrams=2")).out()).isEqualTo("2\n");
    assertThat(out(TABLE, "count --total --field note --hex 220a746f")).isEqualTo("1\n");
    assertThat(out("{\"t\":[\"a\",\"b\",\"a\\u0000b\"]}", "count --total --field t --hex 610062"))
        .isEqualTo("1\n");
  }

  @Test
  void aTableIsReadHoweverItIsStored() throws IOException {
    String saved = "Notes\r\n\r\n" + TABLE.replace(',', '\t').replace("note", " Note ");
    byte[] wide = ("\ufeff" + saved).getBytes(UTF_16LE);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(wide);
    }
    for (byte[] bytes : List.of(wide, packed.toByteArray())) {
      for (String input : List.of("-", shell.file("table", bytes))) {
        assertThat(run(new String(bytes, ISO_8859_1), "grep -n --field note Bob " + input))
            .isEqualTo(new Result(0, "3:id\t Note \n7:3\tBob\n", ""));
      }
    }
  }

  @Test
  void withoutFieldsAFirstRowOfWordsIsTheHeader() {
    assertThat(run(TABLE, "grep --format csv 3")).isEqualTo(new Result(0, HEADER + "3,Bob\n", ""));
    assertThat(out("1,a\n2,b\n", "grep --format csv a")).isEqualTo("1,a\n");
    for (String command : List.of("grep -c", "count", "find", "grep --engine=ffbf")) {
      Result result = run(TABLE, command + " --format csv note");
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains("the first row has a match, but looks like a header");
    }
  }

  @Test
  void aFaultEndsItsInputAlone() {
    String bad = shell.file("bad", FIRST + "\n{\"id\": 1,}\n" + FIRST);
    String good = shell.file("good", FIRST);
    assertThat(shell.run("grep", "-h", "--field=id", "1", bad, good))
        .isEqualTo(
            new Result(
                2,
                FIRST + FIRST,
                "trawl: "
                    + bad
                    + ": line 3: malformed JSON: expected a key in double quotes at byte 10\n"));
    assertThat(shell.run("grep", "-m1", "--field=id", "1", bad))
        .isEqualTo(new Result(0, FIRST, ""));
    fails(TABLE + "5,\"open\n6,x\n", "count --field id 1", "line 7: malformed CSV: a quoted");
  }

  @Test
  void anInputThatLacksAFieldIsAnError() {
    for (String command : List.of("grep", "grep -qv", "grep -vm1", "find", "count --field id")) {
      fails(
          JSON,
          command + " --field txt x",
          "no record has the field 'txt'; the first records have 'id', 'text', 'tags'\n");
    }
    fails(TABLE, "grep --field name x", "no column is named 'name'; the header has 'id', 'note'\n");
    fails(TABLE, "grep --field 3 x", "no row has a column 3; the first has 2: 'id', 'note'\n");
    assertThat(run("\n", "grep --field name x")).isEqualTo(new Result(1, "", ""));
  }

  @Test
  void aRecordOverTheLimitIsRefused() {
    String longLine = "{\"a\": 1}\n{\"a\": \"" + "x".repeat(8 << 20) + "\"}\n";
    String openQuote = "a,b\n1,\"" + ("x".repeat(1023) + "\n").repeat(8 << 10);
    for (String text : List.of(longLine, openQuote, openQuote + "\"\n")) {
      for (String input : List.of("-", shell.file("long", text))) {
        Result result = run(text, "find --memory=64M --field a y " + input);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(": line 2: a record is longer than ");
      }
    }
  }

  @Test
  void warningsConcernTheDecodedValues() {
    String pattern = " " + utf8("café");
    assertThat(run("{\"t\":\"cafe\\u0301\"}", "grep --field t" + pattern).err()).contains("NFD");
    assertThat(run("a,b\n1,caf\u00e9 x\n2,x\n", "grep --field b" + pattern).err())
        .contains("--encoding");
    assertThat(run("a\r1\r2\r", "grep --field a 2").err()).isEmpty();
  }

  @Test
  void shardsTakeWholeFiles() {
    String files = " " + shell.file("one", TABLE) + " " + shell.file("two", TABLE + TABLE);
    StringBuilder joined = new StringBuilder();
    for (int shard = 1; shard <= 5; shard++) {
      joined.append(out("", "find --field note Ann --shard=" + shard + "/5" + files));
    }
    assertThat(joined.toString())
        .hasLineCount(6)
        .isEqualTo(out("", "find --field note Ann" + files));
  }

  @Test
  void optionsThatCannotGoWithRecordsAreRefused() {
    fails("", "grep --raw --field a x", "--raw decodes nothing, so it cannot go with --field");
    fails("", "grep -z --format csv x", "-z cannot go with --field or --format");
    fails("", "grep --format xml x", "--format needs one of jsonl, json, csv, tsv");
    fails("", "grep --field= x", "--field needs a name or a number");
    fails("", "find -n --shard=1/2 x", "--shard cannot go with --line-number");
  }

  @Test
  void explainNamesTheFormat() {
    assertThat(out(TABLE.replace(',', ';'), "explain --field note Ann -"))
        .startsWith("records    a table with ';' and a header\npatterns   1,");
  }

  @Test
  @Timeout(60)
  void aLivePipeGetsItsRowsAsTheyArrive() throws Exception {
    PipedOutputStream writer = new PipedOutputStream();
    PipedInputStream results = new PipedInputStream();
    OutputStream out = new PipedOutputStream(results);
    shell.feed(new PipedInputStream(writer));
    CompletableFuture<Result> run =
        CompletableFuture.supplyAsync(
            () -> shell.runInto(out, List.of("grep", "--field=note", "Ann")));
    writer.write((HEADER + ANN).getBytes(ISO_8859_1));
    writer.flush();
    assertThat(results.readNBytes((HEADER + ANN).length())).asString().isEqualTo(HEADER + ANN);
    writer.close();
    assertThat(run.get().status()).isZero();
  }

  private void fails(String input, String command, String message) {
    Result result = run(input, command);
    assertThat(result.status()).as(command).isEqualTo(2);
    assertThat(result.err()).as(command).contains(message).hasLineCount(1);
  }

  private String out(String input, String command) {
    Result result = run(input, command);
    assertThat(result.err()).as(command).isEmpty();
    return result.out();
  }

  private Result run(String input, String command) {
    return shell.feed(input).run(command.split(" ", -1));
  }

  private static List<String> with(List<String> words, String more) {
    List<String> all = new ArrayList<>(words);
    all.add(more);
    return all;
  }
}

package dev.trawl.cli;

import static dev.trawl.cli.Shell.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists and command lines that could lose a match or a label without a word. */
class ListsAndOptionsTest {
  @TempDir Path folder;

  private Shell shell;

  @BeforeEach
  void makeShell() {
    shell = new Shell(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [{'u':'a','id':'A'},{'u':'b','id':'B'}]                   | u   | id   | A   | B
          [{'u':'a'},{'id':'X'},{'id':'B','n':'],\\'[','u':'b'}]    | u   | id   | `` | B
          [{'u':['a','b'],'id':['A','B']},{'u':[],'id':'C'}]        | u   | id   | A,B | A,B
          {'r':[{'u':'a','id':1},{'u':'b','id':2}]}                 | r.u | r.id | 1   | 2
          {'r':[{'u':'a'},{'u':'b'}],'id':'F'}                      | r.u | id   | F   | F
          [{'id':'A','r':[{'u':'a'}]},{'r':[{'u':'b'}],'id':'B'}]   | r.u | id   | A   | B
          [[{'u':'a','id':'A'}], [ ], [{'u':'b','id':'B'}]]         | u   | id   | A   | B
          {'u':['a','b']}                                           | u   | u    | a   | b
          """)
  void aLabelComesFromThePatternsOwnElement(
      String json, String field, String label, String ofA, String ofB) {
    String feed = shell.file("feed.json", json.replace('\'', '"'));

    Result result =
        shell.feed("ab").run("count", "-f", feed, "--pattern-field", field, "--label-field", label);

    assertThat(result.status()).isZero();
    assertThat(result.out()).isEqualTo("1\ta\t" + ofA + "\n1\tb\t" + ofB + "\n");
    // An element of an outermost array is a record, and so is named if it has no pattern.
    boolean lacksPattern = json.contains("{'id':'X'}") || json.contains("'u':[]");
    assertThat(result.err()).matches(lacksPattern ? ".*skipped a record with no pattern.*\n" : "");
  }

  @Test
  void randomFeedsGiveEachPatternTheLabelOfItsElement() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      StringBuilder expected = new StringBuilder();
      StringBuilder text = new StringBuilder();
      StringJoiner array = new StringJoiner(random.nextBoolean() ? "," : " , ", "[", "]");
      for (int element = 0; element < 1 + seed % 7; element++) {
        String label = random.nextInt(4) == 0 ? "" : "L" + element;
        StringJoiner patterns = new StringJoiner(",");
        int count = element == 0 ? 1 : random.nextInt(3);
        for (int i = 0; i < count; i++) {
          String pattern = "p" + element + "." + i;
          patterns.add("'" + pattern + "'");
          text.append(pattern).append('\n');
          expected.append("1\t" + pattern + "\t" + label + "\n");
        }
        List<String> members = new ArrayList<>(List.of("'n':['],{',{'u':'x','id':'X'}]"));
        members.add(
            count == 1 && random.nextBoolean() ? "'u':" + patterns : "'u':[" + patterns + "]");
        members.add(label.isEmpty() ? "'id':null" : "'id':'" + label + "'");
        Collections.shuffle(members, random);
        array.add("{" + String.join(",", members) + "}");
      }
      String key = random.nextBoolean() ? "r." : "";
      String json = key.isEmpty() ? array.toString() : "{'id':'F','r':" + array + "}";
      String feed = shell.file("feed.json", json.replace('\'', '"'));

      assertThat(
              shell
                  .feed(text + "x")
                  .run(
                      "count",
                      "-f",
                      feed,
                      "--pattern-field",
                      key + "u",
                      "--label-field",
                      key + "id")
                  .out())
          .as("seed %d: %s", seed, json)
          .isEqualTo(expected.toString());
    }
  }

  @Test
  void aLongArrayCompilesToASmallFile() {
    String feed =
        shell.file(
            "feed.json",
            IntStream.range(0, 12_000)
                .mapToObj(i -> "{\"u\":\"host" + i + ".test\",\"id\":\"L" + i + "\"}")
                .collect(Collectors.joining(",", "[", "]\n"))
                .repeat(2));
    String stored = folder.resolve("feed.trawl").toString();
    shell.run("compile", "-f", feed, "--pattern-field=u", "--label-field=id", "-o", stored);

    assertThat(Path.of(stored).toFile().length()).isBetween(1L, 3_000_000L);
    assertThat(shell.feed("host11999.test").run("count", "--dict", stored).out())
        .isEqualTo("1\thost11999.test\tL11999\n");
  }

  @Test
  void aRepeatedPatternShowsEachDistinctLabel() {
    String one = shell.file("one.csv", "p,l\nACGTT,\nGGGGA,C\nACGTT,A\n");
    String two = shell.file("two.csv", "p,l\nACGTT,B\nACGTT,A\n");
    List<String> list = List.of("-f", one, "-f", two, "--pattern-field=p", "--label-field=l");
    String stored = folder.resolve("list.trawl").toString();
    run("", list, "compile", "-o", stored);

    for (List<String> source : List.of(list, List.of("--dict", stored))) {
      assertThat(run("ACGTT\n", source, "count").out()).isEqualTo("1\tACGTT\tA,B\n");
      assertThat(run("ACGTT\n", source, "find", "--json").out()).contains("\"A,B\"");
      assertThat(run("ACGTT\n", source, "grep", "--with-pattern").out()).isEqualTo("A,B\tACGTT\n");
      // Here each entry has a row of its own.
      assertThat(run(">r\nACGTT\n", source, "seq", "count").out())
          .contains("B")
          .doesNotContain(",");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', --pattern-format=lines",
    "'~~', --pattern-format=lines",
    "'# none today~', --pattern-format=commented",
    "'# none today~', --pattern-format=hosts",
    "'url,id~', --pattern-field=url",
    "'', --pattern-field=url"
  })
  void anEmptyFeedDrawsAWarning(String content, String option) {
    String feed = shell.file("feed", content.replace('~', '\n'));
    String warning = feed + ": the list is empty";

    for (String command : List.of("grep", "find", "count")) {
      Result alone = run("ACGT\n", List.of("-f", feed, option), command);
      assertThat(alone.status()).isEqualTo(1);
      assertThat(alone.err()).containsOnlyOnce(warning);
    }
    List<String> beside = List.of("-e", "ACGT", "-f", feed, option);
    assertThat(run("ACGT\n", beside, "grep").err()).containsOnlyOnce(warning);
    assertThat(run(">r\nACGT\n", beside, "seq", "grep").err()).containsOnlyOnce(warning);
    assertThat(run(">r\nACGT\n", beside, "seq", "grep", "--by-id").err()).containsOnlyOnce(warning);
  }

  @Test
  void anEmptyDictionaryDrawsAWarning() {
    String stored = folder.resolve("empty.trawl").toString();

    assertThat(shell.run("compile", "-f", shell.file("feed", ""), "-o", stored).err())
        .contains("the list is empty");
    assertThat(shell.feed("a\n").run("grep", "--dict", stored).err())
        .contains(stored + ": the dictionary is empty");
  }

  @ParameterizedTest
  @CsvSource({
    "grep, --pattern-format",
    "grep, --output-dir",
    "find, --format",
    "find, --encoding",
    "count, --ngrams",
    "count, --threads",
    "compile, --output",
    "seq grep, --min-hits",
    "seq grep, --kmer",
    "seq count, --max-mismatch"
  })
  void aSingleOptionIsRefusedTheSecondTime(String command, String option) {
    Result result = run("", List.of(option + "=1", option, "2", "a"), command.split(" ", -1));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(option + " can be given only once");
  }

  @Test
  void gnuGrepsOptionsAndFlagsStillRepeat() {
    String line =
        "grep -m1 -m2 -A1 -A0 --label=x --label=y -H -H --color=always --color=never --normalize --normalize a";

    assertThat(shell.feed("a\na\na\n").run(line.split(" ", -1)))
        .isEqualTo(new Result(0, "y:a\ny:a\n", ""));
  }

  @Test
  void anyOfSeveralFlanksWillDo() {
    String reads = ">1\nCCGATTACATGG\n>2\nTTTGATTACATAG\n>3\nAAGATTACATCC\n>4\nCTATGTAATCAAA\n";
    List<String> pattern = List.of("-e", "GATTACA");

    assertThat(
            run(reads, pattern, "seq", "locate", "--bed", "--pam=NGG", "--pam=NAG").out().lines())
        .extracting(row -> row.charAt(0))
        .containsExactly('1', '2', '4');
    assertThat(run(reads, pattern, "seq", "count", "--before=CC", "--before=TTT").out())
        .startsWith("3\t");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\377\376", "\376\377", "\377\376\0\0", "\357\273\277"})
  void hexSearchesTheBytesAfterAnyMark(String mark) throws IOException {
    String bytes = mark + "\336\255\276\357\n";
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes.getBytes(ISO_8859_1));
    }
    String plain = shell.file("plain", bytes);
    String stored = folder.resolve("hex.trawl").toString();
    shell.run("compile", "--hex", "-e", "deadbeef", "-o", stored);
    String row = "\t" + mark.length() + "\t" + (mark.length() + 4) + "\t1\tdeadbeef\n";

    for (String input : List.of(plain, shell.file("packed", packed.toByteArray()), "-")) {
      assertThat(shell.feed(bytes).run("find", "--hex", "deadbeef", input).out()).endsWith(row);
      assertThat(shell.feed(bytes).run("find", "--dict", stored, input).out()).endsWith(row);
    }
    Path copies = folder.resolve("copies");
    shell.run("grep", "--hex", "--output-dir", copies.toString(), "deadbeef", plain);
    assertThat(copies.resolve("plain")).hasBinaryContent(bytes.getBytes(ISO_8859_1));
    assertThat(shell.run("find", "--hex", "--encoding=latin1", "de", plain).err())
        .contains("cannot go with --encoding");
  }

  @Test
  void aPatternShorterThanAnNgramMatchesWhole() {
    String list = shell.file("list", "Which river runs through Paris?\nWho wrote the Iliad?\n");
    String text =
        "which river, runs through PARIS\nriver runs through Paris\nWho wrote the Iliad?\n";

    Result result = shell.feed(text).run("grep", "-n", "--ngrams=13", "-f", list);

    assertThat(result.out()).isEqualTo("1:which river, runs through PARIS\n");
    assertThat(result.err()).contains("1 with fewer than 5", "Who wrote the Iliad?");
  }

  @ParameterizedTest
  @CsvSource({
    "--ngrams=13, 下列哪一项是中华人民共和国的首都, 问题下列哪一项是 中华人民，共和了, ''",
    "--ngrams=13, 哪一项是中华人民共和国首都, 问题哪一项是 中华人民，共和国首都呢, 哪一项是 中华人民，共和国首都",
    "--ngrams=5, 用Java写程序, 请用 java 写程序吧, 用 java 写程序",
    "--ngrams=5, 用Java写程序, 请用 javas 写程序吧, ''",
    "--ngrams=13, これはペンです, ではこれは ペンですか, これは ペンです",
    "--ngrams=13, ที่นี่ประเทศไทย, ว่าที่นี่ ประเทศไทยนะ, ที่นี่ ประเทศไทย",
    "--normalize, 東京 大学, 在東京大学 的, 東京大学",
    "--normalize, 你好。世界, 说你 好。　世界 吧, 你 好。　世界",
    "--normalize, '東京 ', 東京 大学, 東京",
    "--normalize, 東京 tower, 東京tower, ''",
    "--normalize, 서울 대학, 서울대학, ''",
    "--normalize -w, 東京, 在東京的, 東京",
    "--normalize -w, tower, 東京towerです, tower",
    "--normalize -w, tower, 東京towersです, ''",
    "--normalize -w, ก, ก่, ''",
    "-w, 東京, 在東京的, ''"
  })
  void eachCharacterOfAScriptWithoutSpacesIsAWord(
      String options, String pattern, String text, String found) {
    for (String engine : List.of("auto", "ffbf", "lookup", "dfa")) {
      Result result =
          run(
              utf8(text),
              List.of(options.split(" ", -1)),
              "grep",
              "-o",
              "--engine",
              engine,
              utf8(pattern));

      assertThat(result.out()).as(engine).isEqualTo(found.isEmpty() ? "" : utf8(found) + "\n");
    }
  }

  private Result run(String input, List<String> last, String... first) {
    List<String> words = new ArrayList<>(List.of(first));
    words.addAll(last);
    return shell.feed(input).run(words);
  }
}

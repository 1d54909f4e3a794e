package dev.trawl.cli;

import static dev.trawl.cli.Shell.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.trawl.Dictionary;
import dev.trawl.Text;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class WarningsTest {
  private static final String FILLER = "filler\n".repeat(30_000);

  @TempDir Path folder;

  static Stream<Arguments> faultyLists() {
    return Stream.of(
        arguments("127.0.0.1 t.example", "--pattern-format hosts"),
        arguments("0.0.0.0\tt.example", "hosts file"),
        arguments("#", "comment"),
        arguments("# feed", "comment"),
        arguments("red ", "space or a tab"),
        arguments("\tred", "space or a tab"),
        arguments("red\r\r", "stray CR"),
        arguments("\"red, dark\"", "quotes"),
        arguments("zz\rt.example\rfoo", "stray CR"),
        arguments("\"t.example\",", "quotes"),
        arguments("'t.example'", "quotes"),
        arguments("t.example # bad", "comment after"),
        arguments("t.example\t#bad", "comment after"),
        arguments(utf8("New\u00a0York"), "no-break"),
        arguments(utf8("t.example\u00a0"), "--pattern-format commented"),
        arguments(utf8("\u00a0t.example"), "--pattern-format commented"),
        arguments("{\"q\":\"red\"}", "--pattern-field"),
        arguments("hxxp://evil.example", "--indicators"),
        arguments("evil[.]example", "--indicators"),
        arguments("café", "--pattern-encoding"));
  }

  @ParameterizedTest
  @MethodSource("faultyLists")
  void findsOneFaultAnywhereInAList(String entry, String cause) {
    Shell shell = new Shell(folder);
    String list = shell.file("list", FILLER + entry + "\n" + FILLER + entry + "\n");
    String text = shell.file("text", utf8("café\n"));
    assertThat(shell.run("grep", "-f", list, text).err()).hasLineCount(1).contains(list, cause);
    assertThat(shell.run("grep", "--raw", "-f", list, text).err()).isEmpty();
  }

  static Stream<Arguments> faultyTexts() {
    return Stream.of(
        arguments("red", saved("a red fox\n", "UTF-16LE"), "--encoding"),
        arguments("мир", saved("привет мир\n", "UTF-16BE"), "--encoding"),
        arguments("世界", saved("你好世界\n", "UTF-16LE"), "--encoding"),
        arguments("red", FILLER + saved("a red fox\n", "UTF-16LE") + FILLER, "--encoding"),
        arguments("мир", FILLER + saved("привет мир\nмир\n", "UTF-16BE"), "--encoding"),
        arguments("red", FILLER.repeat(30) + saved("a red fox\n", "UTF-16LE"), "--encoding"),
        arguments("世界", saved("我们说，这是世界。".repeat(300), "UTF-16LE"), "--encoding"),
        arguments("世界", FILLER + saved("我们说，这是世界。".repeat(9) + "\n", "UTF-16LE"), "--encoding"),
        arguments("red", saved("red\n", "UTF-32LE"), "--encoding"),
        arguments("red", FILLER + saved("red\n", "UTF-32BE"), "--encoding"),
        arguments("café", FILLER + "café\n", "--encoding"),
        arguments("мир", FILLER + saved("привет мир\n", "KOI8-R"), "--encoding"),
        arguments("世界", saved("こんにちは世界\n", "Shift_JIS"), "--encoding"),
        arguments("café", FILLER + utf8(decomposed("café\n")), "decomposed characters"),
        arguments("한글", utf8(decomposed("한글\n")), "decomposed characters"),
        arguments("ガス", utf8(decomposed("ガス\n")), "decomposed characters"),
        arguments(decomposed("café"), FILLER + utf8("café\n"), "decomposed ones"),
        arguments("café", FILLER + "caf\\u00e9\n", "JSON"),
        arguments("http://a.example", FILLER + "http:\\/\\/a.example\n", "JSON"),
        arguments("C:\\Temp", "{\"path\":\"C:\\\\Temp\"}\n", "JSON"),
        arguments("a&b", "{\"query\": \"a\\u0026b\"}\n", "JSON"),
        arguments("red", "blue\rred\rgreen\r", "CR alone"),
        arguments("New York", FILLER + utf8("New\u00a0York\n"), "no-break"));
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("faultyTexts")
  void findsAFaultInAnyInputOnce(String pattern, String bytes, String cause) {
    Shell shell = new Shell(folder);
    String clean = shell.file("clean", FILLER);
    String text = shell.file("text", bytes);
    assertThat(shell.run("grep", "-cx", utf8(pattern), clean, text, text).err())
        .hasLineCount(1)
        .contains(text, cause);
    assertThat(shell.feed(bytes).run("count", "-x", utf8(pattern)).err()).contains(cause);
  }

  @Test
  void cleanFilesDrawNoWarning() {
    Shell shell = new Shell(folder);
    String list =
        shell.file(
            "list",
            utf8(
                "café\nNew York\n#include\na/b\nмир\n世界\n127.0.0.1\nRoom # 5\ngo #team\n'tis\noui\u00a0!\n"));
    byte[] noise = new byte[100_000];
    new Random(1).nextBytes(noise);
    for (String text :
        List.of(
            utf8("Un café\u00a0! 10\u00a0km, привет ми\u0301р, 備考, नमस्ते, مرحبا\r\n"),
            "s/a\\/b/c/; puts(\"\\\"\\u2014\");\n",
            "10%\r20%\r30%\ndone\n",
            utf8("a log\0\nwith a café\n"),
            "alpha\1bravo\1charlie\n".repeat(99),
            "\177ELF\2\1\1\0\0\0" + saved("a wide string\n", "UTF-16LE"),
            "!<arch>\n`\n\0\0\0a" + "\0\0\7d".repeat(97),
            "one\0two\0three\0",
            "\0".repeat(1000),
            new String(noise, ISO_8859_1))) {
      assertThat(shell.run("grep", "-c", "-f", list, shell.file("text", text)).err()).isEmpty();
    }
    assertThat(shell.feed("a b\n").run("grep", "-e", "a ", "-e", "#").err()).isEmpty();
  }

  @Test
  void everyUsualWayOfSavingGivesTheCleanResultOrAWarning() {
    Shell shell = new Shell(folder);
    String list = "café\nNew York\nZürich\n";
    String text = "un café noir\nnothing\nin New York\nZürich\n";
    List<String> lists = waysToSave(list);
    for (String padded : List.of(" \n", "\t\n", "\r\r\n", "\u00a0\n")) {
      lists.add(utf8(list.replaceFirst("\n", padded)));
    }
    for (String saved : lists) {
      assertCleanOrWarned(shell, saved, utf8(text));
    }
    for (String saved : waysToSave(text)) {
      assertCleanOrWarned(shell, utf8(list), saved);
    }
  }

  @Test
  void aShortDictionaryIsCheckedWhole() {
    Shell shell = new Shell(folder);
    String list = shell.file("list", FILLER.repeat(11) + utf8("café\n") + FILLER.repeat(4));
    String stored = folder.resolve("stored").toString();
    shell.run("compile", "-f", list, "-o", stored);
    assertThat(shell.feed(utf8(decomposed("café\n"))).run("grep", "--dict", stored).err())
        .contains("decomposed");
  }

  @Test
  void globsAreReadHoweverTheyAreSaved() {
    Shell shell = new Shell(folder);
    String text = shell.file("a.log", "red\n");
    for (String globs : List.of("*.log\nb\n", "b\r*.log\r", "*.log\r\n")) {
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-32BE")) {
        String file = shell.file("globs", saved("\ufeff" + globs, charset));
        Shell.Result result = shell.run("grep", "--exclude-from", file, "red", text);
        assertThat(result.out() + result.err()).isEmpty();
      }
    }
    String unmarked = shell.file("globs", saved("*.log\n", "UTF-16LE"));
    assertThat(shell.run("grep", "--exclude-from", unmarked, "red", text).err()).contains("UTF-16");
  }

  @Test
  void theLibraryWarnsThroughItsLogger() {
    List<String> messages = new ArrayList<>();
    Logger logger = Logger.getLogger("dev.trawl");
    logger.setFilter(entry -> !messages.add(entry.getMessage()));
    try {
      Dictionary dictionary = Dictionary.of("café");
      dictionary.count(Text.of("café".getBytes(UTF_8)));
      assertThat(messages).isEmpty();
      dictionary.count(Text.of("un café noir".getBytes(ISO_8859_1)));
      dictionary.count(Text.of("un café noir".getBytes(ISO_8859_1)));
      assertThat(messages).singleElement().asString().contains("UTF-8").doesNotContain("--");
      Path list = Path.of(new Shell(folder).file("list", "café\n"));
      Dictionary.builder().addLines(list).build().count(Text.of(FILLER + "café\n"));
      assertThat(messages).hasSize(2).last().asString().startsWith(list.toString());
    } finally {
      logger.setFilter(null);
    }
  }

  private static void assertCleanOrWarned(Shell shell, String list, String text) {
    Shell.Result result =
        shell.run("grep", "-c", "-f", shell.file("list", list), shell.file("text", text));
    if (!result.out().equals("3\n")) {
      assertThat(result.err()).as("%s in %s", list, text).containsPattern("(list|text): ");
    }
  }

  private static List<String> waysToSave(String text) {
    List<String> ways = new ArrayList<>();
    for (String end : List.of("\n", "\r\n", "\r")) {
      String lines = text.replace("\n", end);
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
        ways.add(saved(lines, charset));
        ways.add(saved("\ufeff" + lines, charset));
        ways.add(saved(decomposed(lines), charset));
      }
      ways.add(saved(lines, "windows-1252"));
      ways.add(saved(lines, "IBM850"));
    }
    return ways;
  }

  private static String saved(String text, String charset) {
    return new String(text.getBytes(Charset.forName(charset)), ISO_8859_1);
  }

  private static String decomposed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD);
  }
}

package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Dictionary;
import dev.trawl.Engine;
import dev.trawl.Match;
import dev.trawl.Text;
import dev.trawl.TrawlException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TextsTest {
  private final Dictionary cafe = Dictionary.of("café");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(CompressedOutput.class)
  void aCompressedTextIsSearchedAsItsContent(CompressedOutput codec) throws IOException {
    String plain = "tea\n".repeat(20_000) + "un café\n";
    byte[] stored = compress(codec, plain);
    Text file = Texts.decoded(Text.of(Files.write(folder.resolve("a"), stored)));

    for (Text text :
        List.of(
            file,
            Texts.decoded(Text.of(stored)),
            Texts.decoded(Text.of(new ByteArrayInputStream(stored))))) {
      assertThat(cafe.listMatches(text)).containsExactly(new Match(80_003, 80_008, 1));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    cafe.replace(file, out, (found, id) -> "?");
    assertThat(out.toString(UTF_8)).isEqualTo(plain.replace("café", "?"));
  }

  @Test
  void otherEncodingsAreConvertedAndAMarkIsNotCounted() {
    for (Text text :
        List.of(
            Texts.decoded(Text.of("un café".getBytes(UTF_16))),
            Texts.decoded(Text.of("\ufeffun café")),
            Texts.decoded(Text.of("un café".getBytes(ISO_8859_1)), ISO_8859_1))) {
      assertThat(cafe.listMatches(text)).containsExactly(new Match(3, 8, 1));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "FFBF", "DFA"})
  void offsetsInRecordsCoverTheMatchAsItIsWritten(Engine engine) throws IOException {
    Dictionary dictionary =
        Dictionary.builder().add("a \"quoted\" secret").add("\"quoted\"").engine(engine).build();
    Random random = new Random(1);
    StringBuilder corpus = new StringBuilder();
    StringBuilder kept = new StringBuilder();
    List<Match> expected = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      int start = corpus.length();
      corpus.append("{\"other\": \"a \\\"quoted\\\" secret\", \"text\": \"");
      corpus.append("\\n".repeat(random.nextInt(5)));
      boolean matches = random.nextInt(500) == 0;
      if (matches) {
        int at = corpus.length();
        corpus.append("a \\\"quoted\\\" s\\u0065cret");
        expected.add(new Match(at, corpus.length(), 1));
        expected.add(new Match(at + 2, at + 12, 2));
      }
      corpus.append("\"}\n");
      kept.append(matches ? corpus.substring(start) : "");
    }
    Text text =
        Texts.jsonLines(Text.of(compress(CompressedOutput.GZIP, corpus.toString())), "text");

    assertThat(dictionary.listMatches(text)).isNotEmpty().isEqualTo(expected);
    assertThat(dictionary.count(text)).isEqualTo(expected.size());
    assertThat(dictionary.containsMatch(text)).isTrue();
    assertThat(filter(dictionary, text, expected.size() / 2)).isEqualTo(kept.toString());
  }

  @Test
  void aTableIsFilteredByRowsBelowItsHeader() {
    Text table = Text.of("id,note\ncafé,tea\n2,\"un\ncafé\"\n");

    assertThat(filter(cafe, Texts.csv(table, "note"), 1)).isEqualTo("id,note\n2,\"un\ncafé\"\n");
    assertThat(cafe.listMatches(Texts.csv(table, "note"))).containsExactly(new Match(24, 29, 1));
    assertThat(filter(Dictionary.of("note"), Texts.csv(table, "note"), 0)).isEqualTo("id,note\n");
    assertThat(filter(cafe, Texts.tsv(Text.of("1\tcafé\ncafé\t2\n"), "2"), 1))
        .isEqualTo("1\tcafé\n");
  }

  @Test
  void faultsNameTheFile() throws IOException {
    byte[] whole = compress(CompressedOutput.ZSTD, "{\"text\": \"tea\"}\n".repeat(1000));
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(whole, whole.length - 5));
    Path good = Files.write(folder.resolve("good"), whole);

    assertThatThrownBy(() -> cafe.count(Texts.decoded(Text.of(cut))))
        .isInstanceOf(TrawlException.class)
        .hasMessageContainingAll(cut.toString(), "cut short");
    assertThatThrownBy(() -> cafe.containsMatch(Texts.jsonLines(Text.of(good), "txet")))
        .isInstanceOf(TrawlException.class)
        .hasMessageContainingAll(good.toString(), "txet");
  }

  @Test
  void recordsCannotBeReadAsRecordsAgain() {
    Text records = Texts.jsonLines(Text.of("{}"));

    assertThatThrownBy(() -> Texts.csv(records)).isInstanceOf(IllegalArgumentException.class);
  }

  private static String filter(Dictionary dictionary, Text text, long count) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    assertThat(dictionary.filterLines(text, out)).isEqualTo(count);
    return out.toString(UTF_8);
  }

  private static byte[] compress(CompressedOutput codec, String text) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (OutputStream out = codec.open(stored, 1)) {
      out.write(text.getBytes(UTF_8));
    }
    return stored.toByteArray();
  }
}

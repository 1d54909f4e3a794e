package dev.trawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.Case;
import dev.trawl.testing.Found;
import dev.trawl.testing.Scenario;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DictionaryTest {
  private static final Dictionary PRONOUNS = Dictionary.of("he", "she", "", "hers", "he");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 50_000})
  void searchesEveryKindOfText(int repeats) throws IOException {
    String text = "ushers\nnone\n".repeat(repeats);
    byte[] bytes = text.getBytes(UTF_8);
    Path file = Files.write(folder.resolve("text"), bytes);
    ByteBuffer direct = ByteBuffer.allocateDirect(bytes.length + 2).put((byte) 'h').put((byte) 'e');
    direct.put(bytes).position(2);
    List<Supplier<Text>> texts =
        List.of(
            () -> Text.of(text),
            () -> Text.of(bytes),
            () -> Text.of(direct),
            () -> Text.of(new ByteArrayInputStream(bytes)),
            () -> Text.of(file));
    for (Supplier<Text> each : texts) {
      assertThat(PRONOUNS.containsMatch(each.get())).isTrue();
      assertThat(PRONOUNS.count(each.get())).isEqualTo(3L * repeats);
      assertThat(firstMatches(PRONOUNS, each.get(), 3)).isEqualTo("1-4:2 2-4:1 2-6:4");
      ByteArrayOutputStream lines = new ByteArrayOutputStream();
      assertThat(PRONOUNS.filterLines(each.get(), lines)).isEqualTo(repeats);
      assertThat(lines.toString(UTF_8)).isEqualTo("ushers\n".repeat(repeats));
    }
    assertThat(direct.position()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void answersTheSharedCases(Engine engine) {
    for (Case row : Case.TABLE) {
      if (row.rules().raw() && row.rules().ignoreCase()) {
        continue; // The library always folds by Unicode.
      }
      if (row.rules().collapsesGaps()) {
        continue; // The library has these rules only from a stored dictionary.
      }
      DictionaryBuilder builder =
          Dictionary.builder()
              .engine(engine)
              .matchKind(row.kind())
              .ignoreCase(row.rules().ignoreCase())
              .wholeWords(row.rules().boundary() == MatchRules.Boundary.WORD)
              .wholeLines(row.rules().boundary() == MatchRules.Boundary.LINE);
      row.patterns().forEach(pattern -> builder.add(Scenario.bytes(pattern)));
      assertThat(firstMatches(builder.build(), Text.of(Scenario.bytes(row.text())), 99))
          .as(row.name())
          .isEqualTo(row.expected());
    }
  }

  @Test
  void charactersHaveCharOffsets() {
    assertThat(firstMatches(Dictionary.of("é😀", "😀b", "?"), Text.of("語\ud800é😀b"), 9))
        .isEqualTo("2-5:1 3-6:2");
  }

  @Test
  void givesPatternsBackByTheirIds() {
    assertThat(PRONOUNS.pattern(4)).isEqualTo("hers");
    assertThatThrownBy(() -> PRONOUNS.pattern(6)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> PRONOUNS.pattern(0)).isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsListsAsPeopleSaveThem(String encoding) throws IOException {
    Path list = folder.resolve("list");
    Files.writeString(list, "\ufeffréd\r\n\r\nblue", Charset.forName(encoding));
    assertThat(firstMatches(Dictionary.builder().addLines(list).build(), Text.of("réd blue"), 9))
        .isEqualTo("0-3:1 4-8:3");
  }

  @Test
  void failuresNameTheFile() {
    Path absent = folder.resolve("absent");
    assertThatThrownBy(() -> PRONOUNS.count(Text.of(absent)))
        .isInstanceOf(TrawlException.class)
        .hasMessage(absent + ": No such file or directory");
    assertThatThrownBy(() -> Dictionary.builder().addLines(absent))
        .hasMessage(absent + ": No such file or directory");
  }

  @Test
  void aHandlerMaySearchAgain() {
    List<Long> inner = new ArrayList<>();
    PRONOUNS.forEachMatch(
        Text.of("he he"), (start, end, id) -> inner.add(start + PRONOUNS.count(Text.of("she"))));
    assertThat(inner).containsExactly(2L, 5L);
  }

  /** Matches are frequent, so the search also changes course while others are under way. */
  @Test
  void manyThreadsShareOneDictionary() {
    List<String> keys =
        new Random(1).longs(20_000).mapToObj(key -> "<" + Long.toHexString(key) + ">").toList();
    Dictionary dictionary = Dictionary.builder().addAll(keys).add("x").build();
    Parallel.forEach(
        4,
        4000,
        () ->
            task -> {
              int count = task % 100 == 0 ? 8000 : task % 3;
              String text = "x" + String.join(" ", keys.subList(task, task + count));
              assertThat(dictionary.count(Text.of(text))).isEqualTo(count + 1);
            });
  }

  private static String firstMatches(Dictionary dictionary, Text text, int most) {
    List<Found> found = new ArrayList<>();
    dictionary.forEachMatch(
        text,
        (start, end, id) -> {
          found.add(new Found(0, start, end, id));
          return found.size() < most;
        });
    return Case.describe(found);
  }
}

package dev.trawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.testing.Jvm;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ShortTextTest {
  private static final String LOWER_CASE = "abcdefghijklmnopqrstuvwxyz";

  @TempDir Path folder;

  /** Any table or index of this list takes megabytes, so a call's allocation shows a build. */
  @ParameterizedTest
  @CsvSource({"AUTO, false", "AUTO, true", "FFBF, false", "FFBF, true"})
  void noCallBuildsOnTheCallersThread(Engine engine, boolean stored) throws Exception {
    Random random = new Random(1);
    List<String> keys =
        Stream.generate(() -> "é" + text(random, LOWER_CASE, 14)).limit(200_000).toList();
    Dictionary dictionary = Dictionary.builder().engine(engine).addAll(keys).build();
    if (stored) {
      dictionary.save(folder.resolve("keys"));
      dictionary = Dictionary.builder().engine(engine).open(folder.resolve("keys"));
    }
    // The first calls in a JVM load classes and the tables of Unicode.
    Dictionary.of("é" + LOWER_CASE).count(Text.of("a\u0301 é" + LOWER_CASE));
    long most = 0;
    for (int call = 0; call < 5000; call++) {
      // A combining accent makes the check for warnings ask which characters the list has.
      Text text = Text.of("a\u0301 " + keys.get(random.nextInt(keys.size())) + " and more");
      long before = Jvm.allocatedBytes();
      boolean found = dictionary.containsMatch(text);
      most = Math.max(most, Jvm.allocatedBytes() - before);
      assertThat(found).isTrue();
    }
    assertThat(most).isBetween(1L, 1_500_000L);
  }

  /** A stream takes the pipeline, which the conformance tests compare with a naive matcher. */
  @ParameterizedTest
  @EnumSource(Engine.class)
  void agreesWithThePipeline(Engine engine) {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      String alphabet = seed % 2 == 0 ? "abAB \n" : "abkKé\u212a ";
      int shortest = 1 + random.nextInt(7);
      List<String> patterns =
          Stream.generate(() -> text(random, alphabet, shortest + random.nextInt(12)))
              .limit(1 + random.nextInt(600))
              .toList();
      Dictionary dictionary =
          Dictionary.builder()
              .engine(engine)
              .backend("cpu")
              .threads(1)
              .matchKind(List.of(MatchKind.values()).get(seed % 3))
              .ignoreCase(random.nextBoolean())
              .wholeWords(random.nextInt(4) == 0)
              .wholeLines(random.nextInt(6) == 0)
              .addAll(patterns)
              .build();
      for (int i = 0; i < 10; i++) {
        String text =
            text(random, alphabet, random.nextInt(1 + 4 * i * i))
                + (i % 2 == 0 ? patterns.get(random.nextInt(patterns.size())) : "");
        byte[] bytes = text.getBytes(UTF_8);
        List<List<Long>> expected = matches(dictionary, Text.of(new ByteArrayInputStream(bytes)));
        String name = "seed " + seed + ", text " + i;
        assertThat(matches(dictionary, Text.of(bytes))).as(name).isEqualTo(expected);
        assertThat(matches(dictionary, Text.of(text))).as(name).isEqualTo(inChars(expected, bytes));
        assertThat(dictionary.count(Text.of(text))).as(name).isEqualTo(expected.size());
        assertThat(dictionary.containsMatch(Text.of(text))).as(name).isEqualTo(!expected.isEmpty());
      }
    }
  }

  /** Every length up to and past the longest string that is walked without being encoded. */
  @ParameterizedTest
  @EnumSource(MatchKind.class)
  void tinyStringsAgreeWithTheirBytes(MatchKind kind) {
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed);
      // Short patterns get an automaton, and long ones a lookup table with an automaton beside it.
      int shortest = seed % 2 == 0 ? 1 : 8;
      List<String> patterns =
          Stream.generate(() -> text(random, "abK@[", shortest + random.nextInt(6)))
              .limit(200)
              .toList();
      Dictionary dictionary =
          Dictionary.builder()
              .matchKind(kind)
              .ignoreCase(seed % 4 < 2)
              .addAll(patterns)
              .add("\u212a".repeat(8))
              .build();
      for (int length = 0; length < 70; length++) {
        String around = text(random, length % 5 == 0 ? "aBké" : "aBkK`{", length);
        int cut = random.nextInt(length + 1);
        String inside = length % 3 == 0 ? "" : patterns.get(random.nextInt(patterns.size()));
        String text = around.substring(0, cut) + inside + around.substring(cut);
        byte[] bytes = text.getBytes(UTF_8);
        List<List<Long>> expected = inChars(matches(dictionary, Text.of(bytes)), bytes);
        String name = "seed " + seed + ": " + text;
        assertThat(matches(dictionary, Text.of(text))).as(name).isEqualTo(expected);
        assertThat(dictionary.count(Text.of(text))).as(name).isEqualTo(expected.size());
        assertThat(dictionary.containsMatch(Text.of(text))).as(name).isEqualTo(!expected.isEmpty());
      }
    }
  }

  @Test
  void countsMorePatternsAtOnePlaceThanAStateCanHold() {
    List<String> runs = Stream.iterate("a", run -> run + "a").limit(30).toList();
    assertThat(Dictionary.builder().addAll(runs).build().count(Text.of("a".repeat(30))))
        .isEqualTo(30 * 31 / 2);
  }

  @ParameterizedTest
  @EnumSource(MatchKind.class)
  void aHandlerStopsTheSearchOfATinyString(MatchKind kind) {
    Dictionary dictionary =
        Dictionary.builder().matchKind(kind).addAll(List.of("a", "ab", "abc")).build();
    List<Long> starts = new ArrayList<>();
    dictionary.forEachMatch(Text.of("-abc abc"), (start, end, id) -> !starts.add(start));
    assertThat(starts).containsExactly(1L);
  }

  @Test
  void aHandlerMaySearchAgain() {
    Dictionary dictionary = Dictionary.of("he", "she");
    List<Long> seen = new ArrayList<>();
    dictionary.forEachMatch(
        Text.of("é she"),
        (start, end, id) -> seen.addAll(List.of(start, dictionary.count(Text.of("hehehe")))));
    assertThat(seen).containsExactly(2L, 3L, 3L, 3L);
  }

  private static List<List<Long>> matches(Dictionary dictionary, Text text) {
    List<List<Long>> found = new ArrayList<>();
    dictionary.forEachMatch(text, (start, end, id) -> found.add(List.of(start, end, (long) id)));
    return found;
  }

  private static List<List<Long>> inChars(List<List<Long>> matches, byte[] utf8) {
    return matches.stream()
        .map(match -> List.of(chars(utf8, match.get(0)), chars(utf8, match.get(1)), match.get(2)))
        .toList();
  }

  private static long chars(byte[] utf8, long bytes) {
    return new String(utf8, 0, (int) bytes, UTF_8).length();
  }

  private static String text(Random random, String alphabet, int length) {
    StringBuilder text = new StringBuilder();
    random.ints(length, 0, alphabet.length()).forEach(at -> text.append(alphabet.charAt(at)));
    return text.toString();
  }
}

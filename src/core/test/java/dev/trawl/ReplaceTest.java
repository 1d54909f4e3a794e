package dev.trawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.GapScenarios;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Jvm;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.RepeatingStream;
import dev.trawl.testing.Scenario;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReplaceTest {
  private static final Replacer TAG = (found, id) -> "<" + id + ">";
  private static final Replacer QUOTE = (found, id) -> "<" + id + ":" + found + ">";
  private static final List<Engine> ENGINES = List.of(Engine.AUTO, Engine.FFBF);

  @Test
  void agreesWithTheNaiveMatcher() {
    for (long seed = 0; seed < Long.getLong("trawl.tries", 60); seed++) {
      Scenario given =
          seed % 2 == 0 ? Scenario.random(seed, ENGINES) : GapScenarios.random(seed, ENGINES);
      if (given.rules().raw()) {
        continue;
      }
      Dictionary dictionary = dictionaryOf(given);
      boolean first = given.kind() == MatchKind.LEFTMOST_FIRST && given.rules().ngrams() == 0;
      String expected =
          new NaiveMatcher(first ? given : given.with(MatchKind.LEFTMOST_LONGEST))
              .replaced()
              .get(0);
      byte[] text = Scenario.bytes(given.texts().get(0));

      for (Text form : List.of(Text.of(text), Text.of(new ByteArrayInputStream(text)))) {
        // The replacer gets a match as characters, so other bytes in it are lost.
        assertThat(new String(replaced(dictionary, form, QUOTE), UTF_8))
            .as("seed %d", seed)
            .isEqualTo(new String(Scenario.bytes(expected), UTF_8));
      }
      String string = new String(text, UTF_8);
      if (string.indexOf('\ufffd') < 0) {
        assertThat(Scenario.utf8(dictionary.replace(string, QUOTE)))
            .as("seed %d", seed)
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "FFBF"})
  void matchesAcrossBatchesAreReplaced(Engine engine) {
    Dictionary dictionary =
        Dictionary.builder().add("a secret name").add("a secret name, café").engine(engine).build();
    String text = "😀 a secret name, café; a secret name.".repeat(40_000);
    String expected = "😀 <2>; <1>.".repeat(40_000);

    assertThat(dictionary.replace(text, TAG).equals(expected)).isTrue();
    assertThat(replaced(dictionary, Text.of(text), TAG)).isEqualTo(expected.getBytes(UTF_8));
  }

  @Test
  void theSinkAgreesWithTheNaiveMatcherWhereverBatchesEnd() {
    List<Engine> engines = List.of(Engine.values());
    for (long seed = 0; seed < Long.getLong("trawl.tries", 60); seed++) {
      long spread = new SplittableRandom(seed).nextLong();
      Scenario given =
          seed % 2 == 0 ? Scenario.random(spread, engines) : GapScenarios.random(spread, engines);
      try (Harness harness = new Harness(given, DevicePool.none())) {
        assertThat(harness.replaced())
            .as("seed %d", seed)
            .isEqualTo(new NaiveMatcher(given.with(MatchKind.LEFTMOST_LONGEST)).replaced());
      }
    }
  }

  @Test
  void aGapOfAStreamIsKeptByteForByte() {
    Dictionary dictionary =
        Dictionary.builder().add("a b c").ngrams(2).threads(1).memoryBudget(1 << 20).build();
    Random random = new Random(1);
    StringBuilder gap = new StringBuilder();
    random.ints(900_000, 0, 5).forEach(index -> gap.append(" .\n—!".charAt(index)));
    byte[] text = ("x a" + gap + "b" + gap + "c" + gap + "y a" + gap).getBytes(UTF_8);
    byte[] result = replaced(dictionary, Text.of(new ByteArrayInputStream(text)), QUOTE);
    assertThat(
            Arrays.mismatch(
                result, ("x <1:a" + gap + "b" + gap + "c>" + gap + "y a" + gap).getBytes(UTF_8)))
        .isEqualTo(-1);
  }

  @Test
  void bytesThatAreNotTextStay() {
    byte[] text = {-1, 0, 'a', -2, '\r', 'b', -61};
    Dictionary dictionary = Dictionary.builder().add(new byte[] {'a', -2}).add("b").build();

    assertThat(replaced(dictionary, Text.of(text), (found, id) -> id == 1 ? found : "é"))
        .containsExactly(-1, 0, 'a', -2, '\r', -61, -87, -61);
    assertThat(replaced(dictionary, Text.of(new byte[0]), TAG)).isEmpty();
    assertThat(dictionary.replace("\ud800b\udc00", (found, id) -> "$1"))
        .isEqualTo("\ud800$1\udc00");
  }

  @Test
  void aGapBeyondTheBudgetIsCopiedUnchanged() {
    Dictionary dictionary =
        Dictionary.builder().add("a b").normalize(true).threads(1).memoryBudget(1 << 20).build();
    String gap = " \t\n".repeat(3_000_000);
    Text text = Text.of("a  b x" + gap + "y a" + gap.substring(0, 900_000) + "b.");

    byte[] result = replaced(dictionary, text, (found, id) -> "<" + found.length() + ">");

    assertThat(result).isEqualTo(("<4> x" + gap + "y <900002>.").getBytes(UTF_8));
  }

  @Test
  void nullIsRefused() {
    Dictionary dictionary = Dictionary.of("secret");

    assertThatThrownBy(() -> dictionary.replace("a secret", (found, id) -> dictionary.label(id)))
        .isInstanceOf(NullPointerException.class)
        .hasMessageContaining("ID 1");
  }

  @Test
  void aFailedReadDoesNotLetTheStartOfAMatchThrough() throws IOException {
    InputStream failing = InputStream.nullInputStream();
    failing.close();
    Text text =
        Text.of(
            new SequenceInputStream(new ByteArrayInputStream("a secre".getBytes(UTF_8)), failing));
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    assertThatThrownBy(() -> Dictionary.of("secret").replace(text, out, TAG))
        .isInstanceOf(TrawlException.class);
    assertThat(out.toString(UTF_8)).doesNotContain("s");
  }

  @Test
  void aStreamMayBeFarLargerThanTheHeap() throws Exception {
    assertThat(Jvm.run(List.of("-Xmx32m", "-Djava.io.tmpdir=absent", Large.class.getName())))
        .isEqualTo("2000\n");
  }

  /** The filter defers its rare hits to rounds, and no temporary file can be made. */
  static final class Large {
    public static void main(String[] arguments) {
      String unit = "a rather secret name" + ".".repeat(99_980);
      Dictionary dictionary =
          Dictionary.builder().add("a rather secret name").engine(Engine.FFBF).threads(2).build();
      Text text = Text.of(new RepeatingStream(unit, 200_000_000));
      System.out.println(dictionary.replace(text, OutputStream.nullOutputStream(), TAG));
    }

    private Large() {}
  }

  private static byte[] replaced(Dictionary dictionary, Text text, Replacer replacer) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    dictionary.replace(text, out, replacer);
    return out.toByteArray();
  }

  private static Dictionary dictionaryOf(Scenario given) {
    DictionaryBuilder builder = Dictionary.builder();
    given.patterns().forEach(pattern -> builder.add(Scenario.bytes(pattern)));
    return builder
        .ignoreCase(given.rules().ignoreCase())
        .wholeWords(given.rules().boundary() == MatchRules.Boundary.WORD)
        .wholeLines(given.rules().boundary() == MatchRules.Boundary.LINE)
        .normalize(given.rules().normalize())
        .ngrams(given.rules().ngrams())
        .matchKind(given.kind())
        .engine(given.settings().engine())
        .build();
  }
}

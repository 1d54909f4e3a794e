package dev.trawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.testing.RepeatingStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Matches as objects, their labels, and the builder's rules for words. */
class MatchListTest {
  private final Dictionary dictionary = Dictionary.of("he", "she", "hers");

  @ParameterizedTest
  @ValueSource(ints = {1, 20_000})
  void theFirstTheListAndTheStreamAgree(int repeats) {
    Text text = Text.of("😀ushers".repeat(repeats));
    List<Match> expected = new ArrayList<>();
    for (long at = 0; at < 8L * repeats; at += 8) {
      expected.add(new Match(at + 3, at + 6, 2));
      expected.add(new Match(at + 4, at + 6, 1));
      expected.add(new Match(at + 4, at + 8, 3));
    }

    assertThat(dictionary.firstMatch(text)).contains(expected.get(0));
    assertThat(dictionary.listMatches(text)).isEqualTo(expected);
    assertThat(dictionary.streamMatches(text).toList()).isEqualTo(expected);
    assertThat(dictionary.streamMatches(text).parallel().toList()).isEqualTo(expected);
    assertThat(dictionary.firstMatch(Text.of("none".repeat(repeats)))).isEmpty();
  }

  @Test
  void aStreamIsLazyAndClosingItStopsTheSearch() throws InterruptedException {
    RepeatingStream endless = RepeatingStream.endless("he " + "x".repeat(100));
    try (Stream<Match> matches = dictionary.streamMatches(Text.of(endless))) {
      assertThat(endless.position()).isZero();
      assertThat(matches.limit(2)).containsExactly(new Match(0, 2, 1), new Match(103, 105, 1));
    }
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals("trawl-stream")) {
        thread.join(60_000);
        assertThat(thread.isAlive()).isFalse();
      }
    }
  }

  @Test
  void aStreamThatFailsOrIsClosedDoesNotJustEnd() {
    assertThatThrownBy(() -> dictionary.streamMatches(Text.of(Path.of("absent"))).toList())
        .isInstanceOf(TrawlException.class)
        .hasMessage("absent: No such file or directory");

    Stream<Match> matches = dictionary.streamMatches(Text.of(RepeatingStream.endless("he")));
    Iterator<Match> iterator = matches.iterator();
    matches.close();
    assertThatThrownBy(iterator::hasNext).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void labelsFollowTheirPatterns() {
    Map<String, String> labels = new LinkedHashMap<>();
    for (int i = 0; i < 10_000; i++) {
      labels.put("pattern " + i, "é".repeat(i % 200) + i);
    }
    Dictionary labelled =
        Dictionary.builder()
            .addAll(labels)
            .add("bare")
            .add(new byte[] {-1}, "")
            .add("last")
            .build();

    for (int pass = 0; pass < 2; pass++) {
      for (int id = 1; id <= labels.size(); id++) {
        assertThat(labelled.label(id)).isEqualTo(labels.get("pattern " + (id - 1)));
      }
    }
    assertThat(labelled.label(10_002)).isEmpty();
    assertThat(Stream.of(-1, 0, 10_001, 10_003, 10_004).map(labelled::label)).containsOnlyNulls();
    assertThat(dictionary.label(1)).isNull();
  }

  @Test
  void theBuilderNormalizesAndTakesNgrams() {
    Dictionary normalized = Dictionary.builder().add("café noir").normalize(true).build();
    Dictionary ngrams = Dictionary.builder().add("one two three four").ngrams(3).build();

    assertThat(normalized.listMatches(Text.of("un cafe\u0301 \t noir")))
        .containsExactly(new Match(3, 15, 1));
    assertThat(ngrams.listMatches(Text.of("zero, TWO-three  four!")))
        .containsExactly(new Match(6, 21, 1));
    assertThatThrownBy(() -> Dictionary.builder().ngrams(2).wholeLines(true).build())
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> Dictionary.builder().ngrams(-1))
        .isInstanceOf(IllegalArgumentException.class);
  }
}

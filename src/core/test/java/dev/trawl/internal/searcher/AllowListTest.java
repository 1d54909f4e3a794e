package dev.trawl.internal.searcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.text.MatchRules;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Compares searches with an allow list with regular expressions, in batches of a few bytes. */
class AllowListTest {
  private record Found(long start, long end, int id) {}

  @Test
  void aMatchWithinAnAllowedOneIsDroppedBeforeTheKindChooses() {
    for (int seed = 0; seed < Integer.getInteger("trawl.tries", 150); seed++) {
      Random random = new Random(seed);
      boolean words = random.nextInt(3) == 0;
      MatchRules rules =
          new MatchRules(
              random.nextBoolean(),
              MatchRules.Boundary.of(words, false),
              false,
              random.nextInt(3) == 0,
              0);
      List<String> patterns = phrases(random, 1 + random.nextInt(6), 2);
      List<String> allowed = phrases(random, 1 + random.nextInt(6), 3);
      allowed.add(phrase(random, 40) + " " + patterns.get(0) + " " + phrase(random, 40));
      String text = text(random, patterns, allowed);
      MatchKind kind = anyOf(random, MatchKind.values());
      Settings settings =
          Settings.defaults()
              .withEngine(anyOf(random, Engine.values()))
              .withThreads(1 + random.nextInt(2))
              .withBatchBytes(1 + random.nextInt(300));
      byte[] bytes = text.getBytes(UTF_8);
      Content content =
          random.nextBoolean()
              ? Content.of(ByteBuffer.wrap(bytes))
              : new Content.Streamed(new ByteArrayInputStream(bytes), false);
      assertEquals(
          expected(text, patterns, allowed, rules, kind),
          search(content, patterns, allowed, rules, kind, settings),
          "seed " + seed);
    }
  }

  private static <T> T anyOf(Random random, T[] all) {
    return all[random.nextInt(all.length)];
  }

  private static List<Found> search(
      Content text,
      List<String> patterns,
      List<String> allowed,
      MatchRules rules,
      MatchKind kind,
      Settings settings) {
    PatternListBuilder builder = new PatternListBuilder(1 << 20, 64, false, false);
    patterns.forEach(pattern -> builder.add(pattern.getBytes(UTF_8)));
    PatternList whole = builder.build(rules, settings);
    PatternListBuilder allowList = whole.newAllowList(settings);
    allowed.forEach(entry -> allowList.add(entry.getBytes(UTF_8)));
    List<Found> found = new ArrayList<>();
    try (PatternList list = whole.excluding(allowList, 0, settings)) {
      new Searcher(list, new Searcher.Options(settings, "cpu", -1, warning -> {}, true))
          .search(
              new TextSource(Inputs.of(Input.of("text", text))),
              new LocateSink(
                  kind,
                  (start, end, cursor) -> found.add(new Found(start, end, cursor.id())),
                  Failures::raise));
    }
    return found;
  }

  private static List<Found> expected(
      String text, List<String> patterns, List<String> allowed, MatchRules rules, MatchKind kind) {
    List<Found> covers = occurrences(text, allowed, rules);
    List<Found> left = occurrences(text, patterns, rules);
    left.removeIf(
        match -> covers.stream().anyMatch(c -> c.start <= match.start && match.end <= c.end));
    left.sort(
        Comparator.comparingLong(Found::start)
            .thenComparingLong(
                match ->
                    switch (kind) {
                      case OVERLAPPING -> match.end;
                      case LEFTMOST_LONGEST -> -match.end;
                      case LEFTMOST_FIRST -> match.id;
                    }));
    List<Found> chosen = new ArrayList<>();
    for (Found match : left) {
      if (kind == MatchKind.OVERLAPPING
          || chosen.isEmpty()
          || match.start >= chosen.get(chosen.size() - 1).end) {
        chosen.add(match);
      }
    }
    return chosen;
  }

  private static List<Found> occurrences(String text, List<String> list, MatchRules rules) {
    String edge = rules.boundary() == MatchRules.Boundary.WORD ? "\\b" : "";
    List<Found> found = new ArrayList<>();
    for (int i = 0; i < list.size(); i++) {
      String body = rules.normalize() ? list.get(i).replace(" ", "\\s+") : list.get(i);
      Matcher matcher =
          Pattern.compile(
                  "(?=(" + edge + body + edge + "))",
                  rules.ignoreCase() ? Pattern.CASE_INSENSITIVE : 0)
              .matcher(text);
      while (list.indexOf(list.get(i)) == i && matcher.find()) {
        found.add(new Found(matcher.start(1), matcher.end(1), i + 1));
      }
    }
    return found;
  }

  private static String text(Random random, List<String> patterns, List<String> allowed) {
    StringBuilder text = new StringBuilder();
    while (text.length() < 3000) {
      List<String> source = random.nextBoolean() ? patterns : allowed;
      for (char letter : source.get(random.nextInt(source.size())).toCharArray()) {
        int change = random.nextInt(200);
        if (letter == ' ' && change < 4) {
          text.append(" \n".repeat(1 + random.nextInt(600)));
        } else {
          text.append(change == 0 ? Character.toUpperCase(letter) : letter);
        }
      }
      text.append(
          List.of("", " ", "\n", " zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz ")
              .get(random.nextInt(4)));
    }
    return text.toString();
  }

  private static List<String> phrases(Random random, int count, int mostWords) {
    List<String> phrases = new ArrayList<>();
    while (phrases.size() < count) {
      phrases.add(phrase(random, 1 + random.nextInt(mostWords)));
    }
    return phrases;
  }

  private static String phrase(Random random, int words) {
    List<String> all = List.of("a", "ab", "aba", "b", "abababab", "babbabbabbab");
    return String.join(" ", random.ints(words, 0, all.size()).mapToObj(all::get).toList());
  }
}

package dev.trawl.testing;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Session;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A selection of lines for which one match is not enough, with an answer that was worked out by
 * reading it. Every engine and backend gives it, so a device may not return just a bit for a line.
 *
 * @param least how many different patterns must match a line
 * @param share how much of one pattern's n-grams it must hold
 * @param lines each with {@code +} before it if it is selected, and otherwise {@code -}
 * @param coverage the rows of {@link Harness#coverage}, for n-grams
 */
record VerdictCase(
    String name,
    MatchRules rules,
    List<String> patterns,
    List<String> allowed,
    int least,
    double share,
    List<String> lines,
    List<String> coverage) {
  /** The text holds its lines this often, and so fills several batches. */
  private static final int COPIES = 10;

  private static final MatchRules WORDS = new MatchRules(false, MatchRules.Boundary.WORD, false);
  private static final MatchRules PAIRS =
      new MatchRules(false, MatchRules.Boundary.NONE, false, false, 2);
  private static final List<String> ITEMS =
      List.of("answer this: name three rivers", "answer this: count every star");

  static final List<VerdictCase> TABLE =
      List.of(
          new VerdictCase(
              "an allow list",
              MatchRules.EXACT,
              List.of("password"),
              List.of("passwordless", "no password"),
              1,
              0,
              List.of(
                  "-passwordless", "+no password, a password", "-none", "+password, no password"),
              List.of()),
          new VerdictCase(
              "two patterns",
              MatchRules.EXACT,
              List.of("needles", "threads"),
              List.of(),
              2,
              0,
              List.of("-needles needles", "+needles and threads", "-threads", "-needles"),
              List.of()),
          new VerdictCase(
              "two words that are not allowed",
              WORDS,
              List.of("needles", "threads"),
              List.of("pine needles"),
              2,
              0,
              List.of("-pine needles threads", "+alpine needles threads", "-needles xthreads"),
              List.of()),
          new VerdictCase(
              "coverage",
              PAIRS,
              ITEMS,
              List.of(),
              1,
              0.75,
              List.of("-Answer this", "+answer this, name three", "-count every star, every star"),
              List.of("1:3/4*10", "2:2/4*0")),
          new VerdictCase(
              "coverage without a prompt",
              PAIRS,
              ITEMS,
              List.of("answer this"),
              1,
              0.6,
              List.of("-Answer this", "-answer this name", "+count every star"),
              List.of("1:1/3*0", "2:2/3*10")));

  Scenario on(Engine engine) {
    String text = lines.stream().map(VerdictCase::textOf).collect(Collectors.joining());
    Settings settings = Settings.defaults().withEngine(engine).withBatchBytes(300);
    return new Scenario(
        patterns,
        List.of(text.repeat(COPIES)),
        rules,
        MatchKind.OVERLAPPING,
        settings,
        Workload.UNKNOWN,
        false);
  }

  Selection selection() {
    return Selection.all(false).withThresholds(least, share);
  }

  List<String> selectedLines() {
    return Collections.nCopies(COPIES, lines).stream()
        .flatMap(List::stream)
        .filter(line -> line.startsWith("+"))
        .map(VerdictCase::textOf)
        .toList();
  }

  <T> T ask(Scenario scenario, Session session, Function<Harness, T> question) {
    try (Harness harness = new Harness(scenario, allowed, Harness.poolOf(session), Offer.NONE)) {
      return question.apply(harness);
    }
  }

  private static String textOf(String line) {
    return line.substring(1) + "\n";
  }
}

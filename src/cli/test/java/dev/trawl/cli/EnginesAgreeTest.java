package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Covers what the comparison with GNU grep cannot: CRLF, Unicode, and find and count. */
class EnginesAgreeTest {
  private static final List<String> LETTERS =
      List.of(
          "ab", "AB", "b", "abab", " ", "-", Shell.utf8("é"), Shell.utf8("\u212a"), "k", "\u00ff");
  private static final List<String> LINE_ENDS = List.of("\n", "\n", "\r\n", "\r", "\0", "\r\0");
  private static final List<String> SHARED = List.of("-i", "-w", "-x", "--raw", "-j1");
  private static final List<List<String>> COMMANDS =
      List.of(
          List.of("grep", "-z", "-a", "-v", "-c", "-o", "-n", "-b", "-m2", "-A1", "-B1", "-I"),
          List.of("grep", "-z", "-a", "-v", "-c", "-l", "--color=always"),
          List.of("find", "--match=leftmost-longest", "--match=leftmost-first", "--json"),
          List.of("count", "--match=leftmost-longest", "--match=leftmost-first", "--total"));

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void crlfEndsNoLineOfNulData(Engine engine) {
    Shell shell = new Shell(folder);
    assertThat(shell.feed("ab\r\ncd\0").run("grep", "-zxc", "ab", option(engine)).out())
        .isEqualTo("0\n");
    assertThat(shell.feed("ab\r\ncd\0").run("grep", "-axc", "ab", option(engine)).out())
        .isEqualTo("1\n");
  }

  @Test
  void onRandomCommandLines() {
    Shell shell = new Shell(folder);
    int selecting = 0;
    int tries = Integer.getInteger("trawl.tries", 200);
    for (int seed = 0; seed < tries; seed++) {
      List<String> words = commandLine(new SplittableRandom(seed), shell);
      Shell.Result expected = run(shell, words, Engine.NFA);
      selecting += expected.status() == 0 ? 1 : 0;
      for (Engine engine : Engine.values()) {
        Shell.Result result = run(shell, words, engine);
        assertThat(List.of(result.status(), result.out()))
            .as("seed %d, %s: %s", seed, engine, words)
            .isEqualTo(List.of(expected.status(), expected.out()));
      }
    }
    assertThat(selecting).isGreaterThan(tries / 2);
  }

  private static List<String> commandLine(SplittableRandom random, Shell shell) {
    List<String> command = pick(random, COMMANDS);
    List<String> words = new ArrayList<>(List.of(command.get(0)));
    for (List<String> options : List.of(SHARED, command.subList(1, command.size()))) {
      options.stream().filter(option -> random.nextInt(4) == 0).forEach(words::add);
    }
    List<String> patterns = new ArrayList<>();
    for (int left = random.nextInt(1, 6); left > 0; left--) {
      patterns.add(letters(random, 4) + (random.nextInt(8) == 0 ? "\r" : ""));
      words.addAll(List.of("-e", patterns.get(patterns.size() - 1)));
    }
    StringBuilder text = new StringBuilder("text\n");
    for (int left = random.nextInt(40); left > 0; left--) {
      text.append(random.nextBoolean() ? pick(random, patterns) : letters(random, 6));
      text.append(random.nextInt(4) == 0 ? "" : pick(random, LINE_ENDS));
    }
    words.add(shell.file("text", text.toString()));
    return words;
  }

  private static String letters(SplittableRandom random, int most) {
    StringBuilder letters = new StringBuilder();
    for (int left = random.nextInt(most + 1); left > 0; left--) {
      letters.append(pick(random, LETTERS));
    }
    return letters.toString();
  }

  private static <T> T pick(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Shell.Result run(Shell shell, List<String> words, Engine engine) {
    List<String> all = new ArrayList<>(words);
    all.add(option(engine));
    return shell.run(all);
  }

  private static String option(Engine engine) {
    return "--engine=" + engine.name().toLowerCase(Locale.ROOT);
  }
}

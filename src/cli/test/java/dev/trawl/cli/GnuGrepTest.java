package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random options, lists and texts, through {@code trawl grep --raw} and GNU grep. */
class GnuGrepTest {
  private static final List<String> ENGINES = List.of("auto", "ffbf", "dfa", "nfa", "bfsm");
  private static final List<String> ALPHABETS =
      List.of("ab", "ab A", "abAB -_.", "abc \r\t\351\303", "etaoin shrdlu");
  private static final List<String> OPTIONS =
      List.of(
          "-i",
          "-v",
          "-w",
          "-x",
          "-c",
          "-l",
          "-L",
          "-m0",
          "-m1",
          "-m 3",
          "-o",
          "-o",
          "-q",
          "-s",
          "-b",
          "-H",
          "-h",
          "-n",
          "-n",
          "-a",
          "-I",
          "-z",
          "-Z",
          "-A1",
          "-A 0",
          "-B2",
          "-C1",
          "-2",
          "-nw",
          "-vb",
          "-io",
          "--color=always",
          "--color=always",
          "--colour=never",
          "--label=in",
          "--line-buffered",
          "--binary-files=text",
          "--max-count=2",
          "--invert",
          "-F",
          "-T",
          "-Tn",
          "-Tb",
          "--initial-tab",
          "-D skip",
          "-Dread",
          "--devices=skip",
          "--no-group-separator",
          "--group-separator=~",
          "--no-ignore-case",
          "--exclude=*1",
          "--include=t[0-1]",
          "--exclude=t[!0]");
  private static final List<String> COLORS =
      List.of("", "", "sl=1:cx=2", "mt=4:ne", "rv:sl=7:mc=3:fn=:se=1", "ms=:cx=9:x:bn=1;2:ln=a");

  @TempDir Path folder;

  @Test
  void printsTheSameBytesWithTheSameStatus() throws Exception {
    Shell shell = new Shell(folder);
    for (int seed = 0; seed < Integer.getInteger("trawl.tries", 1500); seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      String alphabet = pick(random, ALPHABETS);
      List<String> patterns = patterns(random, alphabet);
      String list = patterns.stream().map(pattern -> pattern + "\n").collect(Collectors.joining());
      List<String> words = new ArrayList<>(List.of("-f", shell.file("list", list)));
      String input = text(random, alphabet, patterns);
      for (int i = random.nextInt(4) - 1; i >= 0; i--) {
        words.add(operand(random, shell, "t" + i, text(random, alphabet, patterns)));
      }
      for (int left = random.nextInt(6); left > 0; left--) {
        List<String> option = List.of(pick(random, OPTIONS).split(" ", -1));
        words.addAll(random.nextBoolean() ? 0 : words.size(), option);
      }
      if (random.nextInt(8) == 0) {
        String globs = shell.file("globs", globs(random));
        words.add(random.nextBoolean() ? 0 : words.size(), "--exclude-from=" + globs);
      }
      String colors = pick(random, COLORS);
      String inputFile = shell.file("input", input);
      Shell.Result expected = gnuGrep(words, inputFile, colors);

      words.addAll(0, List.of("grep", "--raw", "--engine", pick(random, ENGINES)));
      // A small budget makes small batches, whose edges the large texts then cross.
      words.add(1, random.nextBoolean() ? "--memory=16M" : "--memory=1G");
      // The width of -T depends on whether standard input is a file.
      if (words.stream().anyMatch(word -> word.startsWith("-T") || word.equals("--initial-tab"))) {
        shell.redirect(inputFile);
      } else {
        shell.feed(input);
      }
      Shell.Result actual = shell.export("GREP_COLORS", colors).run(words);
      assertThat(actual).as("seed %d: %s for %s", seed, words, patterns).isEqualTo(expected);
    }
  }

  private Shell.Result gnuGrep(List<String> words, String input, String colors) throws Exception {
    List<String> command = new ArrayList<>(List.of("grep", "-F"));
    command.addAll(words);
    Path err = folder.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectInput(new File(input)).redirectError(err.toFile());
    builder.environment().putAll(Map.of("LC_ALL", "C", "GREP_COLORS", colors));
    Process grep = builder.start();
    String out = new String(grep.getInputStream().readAllBytes(), ISO_8859_1);
    int status = grep.waitFor();
    return new Shell.Result(status, out, Files.readString(err).replace("grep: ", "trawl: "));
  }

  private String operand(Random random, Shell shell, String name, String text) {
    return switch (random.nextInt(20)) {
      case 0 -> folder.resolve("absent").toString();
      case 1 -> folder.toString();
      case 2 -> "/dev/null";
      default -> shell.file(name, text);
    };
  }

  private static String globs(Random random) {
    StringBuilder globs = new StringBuilder();
    for (int left = random.nextInt(4); left > 0; left--) {
      globs.append(pick(random, List.of("t0", "*1", "t[!0]", " t0", "#t0", "t\\2", "nul?", "")));
      globs.append(pick(random, List.of("\n", "\n", "\r\n", " \t\n", "")));
    }
    return globs.toString();
  }

  private static List<String> patterns(Random random, String alphabet) {
    List<String> patterns = new ArrayList<>();
    int shortest = pick(random, List.of(0, 1, 1, 2, 5, 9));
    for (int left = random.nextInt(pick(random, List.of(3, 8, 40))); left > 0; left--) {
      patterns.add(word(random, alphabet, shortest + random.nextInt(4)));
    }
    return patterns;
  }

  private static String text(Random random, String alphabet, List<String> patterns) {
    // GNU grep judges a file a buffer at a time, so only small ones may be binary.
    boolean large = random.nextInt(100) == 0;
    String ends = !large && random.nextInt(5) == 0 ? "\n\n\0" : "\n";
    StringBuilder text = new StringBuilder();
    for (int left = large ? 250_000 : random.nextInt(60); left > 0; left--) {
      int roll = random.nextInt(10);
      text.append(
          roll < 2 && !patterns.isEmpty() && (!large || random.nextInt(500) == 0)
              ? pick(random, patterns)
              : roll < 6 ? word(random, ends, 1) : word(random, alphabet, random.nextInt(8)));
    }
    return text.toString();
  }

  private static String word(Random random, String alphabet, int length) {
    StringBuilder word = new StringBuilder();
    while (word.length() < length) {
      word.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return word.toString();
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}

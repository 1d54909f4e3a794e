package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** English text, from Debian's packages or made up, and its most frequent words. */
final class EnglishCorpus {
  private static final Path DICTIONARY = Path.of("/usr/share/dictd/gcide.dict.dz");

  private static final String LETTERS_BY_FREQUENCY = "etaoinshrdlcumwfgypbvkjxqz";
  private static final int MADE_UP_WORDS = 40_000;
  private static final int WORDS_IN_LINE = 8;

  /** Fewer lines would not have the 2,000 different openings of {@code phrases}. */
  private static final int FEWEST_LINES = 5000;

  private static final int MOST_LINES = 150_000;

  private static @Nullable EnglishCorpus loaded;

  final String bible;

  /** The dictionary and then the Bible, in ASCII. */
  final String text;

  /** Lower-case words of three letters or more, the commonest first. */
  final List<String> words;

  private EnglishCorpus() throws IOException {
    bible = readBible();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(DICTIONARY))) {
      text = ascii(in) + "\n" + bible;
    }
    words = byFrequency("\\b[a-z]{3,}\\b");
  }

  private EnglishCorpus(String text, List<String> words) {
    this.bible = text;
    this.text = text;
    this.words = words;
  }

  /** Lines of made-up words, each as frequent as the inverse of its rank. */
  static EnglishCorpus madeUp(SplittableRandom random, double scale) {
    List<String> words =
        Stream.generate(() -> TextGenerator.word(random, LETTERS_BY_FREQUENCY, 3, 9))
            .distinct()
            .limit(MADE_UP_WORDS)
            .toList();
    long lines = Math.max(FEWEST_LINES, Math.round(Math.min(1, scale) * MOST_LINES));
    StringBuilder text = new StringBuilder();
    for (long word = 1; word <= lines * WORDS_IN_LINE; word++) {
      text.append(words.get((int) Math.pow(MADE_UP_WORDS, random.nextDouble()) - 1));
      text.append(word % WORDS_IN_LINE == 0 ? '\n' : ' ');
    }
    return new EnglishCorpus(text.toString(), words);
  }

  /** The real text, which is read once. */
  static synchronized EnglishCorpus load() throws IOException {
    if (loaded == null) {
      loaded = new EnglishCorpus();
    }
    return loaded;
  }

  /** The different matches of a regular expression: the commonest first, then in their order. */
  List<String> byFrequency(String expression) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    Pattern.compile(expression)
        .matcher(text)
        .results()
        .forEach(match -> counts.merge(match.group(), 1, Integer::sum));
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static String readBible() throws IOException {
    Process bible = new ProcessBuilder("bible", "-f", "gen1:1-rev22:21").start();
    try (InputStream in = bible.getInputStream()) {
      String verses = ascii(in);
      if (bible.onExit().join().exitValue() != 0) {
        throw new IOException("bible: no text; install bible-kjv-text");
      }
      return verses;
    }
  }

  private static String ascii(InputStream in) throws IOException {
    return new String(in.readAllBytes(), US_ASCII).replace("\ufffd", "");
  }
}

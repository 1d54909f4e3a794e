package dev.trawl.datasets;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A benchmark's questions, of which one in a thousand is taken from a document of the shards. */
final class QuestionsWorkload {
  private static final int WORDS = 30;
  private static final int NGRAM = 13;
  private static final int VOCABULARY = 20_000;
  private static final Pattern WORD = Pattern.compile("[a-z0-9]+");

  private QuestionsWorkload() {}

  static void write(DatasetWriter writer) throws IOException {
    EnglishCorpus english = writer.english();
    List<String> vocabulary = english.words.subList(0, VOCABULARY);
    List<String> documents = ShardsWorkload.documents(english, writer);
    int questions = writer.scaled(100_000);
    BitSet leaks = writer.subset(writer.scaled(100), questions);
    Set<List<String>> leaked = new HashSet<>();
    for (int number = 0; number < questions; number++) {
      if (leaks.get(number)) {
        List<String> words = words(writer.pick(documents));
        int start = writer.random.nextInt(words.size() - WORDS);
        List<String> question = words.subList(start, start + WORDS);
        leaked.addAll(ngrams(question));
        writer.pattern(String.join(" ", question) + "?");
      } else {
        writer.pattern(
            Stream.generate(() -> writer.pick(vocabulary))
                .limit(WORDS)
                .collect(joining(" ", "", "?")));
      }
    }
    // The text repeats some passages, so a question may have leaked into several documents.
    long tainted =
        documents.stream()
            .filter(document -> !Collections.disjoint(leaked, ngrams(words(document))))
            .count();
    writer.answer("questions", tainted * ShardsWorkload.FILES);
  }

  private static List<String> words(String text) {
    return WORD.matcher(text.toLowerCase(Locale.ROOT)).results().map(MatchResult::group).toList();
  }

  private static List<List<String>> ngrams(List<String> words) {
    return IntStream.rangeClosed(NGRAM, words.size())
        .mapToObj(end -> words.subList(end - NGRAM, end))
        .toList();
  }
}

package dev.trawl.datasets;

import java.io.IOException;
import java.util.List;

/** The workloads whose patterns and text are both English. */
final class EnglishWorkloads {
  private static final int COMMON_WORDS = 20_000;
  private static final int KNOWN_WORDS = 40_000;

  private EnglishWorkloads() {}

  /** Phrases whose beginnings are frequent in the text, but which seldom match in full. */
  static void phrases(DatasetWriter writer) throws IOException {
    EnglishCorpus english = writer.english();
    List<String> openings =
        english.byFrequency("\\b(?:[a-z]+ ){2,3}").stream()
            .filter(opening -> opening.length() >= 7)
            .limit(2000)
            .toList();
    List<String> endings = english.words.subList(500, KNOWN_WORDS);
    for (int pair : writer.distinct(writer.scaled(4_000_000), openings.size() * endings.size())) {
      writer.pattern(openings.get(pair / endings.size()) + endings.get(pair % endings.size()));
    }
    writer.repeat(english.text, 490);
  }

  static void commonWords(DatasetWriter writer) throws IOException {
    EnglishCorpus english = writer.english();
    for (int rank : writer.distinct(COMMON_WORDS, COMMON_WORDS)) {
      writer.pattern(english.words.get(rank));
    }
    writer.repeat(english.bible, 440);
  }

  static void rareWords(DatasetWriter writer) throws IOException {
    EnglishCorpus english = writer.english();
    List<String> rare =
        english.words.subList(COMMON_WORDS, KNOWN_WORDS).stream()
            .filter(word -> word.length() >= 6)
            .toList();
    for (int index : writer.distinct(32, rare.size())) {
      writer.pattern(rare.get(index));
    }
    writer.repeat(english.text, 980);
  }
}

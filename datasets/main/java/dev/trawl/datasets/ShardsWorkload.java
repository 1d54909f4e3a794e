package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/**
 * Rare words, and a folder of gzip files of JSON Lines, each the same documents in its own order.
 */
final class ShardsWorkload {
  static final int FILES = 24;
  private static final int DOCUMENT_CHARS = 3000;
  private static final int LEVEL = 4;
  private static final Pattern LONG_WORD = Pattern.compile("[a-z]{5,}");

  private ShardsWorkload() {}

  static void write(DatasetWriter writer, Path folder) throws IOException {
    EnglishCorpus english = writer.english();
    List<String> rare =
        english.words.stream()
            .skip(20_000)
            .limit(40_000)
            .filter(word -> word.length() >= 5)
            .toList();
    List<String> listed =
        Arrays.stream(writer.distinct(400, rare.size())).mapToObj(rare::get).toList();
    for (String word : listed) {
      writer.pattern(word);
    }
    List<String> documents = documents(english, writer);
    List<String> lines = new ArrayList<>();
    for (String document : documents) {
      lines.add(asJson(lines.size(), document));
    }
    Files.createDirectories(folder);
    for (int file = 0; file < FILES; file++) {
      try (OutputStream out = compressed(folder.resolve("part-" + (10 + file) + ".jsonl.gz"))) {
        for (int index : writer.distinct(lines.size(), lines.size())) {
          out.write(lines.get(index).getBytes(US_ASCII));
        }
      }
    }
    // The two counts may differ, since the n of an escaped line break can begin a word.
    PlainSearch search = new PlainSearch(listed);
    writer.answer("parquet", FILES * occurrences(search, documents));
    long inFile = occurrences(search, lines);
    writer.answer("shards", FILES * inFile);
    for (String codec : List.of("lz4", "xz", "piped")) {
      writer.answer(codec, Dataset.JOINED_SHARDS * inFile);
    }
  }

  static List<String> documents(EnglishCorpus english, DatasetWriter writer) {
    int different = english.text.length() / DOCUMENT_CHARS;
    List<String> documents = new ArrayList<>();
    for (int id = 0; id < writer.scaled(different); id++) {
      int start = id % different * DOCUMENT_CHARS;
      documents.add(english.text.substring(start, start + DOCUMENT_CHARS));
    }
    return documents;
  }

  private static String asJson(int id, String document) {
    String escaped =
        document
            .replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replaceAll("\\p{Cntrl}", " ");
    return "{\"id\": " + id + ", \"text\": \"" + escaped + "\"}\n";
  }

  /** A match lies within a run of five letters or more, so each such run is searched once. */
  private static long occurrences(PlainSearch search, List<String> texts) {
    return texts.stream()
        .flatMap(text -> LONG_WORD.matcher(text).results())
        .collect(Collectors.groupingBy(MatchResult::group, Collectors.counting()))
        .entrySet()
        .stream()
        .mapToLong(run -> run.getValue() * search.occurrences(run.getKey()))
        .sum();
  }

  private static OutputStream compressed(Path file) throws IOException {
    return new GZIPOutputStream(Files.newOutputStream(file), 1 << 16) {
      {
        def.setLevel(LEVEL);
      }
    };
  }
}

package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/**
 * Rare words, and a folder of gzip files of JSON Lines, each the same documents in its own order.
 */
final class ShardsWorkload {
  private static final int FILES = 24;
  private static final int DOCUMENT_CHARS = 3000;
  private static final int LEVEL = 4;

  private ShardsWorkload() {}

  static void write(DatasetWriter writer, Path folder) throws IOException {
    EnglishCorpus english = writer.english();
    List<String> rare =
        english.words.subList(20_000, 60_000).stream().filter(word -> word.length() >= 5).toList();
    for (int index : writer.distinct(400, rare.size())) {
      writer.pattern(rare.get(index));
    }
    List<byte[]> documents = documents(english.text, writer);
    Files.createDirectories(folder);
    for (int file = 0; file < FILES; file++) {
      try (OutputStream out = compressed(folder.resolve("part-" + (10 + file) + ".jsonl.gz"))) {
        for (int index : writer.distinct(documents.size(), documents.size())) {
          out.write(documents.get(index));
        }
      }
    }
  }

  private static List<byte[]> documents(String text, DatasetWriter writer) {
    List<byte[]> documents = new ArrayList<>();
    for (int id = 0; id < writer.scaled(text.length() / DOCUMENT_CHARS); id++) {
      int start = id % (text.length() / DOCUMENT_CHARS) * DOCUMENT_CHARS;
      String escaped =
          text.substring(start, start + DOCUMENT_CHARS)
              .replace("\\", "\\\\")
              .replace("\"", "\\\"")
              .replace("\n", "\\n")
              .replaceAll("\\p{Cntrl}", " ");
      documents.add(("{\"id\": " + id + ", \"text\": \"" + escaped + "\"}\n").getBytes(US_ASCII));
    }
    return documents;
  }

  private static OutputStream compressed(Path file) throws IOException {
    return new GZIPOutputStream(Files.newOutputStream(file), 1 << 16) {
      {
        def.setLevel(LEVEL);
      }
    };
  }
}

package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A segmenter's lexicon and Chinese prose, from Debian's packages. */
final class ChineseWorkload {
  private static final Path LEXICON = Path.of("/usr/lib/python3/dist-packages/jieba/dict.txt");
  private static final Path PROSE = Path.of("/usr/share/games/fortunes/chinese");

  private ChineseWorkload() {}

  static void write(DatasetWriter writer) throws IOException {
    List<String> entries = Files.readAllLines(LEXICON, ISO_8859_1);
    for (int index : writer.distinct(entries.size(), entries.size())) {
      writer.pattern(entries.get(index).substring(0, entries.get(index).indexOf(' ')));
    }
    // The file is laid out for a terminal, with colours and padding.
    String prose = Files.readString(PROSE, ISO_8859_1).replaceAll("\033\\[[\\d;]*m", "");
    writer.repeat(prose.replace(" ", ""), 200);
  }
}

package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToLongFunction;

/** A segmenter's lexicon and Chinese prose, from Debian's packages. */
final class ChineseWorkload {
  private static final Path LEXICON = Path.of("/usr/lib/python3/dist-packages/jieba/dict.txt");
  private static final Path PROSE = Path.of("/usr/share/games/fortunes/chinese");

  private ChineseWorkload() {}

  static void write(DatasetWriter writer) throws IOException {
    List<String> words =
        Files.readAllLines(LEXICON, ISO_8859_1).stream()
            .map(entry -> entry.substring(0, entry.indexOf(' ')))
            .toList();
    for (int index : writer.distinct(words.size(), words.size())) {
      writer.pattern(words.get(index));
    }
    // The file is laid out for a terminal, with colours and padding.
    String prose =
        Files.readString(PROSE, ISO_8859_1).replaceAll("\033\\[[\\d;]*m", "").replace(" ", "");
    long size = writer.repeat(prose, 200);
    PlainSearch search = new PlainSearch(words);
    long occurrences = countInRepeats(search::occurrences, prose, size);
    writer.answer("chinese", occurrences);
    writer.answer("rows", occurrences);
    writer.answer("leftmost", countInRepeats(search::leftmostLongest, prose, size));
  }

  /** The prose ends in a line break, so no match runs from one copy into the next. */
  private static long countInRepeats(ToLongFunction<String> count, String prose, long size) {
    return size / prose.length() * count.applyAsLong(prose)
        + count.applyAsLong(prose.substring(0, (int) (size % prose.length())));
  }
}

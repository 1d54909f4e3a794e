package dev.trawl.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnswerTest {
  @TempDir Path folder;

  @Test
  void aPlainSearchCountsOverlapsOrTakesTheLongest() {
    PlainSearch search = new PlainSearch(List.of("ab", "abc", "bcd", "d", "ab"));
    assertThat(search.occurrences("xabcdab")).isEqualTo(5);
    assertThat(search.leftmostLongest("xabcdab")).isEqualTo(3);
  }

  @Test
  void aRangeIsReadAsItWasWritten() throws IOException {
    new Answer(3, 9).write(folder, "some");
    assertThat(Answer.read(folder, "some")).contains(new Answer(3, 9));
    assertThat(Answer.read(folder, "other")).isEmpty();
  }

  @Test
  void theFeedsAnswerCountsListedValuesAndAddressesInItsNetworks() throws IOException {
    Dataset.FEED.provideMadeUp(folder, 1, 0.01);
    Set<String> listed = new HashSet<>();
    Set<Integer> addresses = new HashSet<>();
    for (String entry : Files.readAllLines(Dataset.FEED.patternsIn(folder))) {
      String[] parts = entry.split("/", -1);
      if (parts.length == 1) {
        listed.add(entry);
      } else {
        int first = address(parts[0]);
        for (int offset = 0; offset < 1 << (32 - Integer.parseInt(parts[1])); offset++) {
          addresses.add(first + offset);
        }
      }
    }
    long byValue = 0;
    long byNetwork = 0;
    for (String line : Files.readAllLines(Dataset.IOCS.textIn(folder))) {
      List<String> words = List.of(line.split("[ =]", -1));
      if (words.stream().anyMatch(listed::contains)) {
        byValue++;
      } else if (addresses.contains(address(words.get(words.indexOf("src") + 1)))) {
        byNetwork++;
      }
    }
    assertThat(List.of(byValue, byNetwork)).doesNotContain(0L);
    assertThat(Answer.read(folder, "feed"))
        .contains(new Answer(byValue + byNetwork, byValue + byNetwork));
  }

  @Test
  void oneLeakedQuestionTaintsADocumentOfEachShard() throws IOException {
    Dataset.QUESTIONS.provideMadeUp(folder, 1, 0.012);
    assertThat(Files.readAllLines(Dataset.QUESTIONS.patternsIn(folder)))
        .hasSize(1200)
        .allMatch(question -> question.split(" ", -1).length == 30);
    assertThat(Dataset.QUESTIONS.textIn(folder)).isDirectoryContaining("glob:**.jsonl.gz");
    assertThat(Answer.read(folder, "questions")).contains(new Answer(24, 24));
  }

  /** An address in digits is parsed, and not looked up. */
  private static int address(String dotted) throws IOException {
    return ByteBuffer.wrap(InetAddress.getByName(dotted).getAddress()).getInt();
  }
}

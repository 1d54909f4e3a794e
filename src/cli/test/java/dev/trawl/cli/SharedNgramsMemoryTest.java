package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedNgramsMemoryTest {
  private static final String COUNT = "count --coverage --ngrams 2 -f @list @text --memory ";

  @TempDir Path folder;

  @Test
  void aListThatIsGivenTwiceIsRefusedWithABudgetThatWouldDo() {
    StringBuilder items = new StringBuilder();
    for (int word = 1; word <= 600_000; word++) {
      items.append(Integer.toString(word, 36)).append(word % 1000 == 0 ? '\n' : ' ');
    }
    Shell shell = new Shell(folder);
    shell.file("list", items.toString().repeat(2));
    shell.file("text", "1 2 3\n");

    Result refused = shell.line(COUNT + "121M");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.out()).isEmpty();
    assertThat(refused.err()).contains("the n-grams that several patterns hold").hasLineCount(1);

    Result found = shell.line(COUNT + refused.err().replaceAll("(?s).*--memory (\\d+M).*", "$1"));
    assertThat(found.status()).isZero();
    assertThat(found.out().lines().filter(row -> row.startsWith("2\t999\t1\t"))).hasSize(2);
  }
}

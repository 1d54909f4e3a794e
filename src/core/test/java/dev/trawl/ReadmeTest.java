package dev.trawl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.testing.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  @Test
  void theExampleCompilesAndPrintsWhatItSays(@TempDir Path folder) throws Exception {
    Matcher blocks =
        Pattern.compile("```java\n(.*?)```.*?```text\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Jvm.CHECKOUT.resolve("README.md")));
    assertThat(blocks.find()).isTrue();
    Path source = Files.writeString(folder.resolve("Example.java"), blocks.group(1));
    assertThat(Jvm.run(List.of(source.toString()))).isEqualTo(blocks.group(2));
  }
}

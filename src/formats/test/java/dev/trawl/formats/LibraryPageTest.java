package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.testing.Jvm;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the examples of docs/library.md. It is here because one needs this module. */
class LibraryPageTest {
  private static final String PROGRAM =
      """
      import dev.trawl.*;
      import dev.trawl.Dictionary;
      import dev.trawl.formats.Texts;
      import java.io.*;
      import java.nio.charset.*;
      import java.nio.file.*;
      import java.util.*;

      class Examples {
        public static void main(String[] arguments) throws Exception {
          Path folder = Path.of(arguments[0]);
          %s
        }
      }
      """;

  @Test
  void eachExamplePrintsWhatThePageSays(@TempDir Path folder) throws Exception {
    String page = Files.readString(Jvm.CHECKOUT.resolve("docs/library.md"));
    List<MatchResult> examples =
        Pattern.compile("```java\n([^`]*)```\n\n```text\n([^`]*)```")
            .matcher(page)
            .results()
            .toList();
    assertThat(examples).isNotEmpty().hasSize(page.split("```java").length - 1);
    try (OutputStream corpus =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("corpus.jsonl.gz")))) {
      corpus.write("{\"id\": 1, \"text\": \"un caf\\u00e9\"}\n".getBytes(UTF_8));
      corpus.write("{\"id\": \"café\", \"text\": \"tea\"}\n".getBytes(UTF_8));
    }

    StringBuilder code = new StringBuilder();
    StringBuilder expected = new StringBuilder();
    for (MatchResult example : examples) {
      code.append("{\n").append(example.group(1)).append("}\n");
      expected.append(example.group(2));
    }
    Path source = Files.writeString(folder.resolve("Examples.java"), PROGRAM.formatted(code));

    assertThat(Jvm.run(List.of("-Dfile.encoding=UTF-8", source.toString(), folder.toString())))
        .isEqualTo(expected.toString());
  }
}

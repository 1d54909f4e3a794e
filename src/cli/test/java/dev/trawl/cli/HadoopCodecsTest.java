package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark writes these, and a search of their bytes would miss most of the text. */
class HadoopCodecsTest {
  @TempDir Path folder;

  @Test
  void theyAreRecognisedAndNotTakenForNoMatch() throws IOException {
    Shell shell = new Shell(folder);
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(deflated)) {
      out.write("a needle\n".getBytes(UTF_8));
    }
    String[] files = {
      shell.file("deflate", deflated.toByteArray()),
      shell.file("snappy", "\0\0\0\4\0\0\0\6\4\14hay\n"),
      shell.file("lz4", "\0\0\0\6\0\0\0\7`straw\n")
    };
    for (String file : files) {
      Shell.Result result = shell.run("grep", "-c", "needle", file);
      assertThat(result.status()).as(file).isEqualTo(2);
      assertThat(result.err()).contains(file, "Hadoop's", "not decoded");
    }
  }

  @Test
  void otherFilesThatStartAlikeAreSearched() {
    Shell shell = new Shell(folder);
    for (String start : new String[] {"x\u009cuvre ", "\0\0\0\30ftypmp42", "\0\0\0\1\0\0\0\1\0"}) {
      assertThat(shell.run("grep", "-c", "needle", shell.file("text", start + "needle\n")))
          .isEqualTo(new Shell.Result(0, "1\n", ""));
    }
  }
}

package dev.trawl.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.TrawlException;
import dev.trawl.cli.Trawl;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.CompressedOutput;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JobTest {
  @TempDir static Path folder;
  private static SparkSession spark;
  private static String dictionary;
  private static String inputs;

  @BeforeAll
  static void start() throws IOException {
    spark = LocalSpark.start(2, folder);
    dictionary = folder.resolve("list.trawl").toString();
    trawl("compile", "-i", "-e", "abba\nAB\tb\nbababababab\nabsent", "-o", dictionary);
    Path texts = Files.createDirectories(folder.resolve("texts/inner")).getParent();
    inputs = texts.toString();
    Random random = new Random(1);
    Files.writeString(texts.resolve("plain"), text(random, 700_000, 40));
    Files.writeString(texts.resolve("inner/marked"), "\ufeffabba" + text(random, 200_000, 40));
    Files.writeString(texts.resolve("long-lines"), text(random, 300_000, 150_000));
    Files.writeString(texts.resolve("empty"), "");
    // Enough blocks for libdeflate to be tried, which Spark does not have.
    try (OutputStream out =
        CompressedOutput.byEnding(".gz", Files.newOutputStream(texts.resolve("blocks.gz")), 1)) {
      out.write(("nothing here\n".repeat(1_400_000) + "abba\n").getBytes(StandardCharsets.UTF_8));
    }
    for (String ending : List.of(".gz", ".zst", ".xz", ".bz2")) {
      try (OutputStream out =
          CompressedOutput.byEnding(
              ending, Files.newOutputStream(texts.resolve("packed" + ending)), 1)) {
        out.write(
            text(random, ending.equals(".gz") ? 600_000 : 1000, 40)
                .getBytes(StandardCharsets.UTF_8));
      }
    }
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @ParameterizedTest
  @ValueSource(strings = {"grep", "count"})
  void theJobWritesWhatTheCommandPrints(String command) throws IOException {
    Path output = folder.resolve(command);
    job(command, "--dict", dictionary, "--output=" + output, "--split-size=70001", inputs);
    StringBuilder written = new StringBuilder();
    try (Stream<Path> files = Files.list(output)) {
      for (Path part : files.filter(file -> file.toString().contains("/part-")).sorted().toList()) {
        written.append(Files.readString(part));
      }
    }
    assertThat(written.toString())
        .isNotEmpty()
        .isEqualTo(
            trawl(command, command.equals("grep") ? "-rh" : "-r", "--dict", dictionary, inputs));
  }

  @Test
  void mistakesAreNamedInOneLine() {
    String output = "--output=" + folder.resolve("never");
    assertFails("spark-submit trawl-spark.jar grep --help", "grep", inputs);
    assertFails("not a Trawl dictionary", "grep", "--dict", inputs + "/plain", output, inputs);
    assertFails("exists already", "count", "--dict", dictionary, "--output", inputs, inputs);
    assertFails("does not exist", "count", "--dict", dictionary, output, inputs + "/missing");
  }

  private static String text(Random random, int length, int lineLength) {
    StringBuilder text = new StringBuilder();
    while (text.length() < length) {
      text.append(random.nextInt(lineLength) == 0 ? '\n' : "abAB\t".charAt(random.nextInt(5)));
    }
    return text.toString();
  }

  private static void job(String... words) {
    TrawlJob.run(JavaSparkContext.fromSparkContext(spark.sparkContext()), new JobLine(words));
  }

  private static void assertFails(String cause, String... words) {
    assertThatThrownBy(() -> job(words))
        .isInstanceOf(TrawlException.class)
        .message()
        .contains(cause)
        .hasLineCount(1);
  }

  private static String trawl(String... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Input nothing = Input.of("-", Content.of(ByteBuffer.allocate(0)));
    assertThat(
            Trawl.run(
                Word.ofProcess(words), new Console(nothing::open, out, System.err, Map.of(), "")))
        .isZero();
    return out.toString(StandardCharsets.UTF_8);
  }
}

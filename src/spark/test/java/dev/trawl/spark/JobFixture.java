package dev.trawl.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Trawl;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.CompressedOutput;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** A Spark application with a folder of files, in which the job and the command can be compared. */
final class JobFixture implements AutoCloseable {
  final SparkSession spark;
  final JavaSparkContext context;
  final List<String> warnings = new ArrayList<>();
  private final Path folder;
  private int outputs;

  /** Under Spark's submit class it takes the master that was given there. */
  JobFixture(Path folder) {
    this.folder = folder;
    String master = System.getProperty("spark.master", "local[2]");
    spark = LocalSpark.builder(folder).master(master).getOrCreate();
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /** A path that is relative to the driver's working directory, which no executor has. */
  Path path(String name) {
    return Path.of("").toAbsolutePath().relativize(folder.resolve(name));
  }

  /** Writes a file in the compression that its ending names. */
  Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (OutputStream out = CompressedOutput.byEnding(name, Files.newOutputStream(path(name)), 1)) {
      out.write(text.getBytes(UTF_8));
    }
    return path(name);
  }

  /** Writes a file with the codec that Hadoop has for its ending. */
  Path writeWithHadoop(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (OutputStream out =
        codecOf(path(name)).createOutputStream(Files.newOutputStream(path(name)))) {
      out.write(text.getBytes(UTF_8));
    }
    return path(name);
  }

  String readWithHadoop(Path file) throws IOException {
    try (InputStream in = codecOf(file).createInputStream(Files.newInputStream(file))) {
      // readAllBytes makes reads of no bytes, at which Hadoop 3.3's bzip2 stream skips a block.
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      in.transferTo(text);
      return text.toString(UTF_8);
    }
  }

  /** Runs the job. Spaces separate the words, and each %s stands for the next value. */
  void job(String line, Object... values) {
    TrawlJob.run(context, new JobLine(words(line, values)), warnings::add);
  }

  /** Runs the job into a new folder, and returns that. */
  Path output(String line, Object... values) {
    Path output = path("output" + outputs++);
    job(line + " --output " + output, values);
    return output;
  }

  /** The job's parts, joined. */
  String text(String line, Object... values) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Path part : parts(output(line, values))) {
      text.append(Files.readString(part));
    }
    return text.toString();
  }

  static List<Path> parts(Path output) throws IOException {
    try (Stream<Path> files = Files.list(output)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("part-"))
          .sorted()
          .toList();
    }
  }

  /** What the command prints. It must select something. */
  static String trawl(String line, Object... values) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Input nothing = Input.of("-", Content.of(ByteBuffer.allocate(0)));
    Console console = new Console(nothing::open, out, System.err, Map.of(), "");
    assertThat(Trawl.run(Word.ofProcess(words(line, values)), console)).isZero();
    return out.toString(UTF_8);
  }

  @Override
  public void close() {
    spark.stop();
  }

  private CompressionCodec codecOf(Path file) {
    return new CompressionCodecFactory(context.hadoopConfiguration())
        .getCodec(new org.apache.hadoop.fs.Path(file.toUri()));
  }

  private static String[] words(String line, Object... values) {
    Iterator<Object> each = List.of(values).iterator();
    return Stream.of(line.split(" ", -1))
        .map(word -> word.equals("%s") ? each.next().toString() : word)
        .toArray(String[]::new);
  }
}

package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Fields;
import dev.trawl.spark.internal.CopyFolder;
import dev.trawl.spark.internal.HadoopPaths;
import dev.trawl.spark.internal.HadoopPermissions;
import dev.trawl.spark.internal.InputFile;
import dev.trawl.spark.internal.InputLister;
import dev.trawl.spark.internal.PartCompression;
import dev.trawl.spark.internal.PartOutputFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * {@code trawl grep}, {@code count} and {@code replace} over Hadoop paths, for {@code
 * spark-submit}. The parts of the output, in the order of their names, are what the command would
 * print.
 */
public final class TrawlJob {
  private static final int ERROR_STATUS = 2;

  private static final String EXECUTOR_OPTIONS = "spark.executor.defaultJavaOptions";

  /** Before Java 25, an allocation that native code has put off three times fails (JDK-8192647). */
  private static final String WAIT_FOR_PINS =
      "-XX:+IgnoreUnrecognizedVMOptions -XX:+UnlockDiagnosticVMOptions"
          + " -XX:GCLockerRetryAllocationCount=1000000 ";

  private TrawlJob() {}

  /** Exits with 2 after an error, and else with 0, since a cluster retries any other status. */
  public static void main(String[] words) {
    Consumer<String> messages =
        message -> System.err.println("trawl: " + Fields.printable(message));
    JobLine line = null;
    try {
      line = new JobLine(words);
      if (line.arguments().has(Manual.VERSION)) {
        System.out.println("trawl " + TrawlJob.class.getPackage().getImplementationVersion());
        return;
      }
      if (line.arguments().has(Manual.HELP)) {
        System.out.print(line.help());
        return;
      }
      SparkConf configuration = new SparkConf().setIfMissing("spark.app.name", "trawl");
      configuration.set(
          EXECUTOR_OPTIONS, (WAIT_FOR_PINS + configuration.get(EXECUTOR_OPTIONS, "")).strip());
      try (JavaSparkContext context = new JavaSparkContext(configuration)) {
        run(context, line, warning -> messages.accept("warning: " + warning));
      }
    } catch (TrawlException e) {
      String message = String.valueOf(e.getMessage());
      (line == null ? message : line.asLaunched(message)).lines().forEach(messages);
      System.exit(ERROR_STATUS);
    }
  }

  /**
   * Runs the job.
   *
   * @throws TrawlException with one line, or with one for each input that got no copy
   */
  static void run(JavaSparkContext context, JobLine line, Consumer<String> warnings) {
    List<String> failures;
    try {
      failures = search(context, line, warnings);
    } catch (Exception | LinkageError e) {
      // Spark throws checked exceptions undeclared.
      throw new TrawlException(line.asLaunched(JobFailures.describe(e)), e);
    }
    if (!failures.isEmpty()) {
      throw new TrawlException(String.join("\n", failures));
    }
  }

  private static List<String> search(
      JavaSparkContext context, JobLine line, Consumer<String> warnings) {
    Arguments arguments = line.arguments();
    Configuration hadoop = context.hadoopConfiguration();
    boolean copies = arguments.has(JobLine.OUTPUT_DIR);
    Path output =
        HadoopPaths.resolve(
            arguments.word(copies ? JobLine.OUTPUT_DIR : JobLine.OUTPUT, "").text(), hadoop);
    List<InputFile> files =
        InputLister.list(arguments.operands().stream().map(Word::text).toList(), hadoop, warnings);
    List<Path> roots = new ArrayList<>(List.of(output));
    arguments
        .values(JobLine.UNMATCHED_DIR)
        .forEach(name -> roots.add(HadoopPaths.resolve(name.text(), hadoop)));
    List<Path> lists = JobDictionary.files(arguments, hadoop);
    List<Path> used = new ArrayList<>(roots);
    used.addAll(lists);
    used.addAll(files.stream().map(InputFile::root).distinct().toList());
    JobSummary summary = new JobSummary(context, line, used);
    try (BroadcastFile dictionary = JobDictionary.broadcast(context, arguments, warnings)) {
      JobInputs columnar = ColumnarInputs.of(context, files, dictionary, line, summary, warnings);
      JobInputs inputs =
          columnar != null ? columnar : new TextInputs(context, files, dictionary, line, summary);
      if (copies) {
        try (CopyFolder folder =
            new CopyFolder(
                roots,
                files,
                lists,
                JobDictionary.stamps(dictionary, arguments),
                arguments.has(JobLine.SKIP_EXISTING),
                hadoop)) {
          Map<InputFile, List<CopyFolder.Copy>> planned = folder.copies();
          List<String> failures = inputs.copy(planned);
          summary.write(files.stream().filter(planned::containsKey).toList(), hadoop);
          return failures;
        }
      }
      fillNewFolder(
          output,
          files,
          hadoop,
          line.counts()
              ? () -> saveCounts(inputs, output, dictionary, line)
              : () -> inputs.select(output));
      summary.write(files, hadoop);
      return List.of();
    }
  }

  private static void saveCounts(
      JobInputs inputs, Path output, BroadcastFile dictionary, JobLine line) {
    PartCompression compression = JobLine.compression(line.arguments());
    JavaPairRDD<Integer, Tuple2<Integer, Long>> partial = inputs.count();
    // One task prints the coverage, since the patterns that do not occur have rows too.
    int tasks =
        line.arguments().has(VerdictOptions.COVERAGE) ? 1 : partial.context().defaultParallelism();
    JavaRDD<PartOutputFormat.Part> parts =
        partial
            .reduceByKey(PartialCounts::merge, tasks)
            .sortByKey()
            .mapPartitions(
                counts -> {
                  PartOutputFormat.Part part =
                      out -> SplitSearch.of(dictionary, line).printCounts(counts, out);
                  return List.of(part).iterator();
                });
    PartOutputFormat.save(parts, output, compression);
  }

  /** Checks the folder first, so that a mistake is not found only after all the counting. */
  private static void fillNewFolder(
      Path output, List<InputFile> inputs, Configuration hadoop, Runnable job) {
    try {
      if (HadoopPaths.fileSystem(output, hadoop).exists(output)) {
        throw new IOException("the output exists already; name a new folder");
      }
      job.run();
      HadoopPermissions.limit(output, inputs.stream().map(InputFile::status).toList(), hadoop);
    } catch (IOException e) {
      throw HadoopPaths.failure(output, e);
    }
  }
}

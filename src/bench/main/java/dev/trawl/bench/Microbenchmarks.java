package dev.trawl.bench;

import dev.trawl.bench.jmh.Material;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bin/bench jmh}: the library in a warm JVM. */
@Command(
    name = "jmh",
    sortOptions = false,
    description = "Run the JMH benchmarks of the library, and write jmh.json and jmh.md.")
final class Microbenchmarks implements Callable<Integer> {
  @Mixin private Workspace workspace = new Workspace();

  @Option(names = "--runs", paramLabel = "N", description = "Seconds to warm up and to time (5).")
  private int runs = 5;

  @Parameters(paramLabel = "NAME", description = "Libraries or ShortCalls (all).")
  private List<String> names = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException, RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .forks(1)
            .warmupIterations(runs)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(runs)
            .measurementTime(TimeValue.seconds(1))
            .shouldFailOnError(true)
            .resultFormat(ResultFormatType.JSON)
            .result(workspace.result("jmh.json").toString());
    options.jvmArgs("-D" + Material.FOLDER + "=" + workspace.provide(Workload.WORDS));
    names.forEach(options::include);
    MarkdownTable table = table(new Runner(options.build()).run());
    String markdown = "One thread under JMH on " + Host.current().describe() + ".\n\n" + table;
    Files.writeString(workspace.result("jmh.md"), markdown);
    System.out.print("\n" + markdown);
    return 0;
  }

  private static MarkdownTable table(Collection<RunResult> results) {
    MarkdownTable table = new MarkdownTable("benchmark", "score", "error", "unit");
    for (RunResult result : results) {
      StringBuilder name = new StringBuilder(result.getParams().getBenchmark());
      name.delete(0, Material.class.getPackageName().length() + 1);
      for (String key : result.getParams().getParamsKeys()) {
        name.append(", ").append(result.getParams().getParam(key).toLowerCase(Locale.ROOT));
      }
      table.add(
          name.toString(),
          String.format(Locale.ROOT, "%.1f", result.getPrimaryResult().getScore()),
          String.format(Locale.ROOT, "± %.1f", result.getPrimaryResult().getScoreError()),
          // Where the score is a throughput, an operation is one byte.
          result.getPrimaryResult().getScoreUnit().replace("ops/us", "MB/s"));
    }
    return table;
  }
}

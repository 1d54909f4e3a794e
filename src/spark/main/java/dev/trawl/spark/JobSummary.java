package dev.trawl.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.TrawlException;
import dev.trawl.formats.output.SummaryJson;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.Summary;
import dev.trawl.spark.internal.HadoopPaths;
import dev.trawl.spark.internal.HadoopPermissions;
import dev.trawl.spark.internal.InputFile;
import dev.trawl.spark.internal.NamedOutput;
import dev.trawl.spark.internal.Split;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/** {@code --summary}: tasks add what they have read and selected, and the driver writes it. */
final class JobSummary implements Serializable {
  private static final long serialVersionUID = 1;

  /** Null without the option. */
  private final @Nullable CollectionAccumulator<Part> parts;

  /** Only the driver has it. Null for standard output. */
  private final transient @Nullable Path target;

  /** The counts of the range of a file that starts at {@code from}. */
  record Part(
      String file, long from, long records, long selected, long bytes, @Nullable String error)
      implements Serializable {
    Part plus(Part other) {
      return new Part(
          file,
          from,
          records + other.records,
          selected + other.selected,
          bytes + other.bytes,
          error);
    }
  }

  /** The summary may not be, or lie inside, any of the paths that the job {@code uses}. */
  JobSummary(JavaSparkContext context, JobLine line, List<Path> uses) {
    Configuration hadoop = context.hadoopConfiguration();
    String name = line.arguments().word(JobLine.SUMMARY, "-").text();
    parts = line.arguments().has(JobLine.SUMMARY) ? context.sc().collectionAccumulator() : null;
    target = name.equals("-") ? null : HadoopPaths.resolve(name, hadoop);
    if (target != null) {
      refuseInside(target, uses);
    }
  }

  boolean isWanted() {
    return parts != null;
  }

  /** Runs the search of a split into this sink. */
  void watch(Split split, BatchSink sink, Runnable search) {
    List<Summary.Entry> entries = isWanted() ? sink.summarize().entries() : List.of();
    search.run();
    for (Summary.Entry read : entries) {
      add(new Part(split.name(), split.from(), read.records(), read.selected(), read.size(), null));
    }
  }

  /** A later part for the same range replaces it, as Spark may run a task twice. */
  void add(Part part) {
    if (parts != null) {
      parts.add(part);
    }
  }

  /** Notes a file that got no copy. */
  void fail(String file, String message) {
    add(new Part(file, 0, 0, 0, 0, message));
  }

  /** Writes the files that were searched, in their order. */
  void write(Collection<InputFile> searched, Configuration hadoop) {
    if (parts == null) {
      return;
    }
    Map<String, Map<Long, Part>> ranges = new HashMap<>();
    for (Part part : parts.value()) {
      ranges.computeIfAbsent(part.file(), file -> new HashMap<>()).put(part.from(), part);
    }
    List<SummaryJson.Row> rows = new ArrayList<>();
    for (InputFile file : searched) {
      String name = file.path().toString();
      Part sum =
          ranges.getOrDefault(name, Map.of()).values().stream()
              .reduce(Part::plus)
              .orElse(new Part(name, 0, 0, 0, 0, null));
      rows.add(
          new SummaryJson.Row(
              name.getBytes(UTF_8), sum.records(), sum.selected(), sum.bytes(), sum.error()));
    }
    Path path = target;
    if (path == null) {
      SummaryJson.write(rows, "bytes", System.out);
      System.out.flush();
      return;
    }
    try (OutputStream out =
        new NamedOutput(path.toString(), () -> HadoopPaths.fileSystem(path, hadoop).create(path))) {
      HadoopPermissions.limit(path, searched.stream().map(InputFile::status).toList(), hadoop);
      SummaryJson.write(rows, "bytes", out);
    } catch (IOException e) {
      throw HadoopPaths.failure(path, e);
    }
  }

  private static void refuseInside(Path target, List<Path> others) {
    try {
      String summary = HadoopPaths.identity(target) + "/";
      for (Path other : others) {
        if (summary.startsWith(HadoopPaths.identity(other) + "/")) {
          throw new TrawlException(target + ": the summary must lie outside " + other);
        }
      }
    } catch (IOException e) {
      throw HadoopPaths.failure(target, e);
    }
  }
}

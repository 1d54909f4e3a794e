package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.internal.base.Sizes;
import dev.trawl.spark.internal.CopyFolder;
import dev.trawl.spark.internal.InputFile;
import dev.trawl.spark.internal.PartOutputFormat;
import dev.trawl.spark.internal.Split;
import dev.trawl.spark.internal.SplitInputFormat;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import scala.Tuple2;

/** Lines, JSON Lines and tables, which tasks read through Trawl's own pipeline. */
final class TextInputs implements JobInputs {
  private static final long DEFAULT_MIN_SPLIT = 128L * Sizes.MIB;

  private final JavaSparkContext context;
  private final List<InputFile> files;
  private final BroadcastFile dictionary;
  private final JobLine line;
  private final JobSummary summary;

  TextInputs(
      JavaSparkContext context,
      List<InputFile> files,
      BroadcastFile dictionary,
      JobLine line,
      JobSummary summary) {
    this.summary = summary;
    this.context = context;
    this.files = files;
    this.dictionary = dictionary;
    this.line = line;
  }

  @Override
  public void select(Path output) {
    PartOutputFormat.save(
        selected(splits(), dictionary, line, summary),
        output,
        JobLine.compression(line.arguments()));
  }

  @Override
  public JavaPairRDD<Integer, Tuple2<Integer, Long>> count() {
    return counted(splits(), dictionary, line, summary);
  }

  @Override
  public List<String> copy(Map<InputFile, List<CopyFolder.Copy>> copies) {
    Broadcast<SerializableConfiguration> hadoop =
        context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
    List<Failed> failed =
        attempt(new ArrayList<>(copies.values()), hadoop, dictionary, line, summary);
    // Spark does not retry these, as their tasks succeeded, but the fault may have passed.
    List<List<CopyFolder.Copy>> again = new ArrayList<>(failed.stream().map(Failed::copy).toList());
    failed = attempt(again, hadoop, dictionary, line, summary);
    failed.forEach(each -> summary.fail(each.copy().get(0).input(), each.message()));
    return failed.stream().map(Failed::message).toList();
  }

  private record Failed(List<CopyFolder.Copy> copy, String message) implements Serializable {}

  private JavaRDD<Split> splits() {
    Arguments arguments = line.arguments();
    // A range of a file cannot know its header, its line numbers, or whether it starts inside
    // quotes. A count cuts ranges inside lines, which a summary would count twice.
    long least =
        RecordOptions.areGiven(arguments)
                || JobLine.readsAsCommand(arguments)
                || (line.counts() && summary.isWanted())
            ? Long.MAX_VALUE
            : arguments.size(JobLine.SPLIT_SIZE, DEFAULT_MIN_SPLIT);
    return SplitInputFormat.splits(
        context, files, least, arguments.size(JobLine.SPLIT_SIZE, Long.MAX_VALUE));
  }

  // The methods below take what their tasks need as parameters, because this is not serializable.

  private static JavaRDD<PartOutputFormat.Part> selected(
      JavaRDD<Split> splits, BroadcastFile dictionary, JobLine line, JobSummary summary) {
    return splits.map(split -> out -> SplitSearch.of(dictionary, line).select(split, out, summary));
  }

  private static JavaPairRDD<Integer, Tuple2<Integer, Long>> counted(
      JavaRDD<Split> splits, BroadcastFile dictionary, JobLine line, JobSummary summary) {
    return splits.flatMapToPair(split -> SplitSearch.of(dictionary, line).count(split, summary));
  }

  private List<Failed> attempt(
      List<List<CopyFolder.Copy>> copies,
      Broadcast<SerializableConfiguration> hadoop,
      BroadcastFile dictionary,
      JobLine line,
      JobSummary summary) {
    if (copies.isEmpty()) {
      return List.of();
    }
    return context
        .parallelize(copies, copies.size())
        .flatMap(
            copy -> {
              SplitSearch search = SplitSearch.of(dictionary, line);
              try {
                search.copy(copy, hadoop.value().value(), summary);
                return Collections.<Failed>emptyIterator();
              } catch (TrawlException e) {
                if (TaskContext.get().isInterrupted()) {
                  throw e;
                }
                return List.of(new Failed(copy, String.valueOf(e.getMessage()))).iterator();
              }
            })
        .collect();
  }
}

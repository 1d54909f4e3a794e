package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.fields.RecordFormat;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.spark.internal.CopyFolder;
import dev.trawl.spark.internal.InputFile;
import dev.trawl.spark.internal.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Parquet or ORC files, which are searched by column and written in their own format. */
final class ColumnarInputs implements JobInputs {
  private static final String FOR_TEXT = "is for text, not for Parquet or ORC";

  /** The column that {@code --with-pattern} adds. */
  private static final String PATTERN_COLUMN = "trawl_pattern";

  private final JavaSparkContext context;
  private final ColumnarFiles format;
  private final List<InputFile> files;
  private final Arguments arguments;
  private final ValueSearch search;
  private final ColumnarFields fields;
  private final JobSummary summary;
  private final Consumer<String> warnings;

  private ColumnarInputs(
      JavaSparkContext context,
      Signature signature,
      List<InputFile> files,
      BroadcastFile dictionary,
      JobLine line,
      JobSummary summary,
      Consumer<String> warnings) {
    this.summary = summary;
    this.context = context;
    this.warnings = warnings;
    this.files = files;
    arguments = line.arguments();
    RecordQuery query = RecordOptions.query(arguments, false);
    boolean named = query != null && query.format() == RecordFormat.PARQUET;
    if (named && signature != Signature.PARQUET) {
      throw new TrawlException(files.get(0).path() + ": this is not a Parquet file");
    }
    if (!named && !arguments.has(RecordOptions.FIELD)) {
      throw new TrawlException(
          files.get(0).path()
              + ": Parquet and ORC files are searched by column; name one with --field");
    }
    if (!named) {
      arguments.refuse(FOR_TEXT, RecordOptions.FORMAT);
    }
    arguments.refuse(
        FOR_TEXT,
        RecordOptions.DELIMITER,
        RecordOptions.HEADER,
        RecordOptions.NO_HEADER,
        Decoding.ENCODING,
        JobLine.NAMES);
    format = new ColumnarFiles(signature);
    fields =
        new ColumnarFields(arguments.values(RecordOptions.FIELD).stream().map(Word::text).toList());
    search = new ValueSearch(dictionary, line);
  }

  /** Null unless the first file that has bytes is Parquet or ORC. Tasks refuse any later one. */
  static @Nullable ColumnarInputs of(
      JavaSparkContext context,
      List<InputFile> files,
      BroadcastFile dictionary,
      JobLine line,
      JobSummary summary,
      Consumer<String> warnings) {
    List<InputFile> filled = files.stream().filter(file -> file.status().getLen() > 0).toList();
    if (filled.isEmpty() || line.arguments().has(Decoding.RAW)) {
      return null;
    }
    Signature signature = Signature.of(filled.get(0), context.hadoopConfiguration());
    if (signature == Signature.ORC && JobLine.readsAsCommand(line.arguments())) {
      throw new TrawlException(
          filled.get(0).path() + ": replace and --json read no ORC; use the column functions");
    }
    if (!signature.isColumnar() || JobLine.readsAsCommand(line.arguments())) {
      return null;
    }
    for (InputFile file : filled) {
      if (file.path().getName().matches("[._].*")) {
        throw new TrawlException(
            file.path() + ": Spark reads no file whose name starts with _ or .; rename it");
      }
    }
    return new ColumnarInputs(context, signature, filled, dictionary, line, summary, warnings);
  }

  @Override
  public void select(Path output) {
    Dataset<Row> rows = format.read(files);
    Dataset<Row> selected = selected(rows, files.get(0).root(), false);
    fields.warnOfFilesWithout(rows, warnings);
    format.write(selected, output, format.codec(arguments));
    summarize(rows, files.get(0).root());
  }

  @Override
  public JavaPairRDD<Integer, Tuple2<Integer, Long>> count() {
    Dataset<Row> rows = format.read(files);
    Column values = fields.values(rows, files.get(0).root());
    fields.warnOfFilesWithout(rows, warnings);
    summarize(rows, files.get(0).root());
    return rows.select(values).javaRDD().mapPartitionsToPair(search::count);
  }

  /** Each file is a query of its own, so that its copy has its schema. Several run at once. */
  @Override
  public List<String> copy(Map<InputFile, List<CopyFolder.Copy>> copies) {
    ExecutorService threads =
        Executors.newFixedThreadPool(Math.max(2, context.defaultParallelism()));
    try {
      List<CompletableFuture<List<String>>> failures = new ArrayList<>();
      for (InputFile file : files) {
        List<CopyFolder.Copy> copy = copies.get(file);
        if (copy != null) {
          failures.add(CompletableFuture.supplyAsync(() -> copy(file, copy), threads));
        }
      }
      return failures.stream().flatMap(failure -> failure.join().stream()).toList();
    } finally {
      threads.shutdownNow();
    }
  }

  private List<String> copy(InputFile file, List<CopyFolder.Copy> copies) {
    CopyFolder.Copy copy = copies.get(0);
    try {
      for (int i = 0; i < copies.size(); i++) {
        Dataset<Row> rows = selected(format.readAlone(file), file.path(), i > 0);
        format.write(rows, copies.get(i), context.hadoopConfiguration());
      }
      if (summary.isWanted()) {
        summarize(format.readAlone(file), file.path());
      }
      return List.of();
    } catch (Exception e) {
      String cause = JobFailures.describe(e);
      String message = cause.startsWith(copy.input()) ? cause : copy.input() + ": " + cause;
      summary.fail(copy.input(), message);
      return List.of(message);
    }
  }

  /** This is a query of its own, because Spark may ask a filter about a row more than once. */
  private void summarize(Dataset<Row> rows, Path name) {
    if (summary.isWanted()) {
      rows.select(functions.input_file_name(), fields.values(rows, name))
          .javaRDD()
          .mapPartitionsToPair(search::summarize)
          .reduceByKeyLocally(JobSummary.Part::plus)
          .values()
          .forEach(summary::add);
    }
  }

  /** The selected rows, or else the {@code others}. */
  private Dataset<Row> selected(Dataset<Row> rows, Path name, boolean others) {
    Column values = fields.values(rows, name);
    UDF1<Row, Boolean> any = search::containsAny;
    Column matches = functions.udf(any, DataTypes.BooleanType).apply(values);
    Dataset<Row> selected =
        rows.filter(arguments.has(JobLine.INVERT) != others ? functions.not(matches) : matches);
    if (!arguments.has(JobLine.WITH_PATTERN)) {
      return selected;
    }
    if (List.of(rows.columns()).contains(PATTERN_COLUMN)) {
      throw new TrawlException(
          name + ": --with-pattern would replace the column " + PATTERN_COLUMN);
    }
    UDF1<Row, byte[]> first = search::firstLabel;
    return selected.withColumn(
        PATTERN_COLUMN,
        functions.udf(first, DataTypes.BinaryType).apply(values).cast(DataTypes.StringType));
  }
}

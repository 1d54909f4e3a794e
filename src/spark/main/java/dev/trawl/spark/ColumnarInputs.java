package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.spark.internal.CopyFolder;
import dev.trawl.spark.internal.InputFile;
import dev.trawl.spark.internal.Signature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Parquet or ORC files, which are searched by column and written in their own format. */
final class ColumnarInputs implements JobInputs {
  /** The column that {@code --with-pattern} adds. */
  private static final String PATTERN_COLUMN = "trawl_pattern";

  private final JavaSparkContext context;
  private final ColumnarFiles format;
  private final List<InputFile> files;
  private final Arguments arguments;
  private final ValueSearch search;

  private ColumnarInputs(
      JavaSparkContext context,
      Signature signature,
      List<InputFile> files,
      BroadcastFile dictionary,
      JobLine line) {
    this.context = context;
    this.files = files;
    arguments = line.arguments();
    if (!arguments.has(RecordOptions.FIELD)) {
      throw new TrawlException(
          files.get(0).path()
              + ": Parquet and ORC files are searched by column; name one with --field");
    }
    Arguments.Given textual =
        arguments.last(RecordOptions.FORMAT, Decoding.ENCODING, JobLine.NAMES);
    if (textual != null) {
      throw arguments.misuse(textual.option().name() + " is for text, not for Parquet or ORC");
    }
    format = new ColumnarFiles(signature);
    search = new ValueSearch(dictionary, line);
  }

  /** Null unless the first file that has bytes is Parquet or ORC. Tasks refuse any later one. */
  static @Nullable ColumnarInputs of(
      JavaSparkContext context, List<InputFile> files, BroadcastFile dictionary, JobLine line) {
    List<InputFile> filled = files.stream().filter(file -> file.status().getLen() > 0).toList();
    if (filled.isEmpty() || line.arguments().has(Decoding.RAW)) {
      return null;
    }
    Signature signature = Signature.of(filled.get(0), context.hadoopConfiguration());
    if (!signature.isColumnar()) {
      return null;
    }
    for (InputFile file : filled) {
      if (file.path().getName().matches("[._].*")) {
        throw new TrawlException(
            file.path() + ": Spark reads no file whose name starts with _ or .; rename it");
      }
    }
    return new ColumnarInputs(context, signature, filled, dictionary, line);
  }

  @Override
  public void select(Path output) {
    format.write(
        selected(format.read(files), files.get(0).root()), output, format.codec(arguments));
  }

  @Override
  public JavaPairRDD<Integer, Long> count() {
    Dataset<Row> rows = format.read(files);
    return rows.select(values(rows, files.get(0).root()))
        .javaRDD()
        .mapPartitionsToPair(search::count);
  }

  /** Each file is a query of its own, so that its copy has its schema. Several run at once. */
  @Override
  public List<String> copy(Map<InputFile, CopyFolder.Copy> copies) {
    ExecutorService threads =
        Executors.newFixedThreadPool(Math.max(2, context.defaultParallelism()));
    try {
      List<CompletableFuture<List<String>>> failures = new ArrayList<>();
      for (InputFile file : files) {
        CopyFolder.Copy copy = copies.get(file);
        if (copy != null) {
          failures.add(CompletableFuture.supplyAsync(() -> copy(file, copy), threads));
        }
      }
      return failures.stream().flatMap(failure -> failure.join().stream()).toList();
    } finally {
      threads.shutdownNow();
    }
  }

  private List<String> copy(InputFile file, CopyFolder.Copy copy) {
    try {
      format.write(
          selected(format.readAlone(file), file.path()), copy, context.hadoopConfiguration());
      return List.of();
    } catch (Exception e) {
      String message = JobFailures.describe(e);
      return List.of(message.startsWith(copy.input()) ? message : copy.input() + ": " + message);
    }
  }

  private Dataset<Row> selected(Dataset<Row> rows, Path name) {
    Column values = values(rows, name);
    UDF1<Row, Boolean> any = search::containsAny;
    Column matches = functions.udf(any, DataTypes.BooleanType).apply(values);
    Dataset<Row> selected =
        rows.filter(arguments.has(JobLine.INVERT) ? functions.not(matches) : matches);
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

  /** A struct of the fields, in which each value is the bytes of its text. */
  private Column values(Dataset<Row> rows, Path name) {
    List<Column> fields = new ArrayList<>();
    for (Arguments.Given given : arguments.all(RecordOptions.FIELD)) {
      String field = given.value().text();
      boolean isTopLevel = List.of(rows.columns()).contains(field);
      Column column = functions.col(isTopLevel ? "`" + field.replace("`", "``") + "`" : field);
      DataType type;
      try {
        type = rows.select(column).schema().fields()[0].dataType();
      } catch (Exception e) {
        throw new TrawlException(
            name
                + ": no column is named '"
                + field
                + "'; the schema has '"
                + String.join("', '", rows.columns())
                + "'",
            e);
      }
      // A number that is cast straight to binary gives its bits, and not its digits.
      fields.add(
          column
              .cast(withLeaves(type, DataTypes.StringType))
              .cast(withLeaves(type, DataTypes.BinaryType)));
    }
    return functions.struct(fields.toArray(Column[]::new));
  }

  /** The same nesting, with values of the type {@code leaf}. The keys of maps stay as they are. */
  private static DataType withLeaves(DataType type, DataType leaf) {
    if (type instanceof ArrayType array) {
      return DataTypes.createArrayType(withLeaves(array.elementType(), leaf));
    }
    if (type instanceof MapType map) {
      return DataTypes.createMapType(map.keyType(), withLeaves(map.valueType(), leaf));
    }
    if (type instanceof StructType struct) {
      return DataTypes.createStructType(
          Arrays.stream(struct.fields())
              .map(
                  field ->
                      DataTypes.createStructField(
                          field.name(), withLeaves(field.dataType(), leaf), true))
              .toList());
    }
    return type.equals(DataTypes.BinaryType) ? type : leaf;
  }
}

package dev.trawl.spark;

import dev.trawl.formats.options.Arguments;
import dev.trawl.spark.internal.CopyFolder;
import dev.trawl.spark.internal.HadoopPaths;
import dev.trawl.spark.internal.InputFile;
import dev.trawl.spark.internal.Signature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads and writes Parquet or ORC through Spark's own data sources. */
final class ColumnarFiles {
  /** Spark's writers put the codec in the name, as in part-0.snappy.parquet. */
  private static final Pattern CODEC_IN_NAME =
      Pattern.compile("\\.(snappy|zstd|gz|zlib|lz4)\\.(parquet|orc)$");

  private static final Pattern GLOB_CHARACTER = Pattern.compile("[\\[\\]{}*?\\\\]");

  private final SparkSession spark;
  private final String format;

  /** The folder above a run of KEY=VALUE folders, and their keys. */
  private record Partitioning(@Nullable Path base, List<String> keys) {}

  ColumnarFiles(Signature signature) {
    format = Arguments.nameOf(signature);
    spark = SparkSession.builder().getOrCreate().newSession();
    // Otherwise the folder zip=007 would give the number 7.
    spark.conf().set("spark.sql.sources.partitionColumnTypeInference.enabled", "false");
    if (signature == Signature.PARQUET) {
      // A timestamp then has the text that it has for the commands, on any cluster.
      spark.conf().set("spark.sql.session.timeZone", "UTC");
    }
  }

  /**
   * The files as one table, with a column for each KEY=VALUE folder below an operand. They are
   * named one by one, because Spark would leave out those in any other folder.
   */
  Dataset<Row> read(List<InputFile> files) {
    Map<Partitioning, List<InputFile>> groups = new LinkedHashMap<>();
    for (InputFile file : files) {
      groups.computeIfAbsent(partitioningOf(file), key -> new ArrayList<>()).add(file);
    }
    return groups.entrySet().stream()
        .flatMap(group -> load(group.getValue(), group.getKey().base()))
        .reduce((first, second) -> first.unionByName(second, true))
        .orElseThrow();
  }

  /** One file, with only the columns that it stores. */
  Dataset<Row> readAlone(InputFile file) {
    return reader(null, false).load(file.path().toString());
  }

  /** The name of a compression for {@link #write}, or null for Spark's default. */
  @Nullable String codec(Arguments arguments) {
    Arguments.Given given = arguments.last(JobLine.COMPRESS);
    if (given == null) {
      return null;
    }
    return switch (JobLine.compression(arguments)) {
      case NONE, ZSTD, SNAPPY, LZ4 -> given.value().text();
      case GZIP -> format.equals("orc") ? "zlib" : "gzip";
      default -> throw arguments.invalid(given, "none, snappy, gzip, zstd or lz4 for " + format);
    };
  }

  void write(Dataset<Row> rows, Path folder, @Nullable String codec) {
    DataFrameWriter<Row> writer = rows.write().format(format);
    (codec == null ? writer : writer.option("compression", codec)).save(folder.toString());
  }

  /** Writes the rows as the one file of a copy. */
  void write(Dataset<Row> rows, CopyFolder.Copy copy, Configuration hadoop) throws IOException {
    Matcher named = CODEC_IN_NAME.matcher(copy.input());
    Path folder = copy.newTemporary(hadoop);
    write(rows.coalesce(1), folder, named.find() ? named.group(1).replace("gz", "gzip") : null);
    FileStatus[] parts =
        HadoopPaths.fileSystem(folder, hadoop)
            .listStatus(folder, path -> path.getName().startsWith("part-"));
    if (parts.length != 1) {
      throw new IOException(
          "Spark wrote " + parts.length + " files for it; unset spark.sql.files.maxRecordsPerFile");
    }
    copy.commit(parts[0].getPath(), hadoop);
  }

  /**
   * Spark takes a name with brackets and the like for a glob. With globs turned off, it reads all
   * the given files once more for each such name, so they are escaped instead. Hadoop cannot expand
   * a glob that has a colon, so such a file is read alone.
   */
  private Stream<Dataset<Row>> load(List<InputFile> files, @Nullable Path base) {
    List<Dataset<Row>> tables = new ArrayList<>();
    List<String> globs = new ArrayList<>();
    for (InputFile file : files) {
      String path = file.path().toUri().getPath();
      if (path.indexOf(':') >= 0 && GLOB_CHARACTER.matcher(path).find()) {
        tables.add(reader(base, false).load(file.path().toString()));
      } else {
        String whole = file.path().toString();
        String authority = whole.substring(0, whole.length() - path.length());
        globs.add(authority + GLOB_CHARACTER.matcher(path).replaceAll("\\\\$0"));
      }
    }
    if (!globs.isEmpty()) {
      tables.add(0, reader(base, true).load(globs.toArray(String[]::new)));
    }
    return tables.stream();
  }

  private DataFrameReader reader(@Nullable Path base, boolean expandsGlobs) {
    DataFrameReader reader =
        spark
            .read()
            .format(format)
            .option("mergeSchema", true)
            .option("ignoreCorruptFiles", false)
            .option("ignoreMissingFiles", false)
            .option("__globPaths__", expandsGlobs)
            // The names may hold colons; see HadoopPaths.fileSystem.
            .option("fs.file.impl", RawLocalFileSystem.class.getName())
            .option("fs.file.impl.disable.cache", true);
    return base == null ? reader : reader.option("basePath", base.toString());
  }

  private static Partitioning partitioningOf(InputFile file) {
    List<String> keys = new ArrayList<>();
    Path folder = file.path().getParent();
    while (folder.depth() > file.root().depth() && folder.getName().indexOf('=') > 0) {
      keys.add(folder.getName().substring(0, folder.getName().indexOf('=')));
      folder = folder.getParent();
    }
    return new Partitioning(keys.isEmpty() ? null : folder, keys);
  }
}

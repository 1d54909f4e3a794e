package dev.trawl.spark.internal;

import dev.trawl.formats.output.Output;
import java.io.IOException;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitter;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Lets a task write its part as it searches, with no records in between. Hadoop's committer keeps
 * the output of exactly one attempt at each task.
 */
public final class PartOutputFormat extends FileOutputFormat<NullWritable, PartOutputFormat.Part> {
  /** Writes the bytes of one part. */
  public interface Part {
    void writeTo(Output out);
  }

  private static final String COMPRESSION = "trawl.part.compression";

  /** Writes each element as one part of a new folder. */
  public static void save(JavaRDD<Part> parts, Path folder, PartCompression compression) {
    Configuration hadoop = new Configuration(parts.context().hadoopConfiguration());
    hadoop.setEnum(COMPRESSION, compression);
    parts
        .mapToPair(part -> new Tuple2<>(NullWritable.get(), part))
        .saveAsNewAPIHadoopFile(
            folder.toString(), NullWritable.class, Part.class, PartOutputFormat.class, hadoop);
  }

  @Override
  public RecordWriter<NullWritable, Part> getRecordWriter(TaskAttemptContext task)
      throws IOException {
    Configuration hadoop = task.getConfiguration();
    PartCompression compression = hadoop.getEnum(COMPRESSION, PartCompression.NONE);
    // Hadoop's five digits would sort wrongly after 100,000 parts.
    int number = task.getTaskAttemptID().getTaskID().getId();
    String name = String.format(Locale.ROOT, "part-%08d%s", number, compression.ending());
    Path path = new Path(((PathOutputCommitter) getOutputCommitter(task)).getWorkPath(), name);
    NamedOutput file =
        new NamedOutput(
            new Path(getOutputPath(task), name).toString(),
            () -> compression.open(path.getFileSystem(hadoop).create(path, false), hadoop));
    return new RecordWriter<>() {
      @Override
      public void write(NullWritable none, Part part) {
        Output out = new Output(file);
        part.writeTo(out);
        out.flush();
      }

      @Override
      public void close(TaskAttemptContext context) {
        file.close();
      }
    };
  }
}

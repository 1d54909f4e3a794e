package dev.trawl.spark.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.FileSplit;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Hadoop's splits, in order and each as one record, so that Trawl reads it in batches. */
public final class SplitInputFormat extends FileInputFormat<NullWritable, Split> {
  /** Spark makes this class by reflection, and a listing is too large for a configuration. */
  private static final ThreadLocal<List<InputFile>> LISTED = new ThreadLocal<>();

  /**
   * The splits of these files. A split has at least {@code least} bytes, and at most {@code most}.
   */
  public static JavaRDD<Split> splits(
      JavaSparkContext context, List<InputFile> files, long least, long most) {
    Configuration hadoop = new Configuration(context.hadoopConfiguration());
    hadoop.setLong(SPLIT_MINSIZE, least);
    hadoop.setLong(SPLIT_MAXSIZE, most);
    LISTED.set(files);
    try {
      JavaRDD<Split> splits =
          context
              .newAPIHadoopRDD(hadoop, SplitInputFormat.class, NullWritable.class, Split.class)
              .values();
      // Spark asks for the splits now, on this thread, and keeps them.
      splits.getNumPartitions();
      return splits;
    } finally {
      LISTED.remove();
    }
  }

  @Override
  protected List<FileStatus> listStatus(JobContext job) {
    return requireNonNull(LISTED.get()).stream().map(InputFile::status).toList();
  }

  @Override
  public RecordReader<NullWritable, Split> createRecordReader(
      InputSplit split, TaskAttemptContext task) {
    FileSplit range = (FileSplit) split;
    Split only =
        new Split(
            range.getPath(),
            range.getStart(),
            range.getStart() + range.getLength(),
            task.getConfiguration());
    return new RecordReader<>() {
      private int asked;

      @Override
      public void initialize(InputSplit same, TaskAttemptContext context) {}

      @Override
      public boolean nextKeyValue() {
        return asked++ == 0;
      }

      @Override
      public NullWritable getCurrentKey() {
        return NullWritable.get();
      }

      @Override
      public Split getCurrentValue() {
        return only;
      }

      @Override
      public float getProgress() {
        return asked > 1 ? 1 : 0;
      }

      @Override
      public void close() {}
    };
  }
}

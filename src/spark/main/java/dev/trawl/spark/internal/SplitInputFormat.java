package dev.trawl.spark.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.FileSplit;

/** Hadoop's splits, in order and each as one record, so that Trawl reads it in batches. */
public final class SplitInputFormat extends FileInputFormat<NullWritable, Split> {
  /** The inputs as they were given, and the files of each in the order of {@code trawl -r}. */
  @Override
  protected List<FileStatus> listStatus(JobContext job) throws IOException {
    List<FileStatus> all = new ArrayList<>();
    for (Path input : getInputPaths(job)) {
      Job one = Job.getInstance(job.getConfiguration());
      setInputPaths(one, input);
      List<FileStatus> files = new ArrayList<>(super.listStatus(one));
      files.sort(Comparator.comparing(file -> file.getPath().toString().replace('/', '\0')));
      all.addAll(files);
    }
    return all;
  }

  @Override
  public RecordReader<NullWritable, Split> createRecordReader(
      InputSplit split, TaskAttemptContext task) {
    Split only = new Split((FileSplit) split, task.getConfiguration());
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

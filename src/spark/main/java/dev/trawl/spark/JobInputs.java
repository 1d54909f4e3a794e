package dev.trawl.spark;

import dev.trawl.spark.internal.CopyFolder;
import dev.trawl.spark.internal.InputFile;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/** What the job does with its inputs, which are all text, all Parquet or all ORC. */
interface JobInputs {
  /** Writes the selected records as the parts of a new folder. */
  void select(Path output);

  /** The rows of {@link PartialCounts}, which are still to be merged. */
  JavaPairRDD<Integer, Tuple2<Integer, Long>> count();

  /** Makes all the copies that it can, and returns a message for each of the others. */
  List<String> copy(Map<InputFile, List<CopyFolder.Copy>> copies);
}

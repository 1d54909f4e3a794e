package dev.trawl.spark;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** A session in this JVM, on loopback alone. */
final class LocalSpark {
  private LocalSpark() {}

  static SparkSession start(int threads, Path folder) {
    return SparkSession.builder()
        .master("local[" + threads + "]")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 1)
        .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
        .getOrCreate();
  }
}

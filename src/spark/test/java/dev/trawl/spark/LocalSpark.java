package dev.trawl.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Sessions on this machine, on loopback alone. */
final class LocalSpark {
  private LocalSpark() {}

  /** A session whose tasks run in this JVM. */
  static SparkSession start(int threads, Path folder) {
    return builder(folder).master("local[" + threads + "]").getOrCreate();
  }

  /** The settings that all tests share. */
  static SparkSession.Builder builder(Path folder) {
    assertThat(System.getenv("SPARK_LOCAL_IP")).as("SPARK_LOCAL_IP").isEqualTo("127.0.0.1");
    return SparkSession.builder()
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 1)
        .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString());
  }

  /** A session with one executor in a process of its own, which has this JVM's class path. */
  static SparkSession startWithExecutor(SparkSession.Builder builder, Path folder)
      throws IOException {
    Files.createDirectories(folder.resolve("jars"));
    // Only with these does Spark take its home from a property, and not from the environment.
    System.setProperty("spark.testing", "true");
    System.setProperty("spark.test.home", folder.toString());
    try {
      return builder
          .master("local-cluster[1,2,512]")
          .config("spark.executor.memory", "512m")
          .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
          .config("spark.executorEnv.SPARK_SCALA_VERSION", "any")
          .config("spark.task.maxFailures", 1)
          .getOrCreate();
    } finally {
      System.clearProperty("spark.testing");
      System.clearProperty("spark.test.home");
    }
  }
}

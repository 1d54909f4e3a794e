package dev.trawl.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Dictionary;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkTest {
  @TempDir static Path folder;
  private static SparkSession spark;
  private static String dictionary;

  @BeforeAll
  static void start() {
    spark = LocalSpark.start(2, folder);
    dictionary = folder.resolve("list.trawl").toString();
    Dictionary.builder().addAll(List.of("abba")).build().save(Path.of(dictionary));
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void columnsAndSqlGiveTheSameAnswers() {
    SparkDictionary names =
        SparkDictionary.of(
            spark,
            Dictionary.builder().addAll(List.of("he", "École", "she")).ignoreCase(true).build());
    names.register("names");
    spark
        .createDataset(Arrays.asList("She said école, she", "none", null), Encoders.STRING())
        .createOrReplaceTempView("rows");
    List<Row> byColumns =
        spark
            .table("rows")
            .select(names.containsAny(col("value")), names.matches(col("value")))
            .collectAsList();
    assertThat(byColumns)
        .map(row -> row.get(0) + " " + (row.isNullAt(1) ? null : row.getList(1)))
        .containsExactly("true [she, he, École]", "false []", "null null");
    assertThat(
            spark
                .sql("SELECT names_contains_any(value), names_matches(value) FROM rows")
                .collectAsList())
        .isEqualTo(byColumns);
  }

  @Test
  void tasksShareOneOpenDictionary() {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    BroadcastFile broadcast = new BroadcastFile(context, new org.apache.hadoop.fs.Path(dictionary));
    List<Integer> identities =
        context
            .parallelize(List.of(1, 2, 3, 4), 4)
            .map(
                task ->
                    System.identityHashCode(broadcast.shared(Dictionary.class, Dictionary::open)))
            .collect();
    assertThat(Set.copyOf(identities)).hasSize(1);
  }
}

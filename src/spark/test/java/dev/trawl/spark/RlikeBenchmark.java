package dev.trawl.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Dictionary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times the column function beside an {@code rlike} alternation. It runs only when named. */
class RlikeBenchmark {
  private static final int PATTERNS = 10_000;
  private static final int ROWS = 4_000;
  private static final int WORDS_PER_ROW = 10;
  private static final int RUNS = 2;

  private final Random random = new Random(1);

  @Test
  void compare(@TempDir Path folder) {
    List<String> patterns = Stream.generate(this::word).limit(PATTERNS).toList();
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      String words = String.join(" ", Stream.generate(this::word).limit(WORDS_PER_ROW).toList());
      lines.add(row % 100 == 0 ? words + " " + patterns.get(random.nextInt(PATTERNS)) : words);
    }
    SparkSession spark = LocalSpark.start(1, folder);
    try {
      Dataset<String> rows = spark.createDataset(lines, Encoders.STRING()).localCheckpoint();
      SparkDictionary dictionary =
          SparkDictionary.of(spark, Dictionary.builder().addAll(patterns).build());
      double rlike = bestSeconds(rows, col("value").rlike(String.join("|", patterns)));
      double trawl = bestSeconds(rows, dictionary.containsAny(col("value")));
      System.out.printf(
          Locale.ROOT,
          "%,d patterns, %,d rows: rlike %.2f s, containsAny %.2f s, ratio %.0f%n",
          PATTERNS,
          ROWS,
          rlike,
          trawl,
          rlike / trawl);
    } finally {
      spark.stop();
    }
  }

  private static double bestSeconds(Dataset<String> rows, Column condition) {
    long best = Long.MAX_VALUE;
    for (int run = 0; run < RUNS; run++) {
      long started = System.nanoTime();
      assertThat(rows.filter(condition).count()).isEqualTo(ROWS / 100);
      best = Math.min(best, System.nanoTime() - started);
    }
    return best / 1e9;
  }

  private String word() {
    StringBuilder word = new StringBuilder();
    random.ints(8 + random.nextInt(8), 'a', 'z' + 1).forEach(word::appendCodePoint);
    return word.toString();
  }
}

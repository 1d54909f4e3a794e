package dev.trawl.spark;

import dev.trawl.Dictionary;
import dev.trawl.DictionaryBuilder;
import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.nio.file.Files;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;

/**
 * A dictionary as functions of a string or binary column. They search a value's bytes and give null
 * for null; a column of another type is refused when the query is analysed. Case, words, lines and
 * the match kind are the dictionary's. Make one for each dictionary and use it in any number of
 * queries: each executor receives and opens it once, for all of its tasks.
 */
public final class SparkDictionary implements AutoCloseable {
  private final SparkSession spark;
  private final BroadcastFile broadcast;

  private SparkDictionary(SparkSession spark, BroadcastFile broadcast) {
    this.spark = spark;
    this.broadcast = broadcast;
  }

  /**
   * Opens what {@code trawl compile} or {@link Dictionary#save} stored, at any Hadoop path.
   *
   * @throws dev.trawl.TrawlException if the file is unreadable or no dictionary
   */
  public static SparkDictionary open(SparkSession spark, String path) {
    return new SparkDictionary(spark, new BroadcastFile(context(spark), path).checked());
  }

  /** Ships a copy of a dictionary that the driver has built. */
  public static SparkDictionary of(SparkSession spark, Dictionary dictionary) {
    try (ScratchFile scratch = new ScratchFile("dictionary.trawl")) {
      dictionary.save(scratch.path());
      BroadcastFile.Source copy = () -> Files.newInputStream(scratch.path());
      return new SparkDictionary(spark, new BroadcastFile(context(spark), "dictionary", copy));
    } catch (IOException e) {
      throw Failures.of("a local copy of the dictionary", e);
    }
  }

  /** Builds a dictionary as {@link #of(Dataset, DictionaryBuilder)} does, with default options. */
  public static SparkDictionary of(Dataset<?> list) {
    return of(list, Dictionary.builder());
  }

  /**
   * Builds a dictionary on the driver, and ships it. Each row takes the next ID, and a null pattern
   * never matches.
   *
   * @param list a string or binary column of patterns, and perhaps a second column of labels, which
   *     are cast to string
   * @param options a builder, which this uses up
   * @throws dev.trawl.TrawlException if the list has other columns
   */
  public static SparkDictionary of(Dataset<?> list, DictionaryBuilder options) {
    PatternRows.addTo(options, list);
    try (Dictionary dictionary = options.build()) {
      return of(list.sparkSession(), dictionary);
    }
  }

  /** A boolean column: whether any pattern matches. */
  public Column containsAny(Column text) {
    return ColumnFunction.CONTAINS_ANY.of(broadcast, text);
  }

  /**
   * An array of strings: the patterns that match, each once, by their first match. Each has the
   * pattern's exact bytes, so cast to {@code array<binary>} to collect any that are not UTF-8.
   */
  public Column matches(Column text) {
    return ColumnFunction.MATCHES.of(broadcast, text);
  }

  /**
   * An array of {@code struct<start: int, end: int, id: int, label: string>}: every match, by
   * rising start and then end. Positions count from 0, in characters for a string and in bytes for
   * a binary value, and the end is exclusive. The label is null if the pattern has none.
   */
  public Column findAll(Column text) {
    return ColumnFunction.FIND_ALL.of(broadcast, text);
  }

  /**
   * The text with its matches {@linkplain Dictionary#replace(CharSequence, dev.trawl.Replacer)
   * replaced}: a string for a string, and binary for binary. In {@code with}, <code>{label}</code>
   * and <code>{match}</code> stand for those.
   */
  public Column replace(Column text, String with) {
    return RowReplacement.of(broadcast, text, with);
  }

  /**
   * Gives the session's SQL the functions {@code NAME_contains_any}, {@code NAME_matches}, {@code
   * NAME_find_all} and {@code NAME_replace}, in place of any that have these names.
   */
  public void register(String name) {
    broadcast.requireOpen();
    ColumnFunction.allInSql(name, () -> broadcast).forEach(function -> function.register(spark));
  }

  /**
   * Frees the broadcast and every copy of the dictionary: the driver's at once, and the executors'
   * in about a second. A query that still uses it then fails. Closing again does nothing.
   */
  @Override
  public void close() {
    broadcast.close();
  }

  private static JavaSparkContext context(SparkSession spark) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }
}

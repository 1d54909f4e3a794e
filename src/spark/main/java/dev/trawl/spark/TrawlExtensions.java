package dev.trawl.spark;

import dev.trawl.TrawlException;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSessionExtensions;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import scala.Function1;
import scala.Tuple2;
import scala.runtime.BoxedUnit;

/**
 * Gives every session the {@linkplain SparkDictionary#register SQL functions} of the dictionaries
 * that the application's configuration names. Each is read when a query first uses it.
 *
 * <pre>
 * spark.sql.extensions              dev.trawl.spark.TrawlExtensions
 * spark.trawl.dictionary.blocklist  hdfs:///lists/blocklist.trawl
 * </pre>
 */
public final class TrawlExtensions implements Function1<SparkSessionExtensions, BoxedUnit> {
  private static final String PREFIX = "spark.trawl.dictionary.";

  /** Spark calls this by reflection. */
  public TrawlExtensions() {}

  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    // Spark starts its context before it applies extensions.
    JavaSparkContext context = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate());
    Tuple2<String, String>[] entries = context.getConf().getAllWithPrefix(PREFIX);
    if (entries.length == 0) {
      LoggerFactory.getLogger(TrawlExtensions.class)
          .warn("Trawl has no functions to register: set {}NAME to a dictionary's path", PREFIX);
    }
    for (Tuple2<String, String> entry : entries) {
      Configured dictionary = new Configured(context, entry._1(), entry._2());
      ColumnFunction.allInSql(entry._1(), dictionary)
          .forEach(function -> function.inject(extensions));
    }
    return BoxedUnit.UNIT;
  }

  /** A dictionary that is broadcast at its first use. After a failure, the next use tries again. */
  private static final class Configured implements Supplier<BroadcastFile> {
    private final JavaSparkContext context;
    private final String key;
    private final String path;
    private @Nullable BroadcastFile broadcast;

    Configured(JavaSparkContext context, String name, String path) {
      this.context = context;
      this.key = PREFIX + name;
      this.path = path;
      if (!name.matches("\\w+")) {
        throw new TrawlException(key + ": a name has only ASCII letters, digits and underscores");
      }
    }

    @Override
    public synchronized BroadcastFile get() {
      if (broadcast == null) {
        try {
          broadcast = new BroadcastFile(context, path).checked();
        } catch (TrawlException | IllegalArgumentException e) {
          throw new TrawlException(key + ": " + e.getMessage(), e);
        }
      }
      return broadcast;
    }
  }
}

/**
 * Trawl on Spark 4: {@link dev.trawl.spark.SparkDictionary} gives column functions, and {@link
 * dev.trawl.spark.TrawlJob} searches files in bulk. Each executor gets the dictionary once.
 *
 * <pre>{@code
 * SparkDictionary blocklist = SparkDictionary.open(spark, "hdfs:///lists/blocklist.trawl");
 * Dataset<Row> flagged = logs.filter(blocklist.containsAny(col("url")));
 * }</pre>
 */
@NullMarked
package dev.trawl.spark;

import org.jspecify.annotations.NullMarked;

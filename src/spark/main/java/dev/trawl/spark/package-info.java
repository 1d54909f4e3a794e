/**
 * Trawl on Spark 3.5 and 4: {@link dev.trawl.spark.SparkDictionary} gives column functions, and
 * {@link dev.trawl.spark.TrawlJob} searches files in bulk. Each executor gets the dictionary once.
 */
@NullMarked
package dev.trawl.spark;

import org.jspecify.annotations.NullMarked;

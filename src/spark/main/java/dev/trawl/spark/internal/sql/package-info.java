/**
 * All that the column functions need of Catalyst, Spark's query engine, which promises no stable
 * interface. One build runs on Spark 3.5 and 4.0 with Scala 2.12 and 2.13, so this code calls only
 * methods that have the same signature in all of them. That rules out any that takes or returns a
 * Scala {@code Seq}, whose class differs; {@code OneChildExpression} has the few that are needed.
 *
 * <p>These classes are public only for Spark's reflection and generated code, and may change in any
 * release.
 */
@NullMarked
package dev.trawl.spark.internal.sql;

import org.jspecify.annotations.NullMarked;

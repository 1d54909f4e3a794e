/**
 * The bulk job's way into and out of Hadoop's file systems. These classes are public only because
 * Spark makes them by reflection, and may change in any release.
 */
@NullMarked
package dev.trawl.spark.internal;

import org.jspecify.annotations.NullMarked;

/**
 * The bulk job's use of Hadoop: paths, listing, codecs, and input and output formats. These classes
 * may change in any release.
 */
@NullMarked
package dev.trawl.spark.internal;

import org.jspecify.annotations.NullMarked;

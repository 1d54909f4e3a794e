/**
 * What the searching commands share: reading their patterns, naming their inputs, and running on a
 * backend with progress and statistics.
 *
 * <pre>{@code
 * try (TextJob job = new TextJob(arguments, console)) {
 *   job.search(sink);
 *   return job.status(sink.selectedAny());
 * }
 * }</pre>
 */
@NullMarked
package dev.trawl.cli.job;

import org.jspecify.annotations.NullMarked;

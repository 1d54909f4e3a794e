/**
 * What a search of text can yield: occurrences in order, counts, or matching lines. The library,
 * the command line and Spark all read matches through these.
 *
 * <pre>{@code
 * CountSink counter = CountSink.ofTotal(MatchKind.OVERLAPPING, failures);
 * counter.search(search, inputs);
 * long total = counter.total();
 * }</pre>
 */
package dev.trawl.internal.sink;

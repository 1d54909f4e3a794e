/**
 * Exact search for millions of fixed strings. Build a {@link dev.trawl.Dictionary} once, then
 * search any number of {@link dev.trawl.Text}s with it, from any number of threads.
 *
 * <pre>{@code
 * Dictionary words = Dictionary.of("he", "she", "hers");
 * words.forEachMatch(Text.of("ushers"), (start, end, id) -> {
 *   System.out.println(start + " " + end + " " + words.pattern(id));
 *   return true;
 * });
 * }</pre>
 */
package dev.trawl;

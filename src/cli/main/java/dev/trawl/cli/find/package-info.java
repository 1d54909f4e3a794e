/**
 * {@code trawl find} and {@code trawl count}, which report occurrences and not lines, as a table or
 * as JSON Lines.
 *
 * <pre>{@code
 * int status = new CountCommand().run(arguments, console);
 * }</pre>
 */
@NullMarked
package dev.trawl.cli.find;

import org.jspecify.annotations.NullMarked;

/**
 * {@code trawl grep}. A {@code Selector} walks the lines in order and gives them to a {@code
 * Context}, which decides what a {@code Printer} prints; when only a count or a name is wanted, a
 * {@code Counter} does the work on all threads instead.
 *
 * <pre>{@code
 * int status = new GrepCommand().run(arguments, console);
 * }</pre>
 */
@NullMarked
package dev.trawl.cli.grep;

import org.jspecify.annotations.NullMarked;

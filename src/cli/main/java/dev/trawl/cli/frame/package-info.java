/**
 * What every command stands on: its arguments, its help and its streams.
 *
 * <p>Arguments are parsed here, as GNU getopt parses them, and not by a library: patterns and file
 * names must keep their exact bytes, grep has {@code -NUM}, and start-up time is scarce.
 *
 * <pre>{@code
 * Arguments arguments = Arguments.parse("grep", words, command.manual().options());
 * int status = command.run(arguments, console);
 * }</pre>
 */
@NullMarked
package dev.trawl.cli.frame;

import org.jspecify.annotations.NullMarked;

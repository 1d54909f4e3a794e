/** The man page and the shell completions, made from the commands' own manuals. */
@NullMarked
package dev.trawl.cli.reference;

import org.jspecify.annotations.NullMarked;

/** {@code trawl replace}. */
@NullMarked
package dev.trawl.cli.replace;

import org.jspecify.annotations.NullMarked;

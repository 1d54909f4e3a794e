/**
 * Turns operands into inputs as GNU grep does, except that a folder's entries come sorted by name.
 *
 * <pre>{@code
 * Operands operands = new Operands(words, new Traversal(arguments, warnings), console, decoder);
 * Inputs inputs = new Inputs(operands.iterator());
 * }</pre>
 */
@NullMarked
package dev.trawl.cli.files;

import org.jspecify.annotations.NullMarked;

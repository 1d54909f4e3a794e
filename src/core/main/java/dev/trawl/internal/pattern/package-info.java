/**
 * The pattern list, which is never held as objects. A {@link
 * dev.trawl.internal.pattern.PatternSource} is a series of blocks that can be read again and in any
 * order; {@link dev.trawl.internal.pattern.Patterns} numbers them and streams them past a visitor.
 *
 * <pre>{@code
 * PatternSpool spool = new PatternSpool(heapBytes, blockBytes);
 * spool.addLines("list.txt", stream, LineSyntax.TEXT);
 * Patterns patterns = Patterns.survey(spool.finish(), rules, threads);
 * patterns.forEachBlock(threads, () -> block -> visit(block));
 * }</pre>
 */
package dev.trawl.internal.pattern;

package dev.trawl.internal.input;

import dev.trawl.internal.base.LongList;

/**
 * The middle of a long gap, which a batch does not hold; see {@link GapLookahead}.
 *
 * @param at the position after which the bytes are missing
 * @param lines how many line feeds were among them
 * @param parts if they are kept, with the one at that position, the starts and ends of their ranges
 *     in a spool
 */
public record Omission(long at, long bytes, long lines, LongList parts) {
  Omission moved(long shift) {
    return new Omission(at + shift, bytes, lines, parts);
  }
}

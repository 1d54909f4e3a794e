package dev.trawl.spi;

/**
 * A DFA whose hot states have dense rows, hottest first, and whose cold states are trie nodes.
 *
 * <p>A state's low {@link #WEIGHT_SHIFT} bits are its <em>place</em>. Its high bits count the
 * patterns that it accepts, and stop at 15.
 *
 * <ul>
 *   <li>A place below {@code rows.length} is hot: the next state is {@code rows[place +
 *       classOf[byte]]} and the result is {@code rows[place + classes]}.
 *   <li>Any other is the cold node {@code n = place - rows.length}, with the result {@code
 *       results[n]}. If a child {@code c} in {@code [firstChild[n], firstChild[n + 1])} has {@code
 *       labels[c] == byte}, the next state is {@code stateOf[c]}; if none has, the byte is tried
 *       again from {@code stateOf[fail[n]]}. Labels rise, unsigned, among siblings.
 * </ul>
 */
@SuppressWarnings("ArrayRecordComponent") // Tables are too large to copy and are never compared.
public record DfaTables(
    int longestPattern,
    int classes,
    byte[] classOf,
    int[] rows,
    byte[] labels,
    int[] firstChild,
    int[] fail,
    int[] stateOf,
    int[] results)
    implements AutomatonTables {
  /** Where the count of accepted patterns starts in a state. */
  public static final int WEIGHT_SHIFT = 28;
}

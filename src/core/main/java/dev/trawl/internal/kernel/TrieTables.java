package dev.trawl.internal.kernel;

/**
 * A trie whose edges are whole UTF-8 characters. Its first level is an array by code point, and a
 * node there is named by the complement of its code point. The other edges are in {@link #SHARDS}
 * hash tables with linear probing, of which the low bits of that code point choose one.
 *
 * <p>A slot is two words, and holds an edge and the node that it leads to. Such a node is named by
 * its slot plus one.
 *
 * <ul>
 *   <li>The first word is the parent's name above the character's bytes, or 0 in a free slot.
 *   <li>The second has, from the top: a bit that is set if a search must go on to the next slot; 31
 *       bits for the pattern that ends here, plus one; and a 32-bit Bloom filter of the children.
 * </ul>
 *
 * @param leads for each byte, 1 if the first or the second character of some pattern starts with it
 * @param singles for each code point, the pattern that is just that character, plus one. The last
 *     entry is 0, and stands for all higher code points and for ill-formed characters
 * @param pairs a Bloom filter of the patterns' first two characters, with two bits in one word for
 *     each. A shard has {@code 1 << pairBits} words of it
 * @param bounds the first slot of each shard, and then the number of slots
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TrieTables(
    byte[] leads, int[] singles, int[] pairs, int pairBits, int[] bounds, long[] slots) {
  /** TRIE_SHARDS in {@code trie.h}. */
  public static final int SHARDS = 64;

  /** The size of an {@code OpenPattern} in {@code kernel_set.h}. */
  public static final int SCRATCH_INTS = 5;
}

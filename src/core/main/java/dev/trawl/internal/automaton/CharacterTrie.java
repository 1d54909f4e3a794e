package dev.trawl.internal.automaton;

import static dev.trawl.internal.kernel.TrieTables.SHARDS;

import dev.trawl.Engine;
import dev.trawl.internal.kernel.TrieTables;
import dev.trawl.internal.text.Utf8;
import java.util.BitSet;

/**
 * A trie whose edges are whole UTF-8 characters, held in {@link TrieTables}. It has no failure
 * links: it is walked forward from every character of the text, and in a large alphabet most walks
 * end after one or two steps.
 *
 * <p>Only a walk's first character is decoded. Each later one is as many bytes as its first byte
 * announces, and they are compared as they are.
 */
final class CharacterTrie implements Machine {
  static final int ABSENT = 0;

  private static final long SEARCH_ON = Long.MIN_VALUE;

  /** A longer search for a free slot means that the edges were chosen to collide. */
  private static final int MOST_PROBES = 1000;

  final TrieTables layout;

  private final int[] singles;
  private final int[] pairs;
  private final int pairBits;
  private final int[] bounds;
  private final long[] slots;

  /** An empty trie for first characters up to {@code highest}. */
  CharacterTrie(byte[] leads, int highest, int pairBits, int[] bounds) {
    this.pairBits = pairBits;
    this.bounds = bounds;
    singles = new int[highest + 2];
    pairs = new int[SHARDS << pairBits];
    slots = new long[2 * bounds[SHARDS]];
    layout = new TrieTables(leads, singles, pairs, pairBits, bounds, slots);
  }

  static long bytes(int highest, int pairBits, long slots) {
    return 4L * (highest + 2) + 4L * (SHARDS << pairBits) + 16 * slots;
  }

  static int length(byte first) {
    return 1 + ((0xe5000000 >>> ((first >> 3) & 0x1e)) & 3);
  }

  /** The bytes of a character, the first lowest. */
  static int character(byte[] text, int at) {
    int bytes =
        (text[at] & 0xff)
            | (text[at + 1] & 0xff) << 8
            | (text[at + 2] & 0xff) << 16
            | text[at + 3] << 24;
    return bytes & (-1 >>> (32 - 8 * length(text[at])));
  }

  static int shardOf(int codePoint) {
    return codePoint & (SHARDS - 1);
  }

  /** Maps a 32-bit hash to {@code [0, size)}. */
  static int scale(long hash, int size) {
    return (int) ((hash * size) >>> 32);
  }

  /** The root's child by the character at {@code at}, or {@link #ABSENT}. */
  int first(byte[] text, int at, int limit) {
    int codePoint = Utf8.at(text, at, limit);
    return codePoint == Utf8.INVALID || codePoint >= singles.length ? ABSENT : ~codePoint;
  }

  /** The node's child by this character, or {@link #ABSENT}. */
  int child(int shard, int node, int character) {
    if (!mayHaveChild(node, character)) {
      return ABSENT;
    }
    long edge = edge(node, character);
    int slot = firstSlot(shard, edge);
    for (; slots[2 * slot] != edge; slot = nextSlot(shard, slot)) {
      if ((slots[2 * slot + 1] & SEARCH_ON) == 0) {
        return ABSENT;
      }
    }
    return slot + 1;
  }

  /**
   * The same, but adds the child if it is new. Threads may add to different shards at once.
   *
   * @return {@link #ABSENT} if it finds no slot
   */
  int addChild(int shard, int node, int character) {
    if (node < 0) {
      int hash = pairHash(~node, character);
      pairs[pairWord(shard, hash)] |= pairMask(hash);
    } else {
      slots[2 * node - 1] |= childBit(character);
    }
    long edge = edge(node, character);
    int slot = firstSlot(shard, edge);
    for (int probes = 0; slots[2 * slot] != edge && slots[2 * slot] != 0; probes++) {
      if (probes == MOST_PROBES) {
        return ABSENT;
      }
      slots[2 * slot + 1] |= SEARCH_ON;
      slot = nextSlot(shard, slot);
    }
    slots[2 * slot] = edge;
    return slot + 1;
  }

  /** The pattern that ends at a node, or {@link PrefixChains#NONE}. */
  int pattern(int node) {
    return (node < 0 ? singles[~node] : (int) (slots[2 * node - 1] >>> 32) & Integer.MAX_VALUE) - 1;
  }

  void setPattern(int node, int pattern) {
    if (node < 0) {
      singles[~node] = pattern + 1;
    } else {
      slots[2 * node - 1] += (long) (pattern - pattern(node)) << 32;
    }
  }

  /** Counted on demand, as only an explanation needs it. */
  int states() {
    int nodes = 1;
    BitSet firsts = new BitSet();
    for (int slot = 0; slot < bounds[SHARDS]; slot++) {
      nodes += slots[2 * slot] == 0 ? 0 : 1;
      if (slots[2 * slot] < 0) {
        firsts.set(~(int) (slots[2 * slot] >> 32));
      }
    }
    for (int codePoint = 0; codePoint < singles.length; codePoint++) {
      nodes += singles[codePoint] != 0 || firsts.get(codePoint) ? 1 : 0;
    }
    return nodes;
  }

  /** It is reported as the DFA, which it replaces on the CPU. */
  @Override
  public Engine engine() {
    return Engine.DFA;
  }

  @Override
  public long bytes() {
    return bytes(singles.length - 2, pairBits, bounds[SHARDS]);
  }

  @Override
  public CountingScanner scanner(boolean interleaved) {
    return new TrieScanner(this, interleaved);
  }

  private boolean mayHaveChild(int node, int character) {
    if (node > 0) {
      return (slots[2 * node - 1] & childBit(character)) != 0;
    }
    int hash = pairHash(~node, character);
    return (pairMask(hash) & ~pairs[pairWord(shardOf(~node), hash)]) == 0;
  }

  private static long edge(int parent, int character) {
    return (long) parent << 32 | (character & 0xffffffffL);
  }

  private static long childBit(int character) {
    return 1L << ((character * 0x9e3779b1) >>> 27);
  }

  private static int pairHash(int codePoint, int character) {
    int mixed = character * 0x9e3779b1;
    return ((mixed ^ mixed >>> 15) + codePoint) * 0x85ebca6b;
  }

  private int pairWord(int shard, int hash) {
    return shard << pairBits | hash >>> (32 - pairBits);
  }

  private static int pairMask(int hash) {
    return 1 << hash | 1 << (hash >>> 5);
  }

  private int firstSlot(int shard, long edge) {
    long hash = (edge * 0x9e3779b97f4a7c15L) >>> 32;
    return bounds[shard] + scale(hash, bounds[shard + 1] - bounds[shard]);
  }

  private int nextSlot(int shard, int slot) {
    return slot + 1 == bounds[shard + 1] ? bounds[shard] : slot + 1;
  }
}

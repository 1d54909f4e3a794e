package dev.trawl.seq.index;

import dev.trawl.internal.base.Accountable;
import dev.trawl.spi.KmerTables.Shard;
import java.nio.LongBuffer;
import java.util.Arrays;

/**
 * A hash table from keys to positions, in about 6.6 bytes a position. Keys are not stored, so a
 * lookup may also give positions of other keys.
 *
 * <p>A key's top ten bits choose a shard, and the next 32 are its <em>hash</em> there. A shard has
 * the number of its buckets, a word for each bucket and one for the end, and then the entries. A
 * bucket's word has the index of its first entry above a 40-bit Bloom filter of its hashes, so most
 * absent keys cost one cache miss. An entry has 40 bits: a position above 8 bits of the hash.
 */
final class PositionTable implements Accountable {
  static final int MOST_SHARD_BITS = 10;
  static final int FILTER_BITS = 40;
  static final int ENTRY_BITS = 40;
  static final int ENTRIES_PER_BUCKET = 5;

  private static final int MOST_ENTRIES = (1 << (64 - FILTER_BITS)) - 1;

  /** The bits of a pair that hold its hash. */
  static final long HASH_HALF = -1L << 32;

  /** Stands for all the positions of a key that has too many. No K-mer starts here. */
  static final long CROWDED = 1;

  /** Their number is a power of two. */
  final Shard[] shards;

  /** Each of the shards {@link #hasRoomForItsBuckets}. */
  PositionTable(LongBuffer[] words) {
    shards = new Shard[words.length];
    for (int i = 0; i < words.length; i++) {
      int buckets = (int) words[i].get(0);
      // An entry is read as two words.
      long bits = 64L * (words[i].limit() - buckets - 3) - 1;
      shards[i] = new Shard(words[i], buckets, (int) Math.min(MOST_ENTRIES, bits / ENTRY_BITS));
    }
  }

  static long bytesFor(long entries) {
    return entries * ENTRY_BITS / 8 + entries * Long.BYTES / ENTRIES_PER_BUCKET;
  }

  static boolean mayHave(int shards) {
    return Integer.bitCount(shards) == 1 && shards > 0 && shards <= 1 << MOST_SHARD_BITS;
  }

  static boolean hasRoomForItsBuckets(LongBuffer shard) {
    return shard.limit() > 0 && shard.get(0) > 0 && shard.get(0) <= shard.limit() - 4;
  }

  static int shardOf(long key, int shards) {
    return (int) (key >>> (64 - MOST_SHARD_BITS)) & (shards - 1);
  }

  private Shard shardOf(long key) {
    return shards[shardOf(key, shards.length)];
  }

  static int hashOf(long key) {
    return (int) (key >>> (32 - MOST_SHARD_BITS));
  }

  static int bucketOf(int hash, int buckets) {
    return (int) ((Integer.toUnsignedLong(hash) * buckets) >>> 32);
  }

  /** The two bits that a hash sets in its bucket's filter. */
  static long filterBits(int hash) {
    int mixed = (hash & 0xffff) * 0x9e3779b1;
    return 1L << (((mixed >>> 16) * FILTER_BITS) >>> 16)
        | 1L << (((mixed & 0xffff) * FILTER_BITS) >>> 16);
  }

  /** The word of a key's bucket. */
  long bucket(long key) {
    Shard shard = shardOf(key);
    return shard.words().get(1 + bucketOf(hashOf(key), shard.buckets()));
  }

  static boolean mayHold(long bucket, long key) {
    return (filterBits(hashOf(key)) & ~bucket) == 0;
  }

  static int firstEntry(long bucket) {
    return (int) (bucket >>> FILTER_BITS);
  }

  /** The index after the last entry of a key's bucket. */
  int endEntry(long key) {
    Shard shard = shardOf(key);
    long next = shard.words().get(2 + bucketOf(hashOf(key), shard.buckets()));
    return Math.min(firstEntry(next), shard.capacity());
  }

  /** An entry of a key's shard, in the low bits. */
  long entry(long key, int index) {
    Shard shard = shardOf(key);
    int bit = Math.min(index, shard.capacity()) * ENTRY_BITS;
    int word = shard.buckets() + 2 + (bit >>> 6);
    return Kmers.join(shard.words().get(word), shard.words().get(word + 1), bit);
  }

  boolean isEmpty() {
    return Arrays.stream(shards)
        .allMatch(shard -> firstEntry(shard.words().get(1 + shard.buckets())) == 0);
  }

  static boolean mayBelongTo(long entry, long key) {
    return (byte) entry == (byte) hashOf(key);
  }

  static long positionOf(long entry) {
    return entry >>> 8 & 0xffffffffL;
  }

  @Override
  public long footprint() {
    long words = 0;
    for (Shard shard : shards) {
      words += shard.words().limit();
    }
    return 8 * words;
  }
}

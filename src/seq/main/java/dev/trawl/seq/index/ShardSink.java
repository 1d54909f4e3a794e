package dev.trawl.seq.index;

/** Receives the shards of a {@link PositionTable}, from several threads and roughly in order. */
interface ShardSink {
  /** Takes a copy of the words, and returns how many bytes of memory that keeps in use. */
  long add(int shard, long[] words, int length);

  /** Says that some shard will never come. */
  default void abandon(Throwable cause) {}
}

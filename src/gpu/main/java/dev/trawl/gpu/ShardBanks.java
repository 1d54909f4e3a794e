package dev.trawl.gpu;

import dev.trawl.spi.KmerTables;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The shards of a K-mer index, laid end to end in four buffers. OpenCL may limit a buffer to a
 * quarter of the device's memory, so that is as many as could be filled.
 *
 * @param directory for each shard, those of the repeats last: its bank, its first word there, its
 *     buckets and its capacity
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ShardBanks(List<HostArray> banks, int[] directory) {
  private static final int BANKS = 4;
  private static final int FIELDS = 4;

  /** The last bank takes all that the others have no room for, and so may be too large. */
  static ShardBanks of(KmerTables index, long largestBytes) {
    List<KmerTables.Shard> shards =
        Stream.concat(Stream.of(index.positionShards()), Stream.of(index.repeatShards())).toList();
    // The kernel counts a bank's words in 32 bits.
    long room = Math.min(largestBytes / Long.BYTES, Integer.MAX_VALUE);
    List<HostArray> banks = new ArrayList<>();
    List<LongBuffer> filling = new ArrayList<>();
    int[] directory = new int[FIELDS * shards.size()];
    long words = 0;
    int at = 0;
    for (KmerTables.Shard shard : shards) {
      if (words + shard.words().limit() > room && banks.size() < BANKS - 1) {
        banks.add(HostArray.joining(List.copyOf(filling)));
        filling.clear();
        words = 0;
      }
      directory[at++] = banks.size();
      directory[at++] = (int) words;
      directory[at++] = shard.buckets();
      directory[at++] = shard.capacity();
      filling.add(shard.words());
      words += shard.words().limit();
    }
    banks.add(HostArray.joining(filling));
    while (banks.size() < BANKS) {
      banks.add(HostArray.joining(List.of()));
    }
    return new ShardBanks(banks, directory);
  }
}

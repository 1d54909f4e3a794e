// Counts the K-mers of a text that an index has. KmerCountTables defines the result, and the
// classes of dev.trawl.seq.index describe the tables.

// The low bits of a gram's hash are replaced by its place in the tile.
#define GRAM_PLACE 0xfffU
#define CROWDED_POSITION 1

// How many entries a run may read before the text is given back to the CPU. A key has at most 128.
#define RUN_STEPS 2048

// The shards lie in up to four buffers, since a driver may limit one to a quarter of the memory.
// For each, `shards` has its buffer, its first word there, its buckets and its capacity.
typedef struct {
  u32 k;
  u32 both_strands;
  GLOBAL const u32 *shards;
  GLOBAL const u64 *bank0;
  GLOBAL const u64 *bank1;
  GLOBAL const u64 *bank2;
  GLOBAL const u64 *bank3;
  GLOBAL const u64 *reference;
  u32 reference_bases;
  GLOBAL const u64 *stretches;
  GLOBAL const u32 *first_of_block;
  u32 block_shift;
} KmerIndex;

// The K-mers [first, end) of the text, which share the key of `key_length` bases at `position`.
typedef struct {
  u32 position;
  u32 key_length;
  u32 first;
  u32 end;
} Run;

// The entries [first, end) that may belong to a key, and the byte that those of the key have.
typedef struct {
  GLOBAL const u64 *entries;
  u32 first;
  u32 end;
  u32 tag;
} Bucket;

HELPER u32 gram_rank(GLOBAL const u64 *words, u32 position, u32 gram) {
  u32 bases = (u32)bases_at(words, position);
  u32 forward = bases & (u32)first_bits(2 * gram);
  u32 reverse = other_strand_of_half(bases) >> (32 - 2 * gram);
  return (least(forward, reverse) ^ 0x6d2b79f5U) * 0x9e3779b1U & ~GRAM_PLACE;
}

HELPER u64 mix_bases(u64 bases) { return mix_hash((bases + 1) * GRAM_MULTIPLIER); }

// A hash of 1 to 64 bases that is the same for their other strand.
HELPER u64 canonical_key(GLOBAL const u64 *words, u32 position, u32 length) {
  u64 first = bases_at(words, position);
  if (length <= 32) {
    u64 forward = first & first_bits(2 * length);
    u64 reverse = other_strand(first) >> (64 - 2 * length);
    // Stored indexes take the lesser in signed order.
    u64 sign = (u64)1 << 63;
    return mix_bases((forward ^ sign) < (reverse ^ sign) ? forward : reverse);
  }
  u64 last = bases_at(words, position + length - 32);
  return mix_bases(mix_bases(first) + last) +
         mix_bases(mix_bases(other_strand(last)) + other_strand(first));
}

// It is empty for most keys that the table lacks, after one load from the table.
HELPER Bucket find_bucket(KmerIndex index, u32 first_shard, u32 shard_count, u64 key) {
  u32 at = 4 * (first_shard + ((u32)(key >> 54) & (shard_count - 1)));
  u32 bank = index.shards[at];
  GLOBAL const u64 *words =
      bank < 2 ? (bank == 0 ? index.bank0 : index.bank1) : (bank == 2 ? index.bank2 : index.bank3);
  words += index.shards[at + 1];
  u32 buckets = index.shards[at + 2];
  u32 hash = (u32)(key >> 22);
  u32 slot = 1 + (u32)((u64)hash * buckets >> 32);
  u64 word = words[slot];
  u32 mixed = (hash & 0xffff) * 0x9e3779b1U;
  Bucket bucket = {words + buckets + 2, (u32)(word >> 40), 0, hash & 0xff};
  if ((word >> ((mixed >> 16) * 40 >> 16) & word >> ((mixed & 0xffff) * 40 >> 16) & 1) != 0) {
    bucket.end = least((u32)(words[slot + 1] >> 40), index.shards[at + 3]);
  }
  return bucket;
}

// The start above the end of the stretch that holds a position of the reference.
HELPER u64 stretch_at(KmerIndex index, u32 position) {
  u32 block = position >> index.block_shift;
  u32 low = index.first_of_block[block];
  for (u32 high = index.first_of_block[block + 1]; low < high;) {
    u32 middle = (low + high) / 2;
    if ((u32)index.stretches[middle] <= position) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return index.stretches[low];
}

// The XOR of 32 bases of the text and of one strand of the reference, from `offset` after the key.
// A negative offset wraps around.
HELPER u64 compare_strand(KmerIndex index, Bases text, Run run, u32 position, u32 offset,
                          bool reversed) {
  u64 word = bases_at(index.reference,
                      reversed ? position + run.key_length - 32 - offset : position + offset);
  return bases_at(text.words, run.position + offset) ^ (reversed ? other_strand(word) : word);
}

// A bit for each K-mer of the run that is in the reference, with its key at this position.
HELPER u64 matching_kmers(KmerIndex index, Bases text, Run run, u32 position, bool reversed) {
  u32 right = lowest_bit(compare_strand(index, text, run, position, 0, reversed)) / 2;
  if (right == 32)
    right += lowest_bit(compare_strand(index, text, run, position, 32, reversed)) / 2;
  if (right < run.key_length) return 0;
  u32 left = LEADING_ZEROS(compare_strand(index, text, run, position, -32U, reversed)) / 2;
  if (left + right < index.k) return 0;
  u64 stretch = stretch_at(index, position);
  u32 before = position - (u32)(stretch >> 32);
  u32 after = (u32)stretch - position - run.key_length;
  left = least(left, reversed ? after : before);
  right = least(right, run.key_length + (reversed ? before : after));
  u32 first = greatest(run.first, run.position - left);
  u32 end = least(run.end, run.position + right - index.k + 1);
  return first < end ? first_bits(end - first) << (first - run.first) : 0;
}

// A bit for each K-mer of the run that the bucket's entries lead to. Sets `crowded` if the key has
// too many positions to be listed.
HELPER u64 search_bucket(KmerIndex index, Bases text, Run run, Bucket bucket, bool *crowded,
                         u32 *steps) {
  u64 found = 0;
  u64 all = first_bits(run.end - run.first);
  for (u32 i = bucket.first; i < bucket.end && found != all && ++*steps <= RUN_STEPS; i++) {
    u64 entry = bits_from(bucket.entries + 40 * i / 64, 40 * i);
    u32 position = (u32)(entry >> 8);
    if ((entry & 0xff) != bucket.tag) continue;
    if (position == CROWDED_POSITION) *crowded = true;
    // A stored table may hold any position.
    if (position - BASE_MARGIN >= index.reference_bases) continue;
    for (u32 reversed = 0; reversed <= index.both_strands; reversed++) {
      found |= matching_kmers(index, text, run, position, reversed);
    }
  }
  return found;
}

// Adds the run's K-mers that the index has to the count of the break that follows them. Returns
// false if that takes too many steps.
HELPER bool count_run(KmerIndex index, u32 minimizer_shards, u32 repeat_shards, Bases text, Run run,
                      GLOBAL u32 *counts) {
  u64 key = canonical_key(text.words, run.position, run.key_length);
  Bucket bucket = find_bucket(index, 0, minimizer_shards, key);
  if (bucket.first >= bucket.end) return true;

  // Every K-mer of a run holds the minimizer, so only those between its two breaks are whole.
  u32 next = break_from(text, run.position);
  if (next == text.break_count) return true;
  run.first = greatest(run.first, break_end(text, next - 1));
  run.end = least(run.end, break_start(text, next) - index.k + 1);
  if (run.first >= run.end) return true;

  bool crowded = false;
  u32 steps = 0;
  u64 found = search_bucket(index, text, run, bucket, &crowded, &steps);
  for (u32 kmer = run.first; crowded && kmer < run.end; kmer++) {
    if ((found >> (kmer - run.first) & 1) != 0) continue;
    Run alone = {kmer, index.k, kmer, kmer + 1};
    key = canonical_key(text.words, kmer, index.k);
    bucket = find_bucket(index, minimizer_shards, repeat_shards, key);
    found |= search_bucket(index, text, alone, bucket, &crowded, &steps) << (kmer - run.first);
  }
  if (found != 0) ATOMIC_ADD(counts + next, BIT_COUNT((u32)found) + BIT_COUNT((u32)(found >> 32)));
  return steps <= RUN_STEPS;
}

// A group takes the K-mers that start in one tile. It ranks their grams, finds each one's
// minimizer and lists the runs, all in its scratch, so that every thread then has a run to look up.
//
// `counts` has a zeroed word for each break, and one more that is set if any count may be too low.
KERNEL count_kmers(GLOBAL const u64 *words, u32 letters, u32 break_count, u32 tile_letters, u32 k,
                   u32 minimizer_length, u32 both_strands, GLOBAL const u32 *shards,
                   u32 minimizer_shards, u32 repeat_shards, GLOBAL const u64 *bank0,
                   GLOBAL const u64 *bank1, GLOBAL const u64 *bank2, GLOBAL const u64 *bank3,
                   GLOBAL const u64 *reference, u32 reference_bases, GLOBAL const u64 *stretches,
                   GLOBAL const u32 *first_of_block, u32 block_shift,
                   GLOBAL u32 *counts SCRATCH_PARAMETER) {
  // The ranks, and in their place later the first K-mer of each run.
  LOCAL u32 *list = (LOCAL u32 *)scratch;
  LOCAL u32 *run_count = list + tile_letters + 32;
  // For each K-mer, the low byte of its minimizer's place in the tile.
  LOCAL u8 *places = (LOCAL u8 *)(run_count + 1);
  u32 tile = BASE_MARGIN + GROUP * tile_letters;
  u32 size = least(tile_letters, letters - tile);
  u32 width = k - minimizer_length + 1;
  u32 flank = minimizer_length < 17 ? 0 : (minimizer_length - 15) / 2;

  for (u32 i = MEMBER; i < size + width - 1; i += MEMBERS) {
    list[i] = gram_rank(words, tile + i + flank, minimizer_length - 2 * flank) | i;
  }
  if (MEMBER == 0) *run_count = 0;
  BARRIER();
  for (u32 i = MEMBER; i < size; i += MEMBERS) {
    u32 lowest = list[i];
    for (u32 other = 1; other < width; other++) lowest = least(lowest, list[i + other]);
    places[i] = (u8)lowest;
  }
  BARRIER();
  for (u32 i = MEMBER; i < size; i += MEMBERS) {
    if (i == 0 || places[i] != places[i - 1]) list[ATOMIC_INCREMENT(run_count)] = i;
  }
  BARRIER();

  Bases text = packed_text(words, letters, break_count);
  KmerIndex index = {k,     both_strands, shards,          bank0,     bank1,          bank2,
                     bank3, reference,    reference_bases, stretches, first_of_block, block_shift};
  bool finished = true;
  for (u32 i = MEMBER, runs = *run_count; i < runs && finished; i += MEMBERS) {
    u32 first = list[i];
    u32 end = first + 1;
    while (end < size && places[end] == places[first]) end++;
    u32 position = first + ((places[first] - first) & 0xff);
    Run run = {tile + position, minimizer_length, tile + first, tile + end};
    finished = count_run(index, minimizer_shards, repeat_shards, text, run, counts);
  }
  if (!finished || LOOPS_WERE_CUT()) ATOMIC_OR(counts + break_count, 1);
}

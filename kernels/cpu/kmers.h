// Looks up the runs of reads in an index of K-mers. The classes of dev.trawl.seq.index describe the
// tables, and Lookups there is the Java form of this file.

#define RUN_GROUP 256
#define PAGE_SHIFT 17
#define CROWDED_POSITION 1
#define FIRST_POSITION 64
// A bucket with more entries than this has the copies of a repeat.
#define FEW_ENTRIES 12
// Twelve entries lie in 64 bytes, and these are the bits of their first bytes.
#define ENTRY_WINDOW 60
#define ENTRY_TAGS 0x0084210842108421

// The K-mers [first, end) of a read, which share the key of the bases at `position`.
typedef struct {
  u64 key;
  const Shard *shard;
  const u64 *bucket;
  // A bit for each of the K-mers that has been counted.
  u64 found;
  u32 read;
  u32 position;
  u32 first;
  u32 end;
} Run;

// Runs that wait to be looked up in one table. Their cache misses overlap.
typedef struct RunGroup {
  const KmerIndex *index;
  const ReadSlice *slice;
  PositionTable table;
  u32 key_length;
  // Takes the K-mers of the runs with a crowded minimizer, or is NULL if this is that group.
  struct RunGroup *repeats;
  // Takes the runs that are costly to count, since the read's other runs may settle it. It is NULL
  // if this is that group or that of the repeats.
  struct RunGroup *postponed;
  // Null while K-mers are counted.
  struct Listing *listing;
  u32 size;
  Run runs[RUN_GROUP];
} RunGroup;

HELPER u64 join_words(u64 low, u64 high, u32 shift) {
  return low >> (shift & 63) | high << 1 << (~shift & 63);
}

HELPER u64 bits_at(const u64 *words, u32 bit) {
  return join_words(words[bit >> 6], words[(bit >> 6) + 1], bit);
}

HELPER u64 mix_bases(u64 value) {
  u64 product = (value + 1) * 0x9e3779b97f4a7c15;
  return (product ^ product >> 32) * 0xd6e8feb86659fd93;
}

HELPER u64 canonical_key(const u64 *bases, u32 position, u32 length) {
  // One unaligned load holds at least 29 bases.
  u64 first = length <= 29 ? load_word((const u8 *)bases + position / 4) >> position % 4 * 2
                           : bits_at(bases, 2 * position);
  if (length <= 32) {
    u64 forward = first & low_bits(2 * length);
    u64 reverse = reverse_complement(first) >> (64 - 2 * length);
    return mix_bases((int64_t)forward < (int64_t)reverse ? forward : reverse);
  }
  u64 last = bits_at(bases, 2 * (position + length - 32));
  return mix_bases(mix_bases(first) + last) +
         mix_bases(mix_bases(reverse_complement(last)) + reverse_complement(first));
}

HELPER u32 hash_in_shard(u64 key) { return (u32)(key >> 22); }

HELPER bool bucket_may_hold(u64 bucket, u64 key) {
  u32 mixed = (hash_in_shard(key) & 0xffff) * 0x9e3779b1;
  return bucket >> ((mixed >> 16) * 40 >> 16) & bucket >> ((mixed & 0xffff) * 40 >> 16) & 1;
}

// Entries have five bytes, and follow the count of the buckets and their words.
HELPER const u8 *entry_address(const Shard *shard, u64 bucket) {
  return (const u8 *)(shard->words + shard->buckets + 2) +
         5 * (u64)least((u32)(bucket >> 40), shard->capacity);
}

// A stored table may hold any position.
HELPER bool is_in_reference(const KmerIndex *index, u32 position) {
  return position - FIRST_POSITION < index->bases;
}

HELPER const u64 *reference_address(const KmerIndex *index, u64 position) {
  return index->pages[position >> (5 + PAGE_SHIFT)] + (position >> 5 & low_bits(PAGE_SHIFT));
}

HELPER u64 reference_word(const KmerIndex *index, u64 at, bool reversed) {
  u64 word =
      join_words(*reference_address(index, at), *reference_address(index, at + 32), 2 * (u32)at);
  return reversed ? reverse_complement(word) : word;
}

// 32 bases of one strand, from `offset` after the start of the key on that strand.
HELPER u64 strand_word(const RunGroup *group, u64 position, int offset, bool reversed) {
  u64 at = reversed ? position + group->key_length - 32 - offset : position + offset;
  return reference_word(group->index, at, reversed);
}

HELPER u32 trailing_zeros(u64 bits) { return bits == 0 ? 64 : lowest_bit(bits); }

HELPER u32 leading_zeros(u64 bits) { return bits == 0 ? 64 : (u32)__builtin_clzll(bits); }

HELPER u32 greatest(u32 a, u32 b) { return a > b ? a : b; }

// The range that holds a position, or else the next. It has its start above its end.
HELPER const u64 *range_at(const Ranges *ranges, u64 position) {
  const u32 *block = ranges->first_of_block + (position >> ranges->block_shift);
  u32 low = block[0];
  for (u32 high = block[1]; low < high;) {
    u32 middle = (low + high) / 2;
    if ((u32)ranges->bounds[middle] <= position) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return ranges->bounds + low;
}

// Where the K-mer `kmer` of the read starts in the reference, if the run's key is at `position`.
HELPER u32 kmer_position(const RunGroup *group, const Run *run, u32 kmer, u32 position,
                         bool reversed) {
  u32 before_key = run->position - kmer;
  return position - (reversed ? group->index->k - group->key_length - before_key : before_key);
}

// A bit for each of `count` K-mers that is left out, from the reference's offset `lowest` on. The
// bits run the other way if `reversed`.
HELPER u64 left_out_kmers(const Ranges *left_out, u32 lowest, u32 count, bool reversed) {
  u64 bits = 0;
  for (const u64 *range = range_at(left_out, lowest); *range >> 32 < lowest + count; range++) {
    u32 first = greatest((u32)(*range >> 32), lowest) - lowest;
    u32 end = least((u32)*range - lowest, count);
    bits |= low_bits(end - first) << (reversed ? count - end : first);
  }
  return bits;
}

// A bit for each K-mer of the run that is in the reference, with its key at this position.
HELPER u64 matching_kmers(const RunGroup *group, const Run *run, u32 position, bool reversed) {
  const u64 *bases = group->slice->bases;
  u32 k = group->index->k;
  u32 at = run->position;
  u32 right =
      trailing_zeros(bits_at(bases, 2 * at) ^ strand_word(group, position, 0, reversed)) / 2;
  if (right == 32) {
    right +=
        trailing_zeros(bits_at(bases, 2 * at + 64) ^ strand_word(group, position, 32, reversed)) /
        2;
  }
  if (right < group->key_length) return 0;
  u32 left =
      leading_zeros(bits_at(bases, 2 * at - 64) ^ strand_word(group, position, -32, reversed)) / 2;
  if (left + right < k) return 0;
  u64 stretch = *range_at(&group->index->stretches, position);
  // A stored table may hold a position that is in no stretch.
  if (position < stretch >> 32 || position + group->key_length > (u32)stretch) return 0;
  u32 before = position - (u32)(stretch >> 32);
  u32 after = (u32)stretch - position - group->key_length;
  u32 first = greatest(run->first, at - least(left, reversed ? after : before));
  u32 end =
      least(run->end, at + least(right, group->key_length + (reversed ? before : after)) - k + 1);
  if (first >= end) return 0;
  u64 bits = low_bits(end - first);
  const Ranges *left_out = &group->index->left_out;
  if (left_out->bounds[0] != ~(u64)0) {
    u32 lowest = kmer_position(group, run, reversed ? end - 1 : first, position, reversed);
    bits &= ~left_out_kmers(left_out, lowest - FIRST_POSITION, end - first, reversed);
  }
  return bits << (first - run->first);
}

HELPER bool is_settled(const ReadSlice *slice, u32 read) {
  return slice->counts[read] >= slice->enough;
}

// For those of the next twelve entries before `end` that have the run's tag, a bit at their start.
HELPER u64 entries_with_tag(const Run *run, const u8 *entry, const u8 *end) {
  u8 tag = (u8)hash_in_shard(run->key);
  u32 bytes = least((u32)(end - entry), ENTRY_WINDOW);
  u64 bits = 0;
  if (entry_address(run->shard, ~(u64)0) - entry < 64) {
    for (u32 at = 0; at < bytes; at += 5) bits |= (u64)(entry[at] == tag) << at;
    return bits;
  }
  for (u32 part = 0; part < 64; part += VECTOR_BYTES) {
    bits |= high_bits((Bytes)(load_bytes(entry + part) == tag)) << part;
  }
  return bits & ENTRY_TAGS & low_bits(bytes);
}

// Runs `body` with each of the run's candidates as `position`.
// NOLINTBEGIN(bugprone-macro-parentheses): the body is a statement.
#define FOR_EACH_CANDIDATE(run, body)                                                 \
  for (const u8 *entry = entry_address((run)->shard, (run)->bucket[0]),               \
                *end = entry_address((run)->shard, (run)->bucket[1]);                 \
       entry < end; entry += ENTRY_WINDOW) {                                          \
    for (u64 tags = entries_with_tag(run, entry, end); tags != 0; tags &= tags - 1) { \
      u32 position = load_int(entry + lowest_bit(tags) + 1);                          \
      body                                                                            \
    }                                                                                 \
  }
// NOLINTEND(bugprone-macro-parentheses)

// Returns whether the run is crowded.
HELPER bool verify_run(const RunGroup *group, Run *run) {
  const ReadSlice *slice = group->slice;
  bool crowded = false;
  FOR_EACH_CANDIDATE(run, {
    if (is_settled(slice, run->read)) return false;
    if (!is_in_reference(group->index, position)) {
      crowded |= position == CROWDED_POSITION;
      continue;
    }
    u64 matched = matching_kmers(group, run, position, false);
    if (!slice->forward_only[run->read]) matched |= matching_kmers(group, run, position, true);
    slice->counts[run->read] += (u32)__builtin_popcountll(matched & ~run->found);
    run->found |= matched;
    if (run->found == low_bits(run->end - run->first)) return false;
  })
  return crowded;
}

// Empties the group into `passed`, without the runs that their buckets cannot hold, and prefetches
// the candidates. Returns how many runs have passed.
static u32 take_likely(RunGroup *group, Run **passed) {
  u32 count = 0;
  for (Run *run = group->runs; run < group->runs + group->size; run++) {
    passed[count] = run;
    count += bucket_may_hold(*run->bucket, run->key);
  }
  for (u32 i = 0; i < count; i++) {
    const u8 *entry = entry_address(passed[i]->shard, passed[i]->bucket[0]);
    __builtin_prefetch(entry);
    __builtin_prefetch(entry + 63);
  }
  for (u32 i = 0; i < count; i++) {
    FOR_EACH_CANDIDATE(passed[i], {
      if (!is_in_reference(group->index, position)) continue;
      __builtin_prefetch(reference_address(group->index, position - 32));
      __builtin_prefetch(reference_address(group->index, (u64)position + 64));
    })
  }
  group->size = 0;
  return count;
}

// Counts the runs' K-mers, and empties the group. Returns the number of crowded runs, which are
// left at its front.
static u32 look_up_group(RunGroup *group) {
  Run *passed[RUN_GROUP + 1];
  u32 crowded = 0;
  for (u32 i = 0, count = take_likely(group, passed); i < count; i++) {
    if (verify_run(group, passed[i])) group->runs[crowded++] = *passed[i];
  }
  return crowded;
}

HELPER Run start_run(PositionTable table, u64 key, u32 read, u32 position, u32 first, u32 end) {
  const Shard *shard = table.shards + (key >> 54 & (table.count - 1));
  const u64 *bucket = shard->words + 1 + ((u64)hash_in_shard(key) * shard->buckets >> 32);
  __builtin_prefetch(bucket);
  return (Run){key, shard, bucket, 0, read, position, first, end};
}

HELPER void add_repeat(RunGroup *repeats, u32 read, u32 kmer) {
  u64 key = canonical_key(repeats->slice->bases, kmer, repeats->key_length);
  repeats->runs[repeats->size++] = start_run(repeats->table, key, read, kmer, kmer, kmer + 1);
}

// Counts the K-mers of the first `crowded` runs, each by itself.
static void count_crowded(RunGroup *group, u32 crowded) {
  RunGroup *repeats = group->repeats;
  for (const Run *run = group->runs; run < group->runs + crowded; run++) {
    for (u32 kmer = run->first; kmer < run->end && !is_settled(group->slice, run->read); kmer++) {
      if (run->found >> (kmer - run->first) & 1) continue;
      add_repeat(repeats, run->read, kmer);
      if (repeats->size == RUN_GROUP) look_up_group(repeats);
    }
  }
  look_up_group(repeats);
}

static void drop_settled(RunGroup *group) {
  u32 kept = 0;
  for (const Run *run = group->runs; run < group->runs + group->size; run++) {
    if (!is_settled(group->slice, run->read)) group->runs[kept++] = *run;
  }
  group->size = kept;
}

static void count_postponed(RunGroup *postponed) {
  drop_settled(postponed);
  count_crowded(postponed, look_up_group(postponed));
}

// Of the first `count` runs, postpones those that are costly and cannot settle their read alone.
// Returns how many are left.
HELPER u32 postpone(RunGroup *group, u32 count, bool are_crowded) {
  const ReadSlice *slice = group->slice;
  RunGroup *postponed = group->postponed;
  u32 kept = 0;
  for (const Run *run = group->runs; run < group->runs + count; run++) {
    bool costly = are_crowded || (run->bucket[1] >> 40) - (run->bucket[0] >> 40) > FEW_ENTRIES;
    if (!costly || slice->counts[run->read] + (run->end - run->first) >= slice->enough) {
      group->runs[kept++] = *run;
      continue;
    }
    postponed->runs[postponed->size++] = *run;
    if (postponed->size == RUN_GROUP) drop_settled(postponed);
    if (postponed->size == RUN_GROUP) count_postponed(postponed);
  }
  return kept;
}

static void count_group(RunGroup *group) {
  if (group->slice->enough > 1) group->size = postpone(group, group->size, false);
  count_crowded(group, postpone(group, look_up_group(group), true));
}

// Chooses the runs of reads that kmers.h looks up. Their keys are computed, and tested against
// their buckets' filters, in vectors, so that a run that is not in the index costs little.

#define CHOSEN_RUNS 384
#define CHOSEN_ROOM (CHOSEN_RUNS + 2 * INT_LANES)

typedef int64_t SignedLongs __attribute__((vector_size(VECTOR_BYTES)));

// Runs of a slice, by their index, each with its read.
typedef struct {
  u32 runs[CHOSEN_ROOM];
  u32 reads[CHOSEN_ROOM];
  u32 count;
} ChosenRuns;

// A read that may still lack enough hits, and its runs.
typedef struct {
  u32 read;
  u32 first_run;
  u32 end_run;
} WaitingRead;

// As canonical_key for up to 32 bases. `bytes` has each position divided by four.
HELPER Longs canonical_keys(const u8 *bases, Longs positions, Indexes bytes, u32 length) {
  static const u8 BACKWARD[16] = {7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8};
  Longs shifts = positions % 4 * 2;
  Longs first = fetch_text(bases, bytes) >> shifts;
  // One unaligned load holds at least 29 bases.
  if (length > 29) first |= fetch_text(bases + 8, bytes) << 1 << (63 - shifts);
  Longs forward = first & low_bits(2 * length);
  Longs reverse =
      (Longs)reverse_each_byte(shuffle((Bytes)first, repeat16(BACKWARD))) >> (64 - 2 * length);
  Longs is_forward = (Longs)((SignedLongs)forward < (SignedLongs)reverse);
  Longs product = (((forward & is_forward) | (reverse & ~is_forward)) + 1) * GRAM_MULTIPLIER;
  return mix_hashes(product);
}

// The addresses of the keys' buckets, as start_run finds them.
HELPER Longs bucket_addresses(PositionTable table, Longs keys, Indexes shard_words) {
  const u64 *shards = (const void *)table.shards;
  Longs buckets = fetch_longs(shards + 1, shard_words) & 0xffffffff;
  return fetch_longs(shards, shard_words) + 8 + 8 * ((keys >> 22 & 0xffffffff) * buckets >> 32);
}

HELPER const u64 *address_at(const volatile u64 *addresses, size_t i) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): addresses are computed in vectors.
  return (const u64 *)(uintptr_t)addresses[i];
}

// As bucket_may_hold, with a bit for each lane.
HELPER u32 buckets_may_hold(const u64 *addresses, Longs keys) {
#define FETCH(i) *address_at(addresses, i)
  Longs buckets = {EACH_LONG(FETCH)};
#undef FETCH
  // The high half of each lane stays 0, so the cheaper multiplication of halves will do.
  Ints mixed = (Ints)(keys >> 22 & 0xffff) * 0x9e3779b1;
  Longs first = (Longs)((mixed >> 16) * 40 >> 16);
  Longs second = (Longs)((mixed & 0xffff) * 40 >> 16);
  return nonzero_longs(buckets >> first & buckets >> second & 1);
}

// Writes the key of each chosen run, and lists those that their bucket may hold. Returns how many.
HELPER u32 list_likely_runs(const RunGroup *group, const ChosenRuns *chosen, u64 *keys,
                            u32 *likely) {
  const u64 *runs = group->slice->runs;
  const u8 *bases = (const u8 *)group->slice->bases;
  PositionTable table = group->table;
  u32 key_length = group->key_length;
  u32 count = chosen->count;
  // Each loop leaves indexes for the next, so that none waits for a long chain of results.
  u64 indexes[CHOSEN_ROOM];
  for (u32 i = 0; i < count; i += LONG_LANES) {
    Longs positions = fetch_longs(runs, load_indexes(chosen->runs + i, 1)) >> 32;
    store_longs(indexes + i, positions << 32 | positions / 4);
  }
  for (u32 i = 0; i < count; i += LONG_LANES) {
    Longs hashed =
        canonical_keys(bases, load_longs(indexes + i) >> 32, low_halves(indexes + i), key_length);
    store_longs(keys + i, hashed);
    store_longs(indexes + i, 2 * (hashed >> 54 & (table.count - 1)));
  }
  for (u32 i = 0; i < count; i += LONG_LANES) {
    store_longs(indexes + i,
                bucket_addresses(table, load_longs(keys + i), low_halves(indexes + i)));
#pragma GCC unroll 8
    for (u32 lane = 0; lane < LONG_LANES; lane++) __builtin_prefetch(address_at(indexes + i, lane));
  }
  u32 listed = 0;
  for (u32 first = 0; first < count; first += 64) {
    u64 bits = 0;
    for (u32 i = first; i < least(count, first + 64); i += LONG_LANES) {
      bits |= (u64)buckets_may_hold(indexes + i, load_longs(keys + i)) << i % 64;
    }
    listed += list_bits(bits & low_bits(count - first), first, 1, likely + listed);
  }
  return listed;
}

// Adds the K-mers of a run that have no ambiguous letter to the group, if there are any.
HELPER void add_run(RunGroup *group, u32 read, u32 run, u64 key) {
  const ReadSlice *slice = group->slice;
  u32 position = (u32)(slice->runs[run] >> 32);
  u32 before = leading_zeros(bits_at(slice->ambiguous, position - 64));
  u32 after = trailing_zeros(bits_at(slice->ambiguous, position));
  u32 first = greatest((u32)slice->runs[run], position - before);
  u32 end = least((u32)slice->runs[run + 1], position + after - group->index->k + 1);
  if (first >= end) return;
  group->runs[group->size++] = start_run(group->table, key, read, position, first, end);
  if (group->size == RUN_GROUP) flush_runs(group);
}

// Moves the chosen runs that may be in the index to the group.
static void add_chosen(RunGroup *group, ChosenRuns *chosen) {
  if (chosen->count == 0) return;
  store_bytes(chosen->runs + chosen->count, (Bytes){0});
  u64 keys[CHOSEN_ROOM];
  u32 likely[CHOSEN_ROOM + 16];
  for (u32 i = 0, count = list_likely_runs(group, chosen, keys, likely); i < count; i++) {
    add_run(group, chosen->reads[likely[i]], chosen->runs[likely[i]], keys[likely[i]]);
  }
  chosen->count = 0;
}

HELPER void choose_runs(RunGroup *group, ChosenRuns *chosen, u32 read, u32 first, u32 end) {
  for (u32 run = first; run < end; run += INT_LANES) {
    store_bytes(chosen->runs + chosen->count, (Bytes)(lane_numbers() + run));
    store_bytes(chosen->reads + chosen->count, (Bytes)((Ints){0} + read));
    chosen->count += least(end - run, INT_LANES);
    if (chosen->count >= CHOSEN_RUNS) add_chosen(group, chosen);
  }
}

// Looks up the middle run of each read, which is the likeliest to have whole K-mers. The reads that
// this does not settle have the runs before it looked up, and then those after it.
static void count_waiting(RunGroup *group, const WaitingRead *reads, u32 count) {
  ChosenRuns chosen;
  chosen.count = 0;
  for (u32 round = 0; round < 3; round++) {
    for (const WaitingRead *each = reads; each < reads + count; each++) {
      if (is_settled(group->slice, each->read)) continue;
      u32 middle = (each->first_run + each->end_run) / 2;
      u32 first = round == 0 ? middle : round == 1 ? each->first_run : middle + 1;
      u32 end = round == 0 ? middle + 1 : round == 1 ? middle : each->end_run;
      choose_runs(group, &chosen, each->read, first, end);
    }
    add_chosen(group, &chosen);
    flush_runs(group);
  }
}

// The first run from `run` on whose minimizer is not before `position`.
HELPER u32 first_run_from(const ReadSlice *slice, u32 run, u32 position) {
  u64 bound = (u64)position << 32;
  while (run + 32 <= slice->run_count && slice->runs[run + 31] < bound) run += 32;
  for (u32 step = 16; step > 0; step /= 2) {
    u32 next = least(run + step, slice->run_count);
    run += (next - run) & -(u32)(slice->runs[next - 1] < bound);
  }
  return run;
}

static void count_kmers(const KmerIndex *index, const ReadSlice *slice) {
  RunGroup repeats = {index, slice, index->repeats, index->k, NULL, 0, {{0}}};
  RunGroup group = {index, slice, index->positions, index->minimizer_length, &repeats, 0, {{0}}};
  WaitingRead waiting[RUN_GROUP];
  u32 count = 0;
  for (u32 read = slice->first_read, run = 0; run < slice->run_count; read++) {
    u32 first = run;
    run = first_run_from(slice, run, slice->limits[read] - slice->offset);
    waiting[count] = (WaitingRead){read, first, run};
    count += run > first;
    if (count == RUN_GROUP || run == slice->run_count) {
      count_waiting(&group, waiting, count);
      count = 0;
    }
  }
}

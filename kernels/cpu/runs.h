// Chooses the runs of reads that kmers.h looks up. Their keys are computed, and tested against
// their buckets' filters, in vectors, so that a run that is not in the index costs little.

#define FEWEST_IN_ROUND 64
// A read that lacks fewer hits than this is not followed.
#define FEWEST_FOLLOWED 32
#define SAMPLED_RUNS 24
#define MORE_SAMPLES 3
// An insertion or a deletion moves a read to another diagonal, so a long one is placed in parts.
#define RUNS_ON_DIAGONAL 32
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
  u32 next_run;
  u32 middle_run;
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

HELPER void flush_runs(RunGroup *group) {
  if (group->listing == NULL) {
    count_group(group);
  } else {
    list_group(group);
  }
}

typedef struct {
  u32 first;
  u32 end;
} KmerRange;

// The K-mers of a run that have no ambiguous letter. If there are none, `end` is not after `first`.
HELPER KmerRange plain_kmers(const RunGroup *group, u32 run) {
  const ReadSlice *slice = group->slice;
  u32 position = (u32)(slice->runs[run] >> 32);
  u32 before = leading_zeros(bits_at(slice->ambiguous, position - 64));
  u32 after = trailing_zeros(bits_at(slice->ambiguous, position));
  return (KmerRange){greatest((u32)slice->runs[run], position - before),
                     least((u32)slice->runs[run + 1], position + after - group->index->k + 1)};
}

// Adds those K-mers to the group, if there are any.
HELPER void add_run(RunGroup *group, u32 read, u32 run, u64 key) {
  KmerRange kmers = plain_kmers(group, run);
  if (kmers.first >= kmers.end) return;
  u32 position = (u32)(group->slice->runs[run] >> 32);
  group->runs[group->size++] = start_run(group->table, key, read, position, kmers.first, kmers.end);
}

// Moves the chosen runs that may be in the index to the group.
static void add_chosen(RunGroup *group, ChosenRuns *chosen) {
  if (chosen->count == 0) return;
  store_bytes(chosen->runs + chosen->count, (Bytes){0});
  u64 keys[CHOSEN_ROOM];
  u32 likely[CHOSEN_ROOM + 16];
  for (u32 i = 0, count = list_likely_runs(group, chosen, keys, likely); i < count; i++) {
    add_run(group, chosen->reads[likely[i]], chosen->runs[likely[i]], keys[likely[i]]);
    if (group->size == RUN_GROUP) flush_runs(group);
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

// The first ambiguous letter in [from, limit), or else `limit`.
HELPER u32 first_ambiguous(const ReadSlice *slice, u32 from, u32 limit) {
  u32 at = from;
  for (u32 plain = 64; plain == 64 && at < limit; at += plain)
    plain = trailing_zeros(bits_at(slice->ambiguous, at));
  return least(at, limit);
}

// Tries to settle a long read that lacks many hits with few lookups: a sample of its runs places
// it, and it is followed from there. What this finds is only a lower bound, so unless that is
// enough, it is not counted.
static void try_following(RunGroup *group, const WaitingRead *read) {
  const ReadSlice *slice = group->slice;
  u32 wanted = slice->enough - slice->counts[read->read];
  u32 limit = (u32)slice->runs[read->end_run] + group->index->k - 1;
  if (wanted < FEWEST_FOLLOWED || wanted > limit - (u32)slice->runs[read->next_run] ||
      slice->forward_only[read->read])
    return;
  u32 found = 0;
  u32 done = 0;
  // Most reads that the first sample does not place are not from the reference.
  for (u32 run = read->next_run, tries = 1; tries > 0 && run + SAMPLED_RUNS <= read->end_run;
       tries--) {
    for (u32 end = run + SAMPLED_RUNS; run < end; run++) {
      u32 position = (u32)(slice->runs[run] >> 32);
      add_run(group, read->read, run, canonical_key(slice->bases, position, group->key_length));
    }
    Run *passed[RUN_GROUP + 1];
    for (u32 i = 0, likely = take_likely(group, passed); i < likely && found < wanted; i++) {
      u32 kmer = 0;
      if (passed[i]->first < done) continue;
      Diagonal diagonal = place_run(group, passed[i], &kmer);
      if (kmer == 0) continue;
      u32 plain_end = first_ambiguous(slice, kmer, limit);
      done = greatest(kmer + 1, follow(group, diagonal, kmer, plain_end, wanted, &found));
      tries = MORE_SAMPLES + 1;
    }
    if (found >= wanted) {
      slice->counts[read->read] += found;
      return;
    }
    while (run < read->end_run && (u32)slice->runs[run] < done) run++;
  }
}

// Looks up the middle run of each read, which is the likeliest to have whole K-mers. The reads that
// this does not settle have their other runs looked up in rounds, at most half of them in each.
static void count_waiting(RunGroup *group, WaitingRead *reads, u32 count) {
  for (const WaitingRead *each = reads; each < reads + count; each++) {
    if (each->end_run - each->next_run >= 4 * SAMPLED_RUNS && !is_settled(group->slice, each->read))
      try_following(group, each);
  }
  ChosenRuns chosen;
  chosen.count = 0;
  for (const WaitingRead *each = reads; each < reads + count; each++) {
    if (is_settled(group->slice, each->read)) continue;
    choose_runs(group, &chosen, each->read, each->middle_run, each->middle_run + 1);
  }
  do {
    add_chosen(group, &chosen);
    flush_runs(group);
    const WaitingRead *end = reads + count;
    count = 0;
    for (const WaitingRead *each = reads; each < end; each++) {
      u32 first = each->next_run + (each->next_run == each->middle_run);
      if (first >= each->end_run || is_settled(group->slice, each->read)) continue;
      u32 stop = first < each->middle_run ? each->middle_run : each->end_run;
      reads[count] = *each;
      // A round should be large, so that its cache misses overlap, but not go far beyond enough.
      u32 lacking = group->slice->enough - group->slice->counts[each->read];
      reads[count].next_run = least(stop, first + greatest(FEWEST_IN_ROUND, lacking / 2));
      choose_runs(group, &chosen, each->read, first, reads[count++].next_run);
    }
  } while (count > 0);
  count_postponed(group->postponed);
}

HELPER void prefetch_on(const RunGroup *group, Diagonal diagonal, u32 kmer) {
  u32 position = position_on(diagonal, kmer);
  if (!is_in_reference(group->index, position)) return;
  __builtin_prefetch(reference_address(group->index, position));
  __builtin_prefetch(group->slice->unique + position / 64);
}

// Finds the diagonal of each read by its middle run.
HELPER void place_reads(RunGroup *group, const WaitingRead *reads, u32 count, Diagonal *diagonals) {
  const ReadSlice *slice = group->slice;
  // For each run of the group, which of the reads it is from.
  u32 owners[RUN_GROUP];
  for (u32 i = 0; i < count; i++) {
    diagonals[i] = (Diagonal){0};
    if (slice->unique == NULL || slice->forward_only[reads[i].read]) continue;
    u32 position = (u32)(slice->runs[reads[i].middle_run] >> 32);
    owners[group->size] = i;
    add_run(group, reads[i].read, reads[i].middle_run,
            canonical_key(slice->bases, position, group->key_length));
  }
  Run *passed[RUN_GROUP + 1];
  for (u32 i = 0, likely = take_likely(group, passed); i < likely; i++) {
    u32 kmer;
    u32 owner = owners[passed[i] - group->runs];
    diagonals[owner] = place_run(group, passed[i], &kmer);
    if (diagonals[owner].end == 0) continue;
    prefetch_on(group, diagonals[owner], (u32)slice->runs[reads[owner].next_run]);
    prefetch_on(group, diagonals[owner], (u32)slice->runs[reads[owner].end_run]);
  }
}

// Chooses a read's runs, but makes known hits of those that are on its diagonal and unique.
HELPER void choose_unknown(RunGroup *group, ChosenRuns *chosen, WaitingRead read,
                           Diagonal diagonal) {
  Listing *listing = group->listing;
  u32 k = group->index->k;
  u32 limit = least(diagonal.end, (u32)group->slice->runs[read.end_run]) + k - 1;
  u32 equal_end = 0;
  u32 known_end = 0;
  for (u32 run = read.next_run; run < read.end_run; run++) {
    KmerRange kmers = plain_kmers(group, run);
    if (kmers.first >= kmers.end) continue;
    bool inside = kmers.first >= diagonal.first && kmers.end <= diagonal.end;
    if (inside && equal_end <= kmers.first)
      equal_end = first_difference(group, diagonal, kmers.first, limit);
    KmerHit hit = {kmers.first, position_on(diagonal, kmers.first), kmers.end - kmers.first,
                   diagonal.reversed};
    if (!inside || kmers.end + k - 1 > equal_end || !is_unique(group->slice, hit)) {
      choose_runs(group, chosen, read.read, run, run + 1);
      continue;
    }
    if (known_end == kmers.first) {
      listing->known[listing->known_count - 1].count += hit.count;
    } else {
      listing->known[listing->known_count++] = hit;
    }
    known_end = kmers.end;
  }
}

HELPER void list_chosen(RunGroup *group, ChosenRuns *chosen) {
  add_chosen(group, chosen);
  list_group(group);
  list_known(group, INT32_MAX);
  group->listing->next_known = 0;
  group->listing->known_count = 0;
}

// Lists the hits of every run, in order, until they no longer fit.
static void list_waiting(RunGroup *group, const WaitingRead *reads, u32 count) {
  Diagonal diagonals[RUN_GROUP];
  place_reads(group, reads, count, diagonals);
  ChosenRuns chosen;
  chosen.count = 0;
  for (u32 i = 0; i < count && group->listing->words <= group->slice->capacity; i++) {
    if (diagonals[i].end == 0) {
      choose_runs(group, &chosen, reads[i].read, reads[i].next_run, reads[i].end_run);
      continue;
    }
    if (group->listing->known_count > KNOWN_HITS - RUNS_ON_DIAGONAL) list_chosen(group, &chosen);
    choose_unknown(group, &chosen, reads[i], diagonals[i]);
  }
  list_chosen(group, &chosen);
}

// The first run in [run, limit) whose minimizer is not before `position`, or else `limit`.
HELPER u32 first_run_from(const u64 *runs, u32 run, u32 limit, u32 position) {
  u64 bound = (u64)position << 32;
  while (run + 32 <= limit && runs[run + 31] < bound) run += 32;
  for (u32 step = 16; step > 0; step /= 2) {
    u32 next = least(run + step, limit);
    run += (next - run) & -(u32)(runs[next - 1] < bound);
  }
  return run;
}

// An initializer would also clear the runs, which a slice of one read would feel.
HELPER void start_group(RunGroup *group, const KmerIndex *index, const ReadSlice *slice,
                        Listing *listing, RunGroup *repeats, RunGroup *postponed) {
  group->index = index;
  group->slice = slice;
  group->table = repeats == NULL ? index->repeats : index->positions;
  group->key_length = repeats == NULL ? index->k : index->minimizer_length;
  group->repeats = repeats;
  group->postponed = postponed;
  group->listing = listing;
  group->size = 0;
}

// Returns how many words of hits it has listed, which exceeds the capacity if they do not fit.
static u32 count_kmers(const KmerIndex *index, const ReadSlice *slice) {
  Listing hits;
  hits.words = hits.next_known = hits.known_count = 0;
  hits.last_is_alone = false;
  Listing *listing = slice->hits == NULL ? NULL : &hits;
  RunGroup repeats;
  RunGroup postponed;
  RunGroup group;
  start_group(&repeats, index, slice, listing, NULL, NULL);
  start_group(&postponed, index, slice, listing, &repeats, NULL);
  start_group(&group, index, slice, listing, &repeats, &postponed);
  WaitingRead waiting[RUN_GROUP];
  u32 count = 0;
  for (u32 read = slice->first_read, run = 0; run < slice->run_count;) {
    u32 first = run;
    u32 limit =
        listing == NULL ? slice->run_count : least(slice->run_count, run + RUNS_ON_DIAGONAL);
    run = first_run_from(slice->runs, run, limit, slice->limits[read] - slice->offset);
    waiting[count] = (WaitingRead){read, first, (first + run) / 2, run};
    count += run > first;
    read += run < limit;
    if (count == RUN_GROUP || run == slice->run_count) {
      if (listing == NULL) {
        count_waiting(&group, waiting, count);
      } else {
        list_waiting(&group, waiting, count);
      }
      count = 0;
    }
  }
  return hits.words;
}

// Lists the hits of runs, as RunCounter.list describes.
//
// A lookup costs several cache misses, and reads that cover a reference many times ask for the same
// K-mers again. So a K-mer that proves to have one place in the reference is marked as unique. Once
// one run has placed a read, its other runs need no lookup if they are there too and are unique.

#define KNOWN_HITS 512

// Some K-mers from `kmer` of the slice on, of which the first is at `position` of the reference.
typedef struct {
  u32 kmer;
  u32 position;
  u32 count;
  bool reversed;
} KmerHit;

typedef struct Listing {
  // How many words the hits have, or more than the capacity if they do not fit.
  u32 words;
  // Whether the last hit is the only one of its run, so that the next run may lengthen it.
  bool last_is_alone;
  // The hits [next_known, known_count) needed no lookup, and wait for the runs before them.
  u32 next_known;
  u32 known_count;
  KmerHit known[KNOWN_HITS];
} Listing;

HELPER u32 lowest_position(KmerHit hit) {
  return hit.reversed ? hit.position - hit.count + 1 : hit.position;
}

// Threads share the marks. A mark that another thread overwrites only costs a lookup.
HELPER u64 unique_word(const ReadSlice *slice, u32 word) {
  return __atomic_load_n(slice->unique + word, __ATOMIC_RELAXED);
}

// The hit has at most 64 K-mers, here and in mark_unique.
HELPER bool is_unique(const ReadSlice *slice, KmerHit hit) {
  u32 at = lowest_position(hit);
  u64 marks = join_words(unique_word(slice, at / 64), unique_word(slice, at / 64 + 1), at);
  return (~marks & low_bits(hit.count)) == 0;
}

HELPER void mark_unique(const ReadSlice *slice, KmerHit hit) {
  if (is_unique(slice, hit)) return;
  u32 at = lowest_position(hit);
  u64 marks[2] = {low_bits(hit.count) << at % 64, low_bits(hit.count) >> 1 >> (63 - at % 64)};
  for (u32 word = at / 64; word <= at / 64 + 1; word++) {
    __atomic_store_n(slice->unique + word, unique_word(slice, word) | marks[word - at / 64],
                     __ATOMIC_RELAXED);
  }
}

HELPER void write_hit(const RunGroup *group, u32 run_start, KmerHit hit) {
  const ReadSlice *slice = group->slice;
  u32 at = group->listing->words;
  if (at < slice->capacity) {
    slice->hits[at] = pair(hit.position, hit.kmer + slice->offset);
    slice->hits[at + 1] = pair(hit.count << 1 | hit.reversed, run_start + slice->offset);
  }
  group->listing->words = least(at, slice->capacity) + 2;
}

// Says that the last hit is the only one of its run, and joins it to one that it goes on from.
HELPER void end_lone_hit(const RunGroup *group) {
  Listing *listing = group->listing;
  if (listing->last_is_alone && listing->words <= group->slice->capacity) {
    u64 *earlier = group->slice->hits + listing->words - 4;
    const u64 *later = earlier + 2;
    u64 count = (u32)earlier[1] >> 1;
    u64 next = earlier[0] + (count << 32) + (earlier[1] & 1 ? -count : count);
    if (later[0] == next && ((earlier[1] ^ later[1]) & 1) == 0) {
      earlier[1] += (u32)later[1] & ~1U;
      listing->words -= 2;
    }
  }
  listing->last_is_alone = true;
}

// Lists the known hits that start before a K-mer.
HELPER void list_known(const RunGroup *group, u32 kmer) {
  Listing *listing = group->listing;
  while (listing->next_known < listing->known_count &&
         listing->known[listing->next_known].kmer < kmer) {
    KmerHit hit = listing->known[listing->next_known++];
    write_hit(group, hit.kmer, hit);
    end_lone_hit(group);
  }
}

// Lists the run's hits at one candidate, and leaves the last in `last`.
HELPER void list_candidate(const RunGroup *group, const Run *run, u32 position, bool reversed,
                           KmerHit *last) {
  for (u64 bits = matching_kmers(group, run, position, reversed); bits != 0;
       bits &= bits + (bits & -bits)) {
    u32 kmer = run->first + lowest_bit(bits);
    *last = (KmerHit){kmer, kmer_position(group, run, kmer, position, reversed),
                      lowest_bit(~(bits >> lowest_bit(bits))), reversed};
    write_hit(group, run->first, *last);
  }
}

// The same for all the candidates of its bucket. Returns whether one is the mark of a crowded key.
HELPER bool list_bucket(const RunGroup *group, const Run *run, KmerHit *last) {
  bool both_strands = !group->slice->forward_only[run->read];
  bool crowded = false;
  FOR_EACH_CANDIDATE(run, {
    if (!is_in_reference(group->index, position)) {
      crowded |= position == CROWDED_POSITION;
      continue;
    }
    list_candidate(group, run, position, false, last);
    if (both_strands) list_candidate(group, run, position, true, last);
  })
  return crowded;
}

// Returns whether the run is crowded. `later` is NULL, or the run in the table of later copies.
HELPER bool list_run(const RunGroup *group, const Run *run, const Run *later) {
  Listing *listing = group->listing;
  u32 before = listing->words;
  KmerHit last = {0};
  bool crowded = list_bucket(group, run, &last);
  if (later != NULL && bucket_may_hold(*later->bucket, later->key))
    list_bucket(group, later, &last);
  // If the minimizer has a position, the mark of a crowded one was another key's.
  if (last.count == 0) return crowded;
  if (listing->words != before + 2 || listing->words > group->slice->capacity) {
    listing->last_is_alone = false;
    return false;
  }
  end_lone_hit(group);
  // A K-mer of the repeats has at most one entry for each sequence, however many copies it has.
  if (group->slice->unique != NULL && !group->slice->forward_only[run->read] &&
      group->repeats != NULL)
    mark_unique(group->slice, last);
  return false;
}

static void list_crowded(RunGroup *repeats, const Run *run) {
  for (u32 kmer = run->first; kmer < run->end; kmer++) add_repeat(repeats, run->read, kmer);
  Run *kmers[RUN_GROUP + 1];
  u32 likely = take_likely(repeats, kmers);
  PositionTable table = {repeats->table.shards + repeats->table.count,
                         repeats->index->later_shards};
  Run later[RUN_GROUP];
  for (u32 i = 0; table.count > 0 && i < likely; i++) {
    u32 kmer = kmers[i]->first;
    later[i] = start_run(table, kmers[i]->key, run->read, kmer, kmer, kmer + 1);
  }
  for (u32 i = 0; i < likely; i++) list_run(repeats, kmers[i], table.count > 0 ? later + i : NULL);
}

// The K-mers of a crowded run are looked up at once, which keeps the hits in the text's order.
static void list_group(RunGroup *group) {
  Run *passed[RUN_GROUP + 1];
  for (u32 i = 0, count = take_likely(group, passed); i < count; i++) {
    const Run *run = passed[i];
    list_known(group, run->first);
    if (list_run(group, run, NULL)) list_crowded(group->repeats, run);
  }
}

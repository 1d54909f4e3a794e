// Compares a read with the reference beyond the run that has placed it there, with no lookups.

// A read is given up after this many differences in a row with few equal bases after them.
#define MOST_STUMBLES 6
#define FEW_BASES 5

// Where a read lies on the reference: its K-mer i is at `origin` + i, or - i if it is reversed.
// That is inside the reference for the K-mers [first, end), which are none if the read has no
// place.
typedef struct {
  int64_t origin;
  u32 first;
  u32 end;
  bool reversed;
} Diagonal;

HELPER u32 position_on(Diagonal diagonal, u32 kmer) {
  return (u32)(diagonal.reversed ? diagonal.origin - kmer : diagonal.origin + kmer);
}

// The diagonal of the first candidate that has one of the run's K-mers, which it leaves in `kmer`.
HELPER Diagonal place_run(const RunGroup *group, const Run *run, u32 *kmer) {
  const KmerIndex *index = group->index;
  FOR_EACH_CANDIDATE(run, {
    if (!is_in_reference(index, position)) continue;
    u64 matched = matching_kmers(group, run, position, false);
    bool reversed = matched == 0;
    if (reversed) matched = matching_kmers(group, run, position, true);
    if (matched == 0) continue;
    *kmer = run->first + lowest_bit(matched);
    int64_t at = kmer_position(group, run, run->first, position, reversed);
    // How many K-mers the reference has before and after that position, which may lie just outside.
    int64_t lower = at - FIRST_POSITION;
    int64_t higher = (int64_t)index->bases - index->k - lower;
    int64_t first = run->first - (reversed ? higher : lower);
    int64_t end = run->first + (reversed ? lower : higher) + 1;
    return ((Diagonal){reversed ? at + run->first : at - run->first, first < 0 ? 0 : (u32)first,
                       end > INT32_MAX ? INT32_MAX : (u32)end, reversed});
  })
  return (Diagonal){0};
}

// How many of the 32 bases from `at` on equal the reference, up to the first that does not.
HELPER u32 equal_bases(const RunGroup *group, Diagonal diagonal, u32 at) {
  u32 position = position_on(diagonal, at) + (diagonal.reversed ? group->index->k - 32 : 0);
  return trailing_zeros(bits_at(group->slice->bases, 2 * at) ^
                        reference_word(group->index, position, diagonal.reversed)) /
         2;
}

// The first base from `from` on that differs from the reference. It may stop at `limit` or beyond.
HELPER u32 first_difference(const RunGroup *group, Diagonal diagonal, u32 from, u32 limit) {
  u32 at = from;
  for (u32 equal = 32; equal == 32 && at < limit; at += equal)
    equal = equal_bases(group, diagonal, at);
  return at;
}

HELPER Diagonal shifted(Diagonal diagonal, int bases) {
  diagonal.origin += diagonal.reversed ? -bases : bases;
  return diagonal;
}

// How many of the K-mers [first, end), which are on the diagonal, are not left out.
HELPER u32 kept_kmers(const RunGroup *group, Diagonal diagonal, u32 first, u32 end) {
  u32 lowest = position_on(diagonal, diagonal.reversed ? end - 1 : first) - FIRST_POSITION;
  u32 limit = lowest + (end - first);
  u32 kept = end - first;
  for (const u64 *range = range_at(&group->index->left_out, lowest); *range >> 32 < limit;
       range++) {
    kept -= least((u32)*range, limit) - greatest((u32)(*range >> 32), lowest);
  }
  return kept;
}

// Follows a noisy read from the base `from`, where one of its K-mers is on the diagonal, to at most
// `limit`. It takes each difference for the substitution, insertion or deletion after which most
// bases are equal. It returns where it has lost the read, and adds to `found` the K-mers on the way
// that are surely in the reference, until they are `wanted`.
HELPER u32 follow(const RunGroup *group, Diagonal diagonal, u32 from, u32 limit, u32 wanted,
                  u32 *found) {
  u32 k = group->index->k;
  u32 position = position_on(diagonal, from);
  u64 stretch = *range_at(&group->index->stretches, position);
  // A step moves on by at least one base, and by up to one more in the reference than in the read.
  u32 room = diagonal.reversed ? position - (u32)(stretch >> 32) : (u32)stretch - position - k;
  limit = least(limit, from + room / 2);
  u32 at = from;
  u32 end = first_difference(group, diagonal, at, limit);
  for (u32 stumbles = 0; stumbles < MOST_STUMBLES && *found < wanted;) {
    if (least(end, limit) - at >= k)
      *found += kept_kmers(group, diagonal, at, least(end, limit) - k + 1);
    if (end + 2 >= limit) return limit;
    u32 substituted = equal_bases(group, diagonal, end + 1);
    u32 inserted = equal_bases(group, shifted(diagonal, -1), end + 1);
    u32 deleted = equal_bases(group, shifted(diagonal, 1), end);
    int shift = deleted > greatest(substituted, inserted) ? 1 : inserted > substituted ? -1 : 0;
    u32 equal = greatest(deleted, greatest(substituted, inserted));
    diagonal = shifted(diagonal, shift);
    at = end + (shift <= 0);
    end = equal < 32 ? at + equal : first_difference(group, diagonal, at + 32, limit);
    stumbles = equal < FEW_BASES ? stumbles + 1 : 0;
  }
  return least(end, limit);
}

// Builds the tables of an index of K-mers, as IndexKernels describes.

#define RADIX_BITS 11
#define RADIX (1 << RADIX_BITS)

// Writes the part of a listed run that lies in a stretch, and returns whether there is any.
HELPER bool clip_run(const u64 *run, const u64 **stretch, int64_t start, u32 k, u32 *into) {
  int64_t position = (int64_t)(run[0] >> 32);
  while ((u32)(**stretch) <= start + position) ++*stretch;
  int64_t first = (int64_t)(**stretch >> 32) - start;
  int64_t end = (u32)(**stretch) - start - k + 1;
  first = first > (u32)run[0] ? first : (u32)run[0];
  end = end < (u32)run[1] ? end : (u32)run[1];
  *into = (u32)first << 12 | (u32)(position - first) << 6 | (u32)(end - first);
  return first < end;
}

static u32 list_runs(const Choices *choices, u64 start, const u64 *stretches, u32 *runs) {
  const u64 *left = choices->leftmost, *left_end = left + choices->lefts;
  const u64 *right = choices->rightmost, *right_end = right + choices->rights;
  const u64 *left_stretch = stretches, *right_stretch = stretches;
  u32 k = choices->k;
  u32 count = 0;
  while (left < left_end || right < right_end) {
    if ((u32)*left <= (u32)*right) {
      if (*left == *right && (u32)left[1] == (u32)right[1]) right++;
      if (clip_run(left++, &left_stretch, (int64_t)start, k, runs + count)) count++;
    } else if (clip_run(right++, &right_stretch, (int64_t)start, k, runs + count)) {
      count++;
    }
  }
  return count;
}

HELPER u32 key_position(u32 run) { return (run >> 12) + (run >> 6 & 63); }

HELPER void write_keys(SegmentRuns listed, u64 *restrict keys) {
  u32 i = 0;
  for (; listed.key_length <= 32 && i + LONG_LANES <= listed.count; i += LONG_LANES) {
    Longs runs = widen(listed.runs + i);
    Longs positions = (runs >> 12) + (runs >> 6 & 63);
    store_longs(keys + i, positions / 4);
    store_longs(keys + i, canonical_keys((const u8 *)listed.bases, positions, low_halves(keys + i),
                                         listed.key_length));
  }
  for (; i < listed.count; i++) {
    keys[i] = canonical_key(listed.bases, key_position(listed.runs[i]), listed.key_length);
  }
}

// Turns each count into the sum of those before it.
HELPER void sum_counts(u32 *counts, u32 size) {
  for (u32 i = 0, sum = 0; i < size; i++) {
    u32 count = counts[i];
    counts[i] = sum;
    sum += count;
  }
}

static void distribute_runs(SegmentRuns listed, u32 shards, u64 *restrict keys, u64 *restrict pairs,
                            u32 *restrict bounds) {
  write_keys(listed, keys);
  // Each is first a shard's count, then its start, and after the placing its end.
  u32 *next = bounds + 1;
  __builtin_memset(bounds, 0, (shards + 1) * sizeof *bounds);
  for (u32 i = 0; i < listed.count; i++) next[keys[i] >> 54 & (shards - 1)]++;
  sum_counts(next, shards);
  for (u32 i = 0; i < listed.count; i++) {
    pairs[next[keys[i] >> 54 & (shards - 1)]++] = pair(listed.runs[i], hash_in_shard(keys[i]));
  }
}

HELPER u32 digit_of(u64 value, u32 digit) {
  return value >> (32 + RADIX_BITS * digit) & (RADIX - 1);
}

HELPER void sort_by_digit(const u64 *restrict from, u32 count, u32 digit, u32 *restrict next,
                          u64 *restrict sorted) {
  sum_counts(next, RADIX);
  for (u32 i = 0; i < count; i++) sorted[next[digit_of(from[i], digit)]++] = from[i];
}

static void sort_pairs(u64 *pairs, u32 count, u64 *sorted) {
  u32 counts[3][RADIX] = {{0}};
  for (u32 i = 0; i < count; i++) {
    for (u32 digit = 0; digit < 3; digit++) counts[digit][digit_of(pairs[i], digit)]++;
  }
  sort_by_digit(pairs, count, 0, counts[0], sorted);
  sort_by_digit(sorted, count, 1, counts[1], pairs);
  sort_by_digit(pairs, count, 2, counts[2], sorted);
}

static void write_shard(const u64 *restrict pairs, u32 count, u32 buckets, u64 *restrict words) {
  words[0] = buckets;
  u64 *bucket_words = words + 1;
  u8 *entries = (u8 *)(words + buckets + 2);
  // A bucket's word is first its filter below where its entries end, or 0 if it has none.
  u64 filter = 0;
  for (u64 i = 0, latest = 0; i < count; i++) {
    u64 hash = pairs[i] >> 32;
    u64 bucket = hash * buckets >> 32;
    u32 mixed = (u32)(hash & 0xffff) * 0x9e3779b1;
    filter &= -(u64)(bucket == latest);
    filter |= (u64)1 << ((mixed >> 16) * 40 >> 16) | (u64)1 << ((mixed & 0xffff) * 40 >> 16);
    bucket_words[bucket] = (i + 1) << 40 | filter;
    latest = bucket;
    u64 entry = (pairs[i] & 0xffffffff) << 8 | (hash & 0xff);
    __builtin_memcpy(entries + 5 * i, &entry, sizeof entry);
  }
  for (u64 bucket = 0, start = 0; bucket <= buckets; bucket++) {
    u64 word = bucket_words[bucket];
    bucket_words[bucket] = start << 40 | (word & low_bits(40));
    start = word >> 40 > start ? word >> 40 : start;
  }
}

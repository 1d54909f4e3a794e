// Finding windows with a few mismatches, as MismatchTables describes. Each step runs over a group
// of positions without a branch that depends on the text, so that their cache misses overlap.

#define WINDOW_GROUP 1024
#define LOW_BITS 0x5555555555555555

// The positions whose keys have entries that are still to be checked.
typedef struct {
  u32 positions[WINDOW_GROUP + 16];
  u32 next_entries[WINDOW_GROUP];
  u32 end_entries[WINDOW_GROUP];
  u32 count;
} OpenKeys;

// For each piece, how far its checked bases lie from its key, and a low bit for each of them.
typedef struct {
  u32 distances[16];
  u32 masks[16];
} CheckedBases;

// At least 29 bases from `position` on.
HELPER u64 some_bases(const u64 *bases, u32 position) {
  return load_word((const u8 *)bases + position / 4) >> 2 * (position % 4);
}

HELPER u64 all_bases(const u64 *bases, u32 position) {
  u32 shift = 2 * (position % 32);
  return bases[position / 32] >> shift | bases[position / 32 + 1] << 1 << (63 - shift);
}

// How many bases differ, given the XOR of two words and a low bit for each base that counts.
HELPER u32 differing_bases(u64 difference, u64 mask) {
  return (u32)__builtin_popcountll((difference | difference >> 1) & mask);
}

HELPER void open_keys(const MismatchIndex *index, const u64 *bases, u32 from, u32 to,
                      OpenKeys *restrict open) {
  u32 key_mask = (u32)low_bits(2 * index->key_length);
  const u64 *present = index->present;
  size_t count = 0;
  for (u32 at = from; at < to; at += 16) {
    u64 word = some_bases(bases, at);
#pragma GCC unroll 16
    for (u32 i = 0; i < 16; i++, word >>= 2) {
      u32 key = (u32)word & key_mask;
      open->positions[count] = at + i;
      count += (u32)present[key / 32] >> key % 32 & 1;
    }
  }
  while (count > 0 && open->positions[count - 1] >= to) count--;
  for (size_t i = 0; i < count; i++) {
    u32 key = (u32)some_bases(bases, open->positions[i]) & key_mask;
    u64 word = present[key / 32];
    u32 rank = (u32)(word >> 32) + (u32)__builtin_popcount((u32)word & ((1U << key % 32) - 1));
    __builtin_prefetch(index->first_entries + rank);
    open->next_entries[i] = rank;
  }
  for (size_t i = 0; i < count; i++) {
    const u32 *bounds = index->first_entries + open->next_entries[i];
    __builtin_prefetch(index->checks + bounds[0]);
    open->next_entries[i] = bounds[0];
    open->end_entries[i] = bounds[1];
  }
  open->count = (u32)count;
}

// Checks one entry of every open key. Writes (position, entry) for those that pass, and returns how
// many.
HELPER u32 check_entries(const u32 *checks, const CheckedBases *checked, const u64 *bases,
                         OpenKeys *restrict open, u64 *restrict passed) {
  size_t count = 0;
  size_t left = 0;
  for (size_t i = 0, size = open->count; i < size; i++) {
    u32 position = open->positions[i];
    u32 entry = open->next_entries[i];
    u32 end = open->end_entries[i];
    u32 check = checks[entry];
    u32 piece = check >> 24 & 15;
    u64 difference = some_bases(bases, position + checked->distances[piece]) ^ check;
    passed[count] = pair(position, entry);
    count += differing_bases(difference, checked->masks[piece]) <= check >> 28;
    open->positions[left] = position;
    open->next_entries[left] = entry + 1;
    open->end_entries[left] = end;
    left += entry + 1 < end;
  }
  open->count = (u32)left;
  return (u32)count;
}

// Compares whole windows, and keeps each match for the first piece that finds it.
HELPER bool compare_windows(const MismatchIndex *index, const u64 *bases, const u64 *passed,
                            u32 count, HitBuffer *out) {
  u32 owners[WINDOW_GROUP];
  for (u32 i = 0; i < count; i++) {
    owners[i] = index->owners[passed[i] >> 32];
    __builtin_prefetch(index->windows + owners[i]);
  }
  u64 key_mask = LOW_BITS & low_bits(2 * index->key_length);
  u64 window_mask = LOW_BITS & low_bits(2 * index->window_length);
  for (u32 i = 0; i < count; i++) {
    const WindowPiece *piece = index->pieces + (index->checks[passed[i] >> 32] >> 24 & 15);
    u32 start = (u32)passed[i] - piece->key_start;
    u64 difference = all_bases(bases, start) ^ index->windows[owners[i]];
    bool kept = differing_bases(difference, window_mask) <= index->mismatches;
    for (const WindowPiece *earlier = index->pieces; earlier < piece; earlier++) {
      kept &= differing_bases(difference >> 2 * earlier->key_start, key_mask) > earlier->radius;
    }
    if (kept) {
      if (out->count == out->capacity) return false;
      out->hits[out->count++] = pair(owners[i], start);
    }
  }
  return true;
}

static bool find_windows(const MismatchIndex *shared_index, const u64 *bases, u32 from, u32 to,
                         HitBuffer *out) {
  // A local copy, so that the compiler knows that no store changes it.
  const MismatchIndex index = *shared_index;
  CheckedBases checked = {{0}, {0}};
  for (u32 i = 0; i < index.piece_count; i++) {
    checked.distances[i] = index.pieces[i].check_start - index.pieces[i].key_start;
    checked.masks[i] = (u32)(LOW_BITS & low_bits(2 * index.pieces[i].check_length));
  }
  OpenKeys open;
  u64 passed[WINDOW_GROUP];
  for (u32 at = from; at < to; at += WINDOW_GROUP) {
    open_keys(&index, bases, at, least(to, at + WINDOW_GROUP), &open);
    while (open.count > 0) {
      u32 count = check_entries(index.checks, &checked, bases, &open, passed);
      if (!compare_windows(&index, bases, passed, count, out)) return false;
    }
  }
  return true;
}

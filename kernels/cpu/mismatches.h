// Finding windows with a few mismatches or edits, as MismatchTables describes. Each step runs over
// a group of positions without a branch that depends on the text, so that cache misses overlap.

#include "edits.h"

#define WINDOW_GROUP 1024
#define LOW_BITS 0x5555555555555555

// The most bases by which the start of a check lies before or after that of its key.
#define CHECK_REACH 16

// The positions of a group whose keys have entries, and the number of each key among those.
typedef struct {
  u32 positions[WINDOW_GROUP + 16];
  u32 ranks[WINDOW_GROUP];
  u32 count;
} OpenKeys;

// Entries that wait to be checked, each with the position of its key.
typedef struct {
  u32 entries[WINDOW_GROUP + 2 * INT_LANES];
  u32 positions[WINDOW_GROUP + 2 * INT_LANES];
  u32 count;
} OpenEntries;

// What the checks of a group's entries are compared with.
typedef struct {
  // At least 13 bases from each position on, and 16 for edits, starting at `origin`.
  u32 words[WINDOW_GROUP + 3 * CHECK_REACH + INT_LANES];
  u32 origin;
  // For each piece, CHECK_REACH plus how far its checked bases lie from its key, and their bits.
  // Edits before a key are counted backwards from it, in 16 bases whose distance is 0.
  u8 distances[16];
  u8 bits[16];
} CheckedBases;

// At least 29 bases from `position` on.
HELPER u64 some_bases(const u64 *bases, u32 position) {
  return load_word((const u8 *)bases + position / 4) >> 2 * (position % 4);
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
    open->ranks[i] = rank;
  }
  open->count = (u32)count;
}

HELPER void spread_bases(const u64 *bases, u32 from, u32 to, bool all,
                         CheckedBases *restrict checked) {
  checked->origin = (from - CHECK_REACH) & ~3U;
  const u8 *bytes = (const u8 *)bases + checked->origin / 4;
  for (u32 at = 0; at < to + CHECK_REACH - checked->origin; at += INT_LANES) {
#define WORD(i) load_int(bytes + at / 4 + (i) / 4)
#define NEXT(i) WORD((i) + 4)
    Ints shifts = lane_numbers() % 4 * 2;
    Ints words = (Ints){EACH_INT(WORD)} >> shifts;
    if (all) words |= (Ints){EACH_INT(NEXT)} << (8 - shifts);
#undef NEXT
#undef WORD
    store_bytes(checked->words + at, (Bytes)words);
  }
}

// In how many of its checked bases each entry differs from its text. Edits are counted up to
// `levels` + 1, and with no levels only mismatches are.
HELPER Ints count_differences(const CheckedBases *checked, Ints check, Ints text,
                              const u32 levels) {
  Bytes piece = (Bytes)(check >> 24 & 15);
  Ints beyond = 1 << ((Ints)shuffle(repeat16(checked->bits), piece) & 0xff);
  if (levels > 0) {
    Ints backwards = (Ints)(((Ints)shuffle(repeat16(checked->distances), piece) & 0xff) == 0);
    return count_edits(text ^ ((text ^ reverse_bases(text)) & backwards), check, beyond, levels);
  }
  Ints differ = (text ^ check) & (beyond - 1);
  differ = (differ | differ >> 1) & 0x555555;
  differ = (differ + (differ >> 2)) & 0x333333;
  // The sum has at most four bits, so the product collects it in the top four.
  return differ * 0x11111100 >> 28;
}

// Writes (position, entry) for the entries that pass their checks, and returns how many.
HELPER u32 check_entries(const u32 *checks, const CheckedBases *checked, const u32 levels,
                         OpenEntries *restrict open, u64 *restrict passed) {
  store_bytes(open->entries + open->count, (Bytes){0});
  store_bytes(open->positions + open->count, (Bytes)((Ints){0} + open->positions[0]));
  Bytes distances = repeat16(checked->distances);
  u32 fetched[WINDOW_GROUP + INT_LANES];
  u32 starts[WINDOW_GROUP + INT_LANES];
  for (u32 i = 0; i < open->count; i += INT_LANES) {
    Ints check = fetch_ints(checks, open->entries + i);
    Ints distance = (Ints)shuffle(distances, (Bytes)(check >> 24 & 15)) & 0xff;
    store_bytes(fetched + i, (Bytes)check);
    store_bytes(starts + i, (Bytes)(load_ints(open->positions + i) + distance -
                                    (checked->origin + CHECK_REACH)));
  }
  u32 count = 0;
  for (u32 first = 0; first < open->count; first += 64) {
    u64 failed = 0;
    for (u32 i = first; i < least(open->count, first + 64); i += INT_LANES) {
      Ints check = load_ints(fetched + i);
      Ints differ =
          count_differences(checked, check, fetch_ints(checked->words, starts + i), levels);
      failed |= (u64)nonzero_ints(differ ^ smaller(differ, check >> 28)) << i % 64;
    }
    for (u64 left = ~failed & low_bits(open->count - first); left != 0; left &= left - 1) {
      u32 i = first + lowest_bit(left);
      passed[count++] = pair(open->positions[i], open->entries[i]);
    }
  }
  return count;
}

// Compares whole windows, and keeps each match for the first piece that finds it.
HELPER bool compare_windows(const MismatchIndex *index, const u64 *bases, const u64 *passed,
                            u32 count, HitBuffer *out) {
  u32 owners[WINDOW_GROUP + INT_LANES];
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

// Aligns whole windows. Their array has a vector's room to spare.
HELPER bool align_windows(const MismatchIndex *index, const u64 *bases, u64 *passed, u32 count,
                          HitBuffer *out) {
  for (u32 i = 0; i < count; i++) {
    u32 entry = (u32)(passed[i] >> 32);
    u32 start = (u32)passed[i] - index->pieces[index->checks[entry] >> 24 & 15].key_start;
    passed[i] = pair(index->owners[entry], start);
    __builtin_prefetch(index->windows + 4 * (size_t)index->owners[entry]);
  }
  for (u32 i = count; i % LONG_LANES != 0; i++) passed[i] = passed[0];
  for (u32 i = 0; i < count; i += LONG_LANES) {
    u32 lanes = align_lanes(index, bases, passed + i) & lanes_before(count, i);
    for (; lanes != 0; lanes &= lanes - 1) {
      if (out->count == out->capacity) return false;
      out->hits[out->count++] = passed[i + lowest_bit(lanes)];
    }
  }
  return true;
}

// Each number of levels gets its own unrolled code.
static u32 check_edits(const MismatchIndex *index, const CheckedBases *checked, OpenEntries *open,
                       u64 *passed) {
  switch (index->mismatches) {
    case 1:
      return check_entries(index->checks, checked, 1, open, passed);
    case 2:
      return check_entries(index->checks, checked, 2, open, passed);
    case 3:
      return check_entries(index->checks, checked, 3, open, passed);
    default:
      return check_entries(index->checks, checked, MOST_CHECKED_EDITS, open, passed);
  }
}

static bool settle_entries(const MismatchIndex *index, const u64 *bases,
                           const CheckedBases *checked, OpenEntries *open, HitBuffer *out) {
  if (open->count == 0) return true;
  u64 passed[WINDOW_GROUP + 2 * INT_LANES];
  if (index->indels) {
    return align_windows(index, bases, passed, check_edits(index, checked, open, passed), out);
  }
  u32 count = check_entries(index->checks, checked, 0, open, passed);
  return compare_windows(index, bases, passed, count, out);
}

// Lists the entries of the keys, and settles them whenever the list is full.
HELPER bool settle_keys(const MismatchIndex *index, const u64 *bases, const CheckedBases *checked,
                        const OpenKeys *keys, HitBuffer *out) {
  OpenEntries open;
  u32 count = 0;
  for (u32 i = 0; i < keys->count; i++) {
    u32 entry = index->first_entries[keys->ranks[i]];
    u32 end = index->first_entries[keys->ranks[i] + 1];
    __builtin_prefetch(index->checks + entry);
    do {
      store_bytes(open.entries + count, (Bytes)(lane_numbers() + entry));
      store_bytes(open.positions + count, (Bytes)((Ints){0} + keys->positions[i]));
      count += least(end - entry, INT_LANES);
      entry += INT_LANES;
      if (count >= WINDOW_GROUP) {
        open.count = count;
        count = 0;
        if (!settle_entries(index, bases, checked, &open, out)) return false;
      }
    } while (entry < end);
  }
  open.count = count;
  return settle_entries(index, bases, checked, &open, out);
}

static bool find_windows(const MismatchIndex *shared_index, const u64 *bases, u32 from, u32 to,
                         HitBuffer *out) {
  // A local copy, so that the compiler knows that no store changes it.
  const MismatchIndex index = *shared_index;
  CheckedBases checked = {{0}, 0, {0}, {0}};
  for (u32 i = 0; i < index.piece_count; i++) {
    const WindowPiece *piece = index.pieces + i;
    bool backwards = index.indels && piece->check_start < piece->key_start;
    checked.distances[i] =
        backwards ? 0 : (u8)(CHECK_REACH + piece->check_start - piece->key_start);
    checked.bits[i] = (u8)(2 * piece->check_length);
  }
  OpenKeys keys;
  for (u32 at = from; at < to; at += WINDOW_GROUP) {
    u32 end = least(to, at + WINDOW_GROUP);
    open_keys(&index, bases, at, end, &keys);
    spread_bases(bases, at, end, index.indels, &checked);
    if (!settle_keys(&index, bases, &checked, &keys, out)) return false;
  }
  return true;
}

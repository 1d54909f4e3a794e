// The hashes of hashes.h in vectors, and the keys of many windows of text.

// The most bytes of a window that are hashed in vectors. A text's padding covers this many.
#define LONGEST_IN_VECTORS 64

// A slot is prefetched this many keys after it is computed, so that the prefetch does not hold up
// later instructions while it waits for the multiplications.
#define PREFETCH_LAG (2UL * LONG_LANES)

HELPER Longs mix_hashes(Longs hashes) { return (hashes ^ hashes >> 32) * MIX_MULTIPLIER; }

HELPER Longs rotate_all_left(Longs v, u32 bits) { return rotate_longs(v, (Longs){0} + 64 - bits); }

// As bloom_slot, in the high half of each lane.
HELPER Longs bloom_slots(Longs hashes, u32 words) {
  return (Longs)multiply_high((Ints)hashes, words);
}

// As bloom_rotations.
HELPER Longs open_rotations(Longs words, Longs hashes) {
  return rotate_longs(words, hashes >> 8) & rotate_longs(words, hashes >> 14) &
         rotate_longs(words, hashes >> 20) & rotate_longs(words, hashes >> 26);
}

// How gram_hash reads a gram: as one word, as two, or as four that it packs.
typedef enum { NARROW_GRAM, WIDE_GRAM, PACKED_GRAM } GramForm;

// The positions of a vector of grams. Evenly spaced ones are read faster than listed ones.
typedef struct {
  bool listed;
  Indexes list;
  Spacing spacing;
} Places;

HELPER Longs words_at(const u8 *text, Places at) {
  return at.listed ? fetch_text(text, at.list) : fetch_spaced(text, at.spacing);
}

// As gram_hash.
HELPER Longs gram_hashes(const u8 *text, Places at, u32 length, GramForm form) {
  Longs head = words_at(text, at);
  if (form == NARROW_GRAM) return head * (GRAM_MULTIPLIER << (64 - 8 * length));
  u32 last = length - 8;
  Longs tail = words_at(text + last, at);
  if (form == WIDE_GRAM) {
    return (head + rotate_all_left(tail * MIX_MULTIPLIER, 32)) * GRAM_MULTIPLIER;
  }
  Longs second = words_at(text + least(8, last), at);
  Longs third = words_at(text + least(16, last), at);
  return ((head & BASE_BITS) >> 1 | (second & BASE_BITS) << 1 | (third & BASE_BITS) << 3 |
          (tail & BASE_BITS) << 5) *
         GRAM_MULTIPLIER;
}

// As window_key, for a vector of hits. A hit is a pair of a position and a length, which is at most
// `longest`. Every lane takes as many steps as the longest needs, so no branch depends on a hit.
HELPER Longs window_keys(const u8 *text, const u64 *hits, u32 longest) {
  Longs lengths = load_longs(hits) >> 32;
  Longs tails = smaller_longs(lengths, 8);
  Longs hashes = lengths * SECOND_MULTIPLIER;
  Indexes at = low_halves(hits);
  if (longest > 8) {
    for (u32 done = 0; done + 8 < least(longest, LONGEST_IN_VECTORS); done += 8) {
      Longs next = rotate_all_left((hashes ^ fetch_text(text + done, at)) * GRAM_MULTIPLIER, 29);
      Longs goes_on = (Longs)(lengths > done + 8);
      hashes = (next & goes_on) | (hashes & ~goes_on);
    }
    u64 lasts[LONG_LANES];
    store_longs(lasts, load_longs(hits) + lengths - tails);
    at = low_halves(lasts);
  }
  Longs last = fetch_text(text, at) & ~(Longs){0} >> (-8 * tails & 63);
  Longs keys = mix_hashes((hashes ^ last) * GRAM_MULTIPLIER);
  if (longest <= LONGEST_IN_VECTORS) return keys;
  u64 all[LONG_LANES];
  store_longs(all, keys);
  for (u32 left = nonzero_longs((Longs)(lengths > LONGEST_IN_VECTORS)); left; left &= left - 1) {
    u32 i = lowest_bit(left);
    all[i] = window_key(as_words(text), (u32)hits[i], (u32)(hits[i] >> 32));
  }
  return load_longs(all);
}

// Fills the last vector of some hits with copies of the first hit, and returns the longest length.
HELPER u32 pad_hits(u64 *hits, u32 count) {
  if (count == 0) return 0;
  store_longs(hits + count, (Longs){0} + hits[0]);
  Ints inverse = ~(Ints){0};
  for (u32 i = 0; i < count; i += LONG_LANES) inverse = smaller(inverse, ~load_ints(hits + i));
  return ~smallest_lane(inverse | (Ints)((Longs){0} + 0xffffffff));
}

// Writes the keys of some hits and their slots in a table, and prefetches `width` words from each
// slot. A prefetch that is interleaved with other work costs far less than one in a loop of
// prefetches, or than a load that misses. Each array needs room for one more vector.
HELPER void hash_hits(const u8 *text, u64 *hits, u32 count, Bloom table, u32 width, u64 *keys,
                      u64 *slots) {
  u32 longest = pad_hits(hits, count);
  for (u32 i = 0; i < count + PREFETCH_LAG; i += LONG_LANES) {
    if (i >= PREFETCH_LAG) {
      Indexes earlier = high_halves(slots + i - PREFETCH_LAG);
      prefetch_longs(table.words, earlier);
      if (width > 1) prefetch_longs(table.words + width - 1, earlier);
    }
    if (i < count) {
      Longs hashed = window_keys(text, hits + i, longest);
      store_longs(keys + i, hashed);
      store_longs(slots + i, bloom_slots(hashed, table.count));
    }
  }
}

// A bit for each of a vector of keys that a Bloom filter has.
HELPER u32 bloom_members(Bloom filter, const u64 *keys, const u64 *slots) {
  Longs words = fetch_longs(filter.words, high_halves(slots));
  return nonzero_longs(open_rotations(words, load_longs(keys)) & 1);
}

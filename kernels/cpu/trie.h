// Walks the trie over characters from every character of a text. TrieTables defines the table.
// A block's characters are listed, and their first steps are taken in vectors. The few walks that
// pass the filter of pairs then take one step in each round. Their loads do not depend on each
// other, and a walk is dropped without a branch.

#define TRIE_BLOCK 1536
#define TRIE_SHARDS 64

// How many walks ahead a slot is prefetched. Prefetches that are spread among the steps cost least.
#define TRIE_AHEAD 16

// The hash of a pair of characters, in a number or in each lane. `mixed` is the second character's
// bytes times TRIE_MIXER.
#define TRIE_MIXER 0x9e3779b1u
#define TRIE_PAIR_HASH(point, mixed) ((((mixed) ^ (mixed) >> 15) + (point)) * 0x85ebca6bu)

// Lists of characters are written and read in whole vectors, beyond their ends.
#define TRIE_ROOM (TRIE_BLOCK + 2 * INT_LANES + 8)

// The characters of a block, by number: those whose first bytes are among the trie's leads.
// The entry after the last describes the bytes that follow it.
typedef struct {
  // At first each one's bytes, and then the bits that its pair needs in a word of the filter.
  u32 bytes[TRIE_ROOM];
  u32 pair_words[TRIE_ROOM];
  // The index into `singles`.
  u32 points[TRIE_ROOM];
  // The longest pattern so far that starts at each, plus one. Entry TRIE_BLOCK takes the writes of
  // the steps that reach no pattern.
  u32 longest[TRIE_ROOM];
  u16 starts[TRIE_ROOM];
  // The numbers of some characters, which one loop selects for the next.
  u16 chosen[TRIE_ROOM];
} Characters;

// A walk's next step: the edge that it needs, and where that edge's search starts. `first` is the
// number of the walk's first character, and `end` is the position after the edge's.
typedef struct {
  u64 edge;
  u32 slot;
  u16 first;
  u16 end;
} Walk;

// The bytes of the character at `*at`, which moves past it.
HELPER u32 trie_character(const u8 *block, u32 *at) {
  static const u8 lengths[16] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4};
  static const u32 masks[16] = {0xff, 0xff, 0xff, 0xff, 0xff,   0xff,   0xff,     0xff,
                                0xff, 0xff, 0xff, 0xff, 0xffff, 0xffff, 0xffffff, 0xffffffff};
  u32 bytes = load_int(block + *at);
  u32 kind = bytes >> 4 & 15;
  *at += lengths[kind];
  return bytes & masks[kind];
}

HELPER u32 trie_child_bit(u32 character) { return character * TRIE_MIXER >> 27; }

// `bounds` points to those of the edge's shard.
HELPER u32 trie_first_slot(const u32 *bounds, u64 edge) {
  return bounds[0] + (u32)((edge * 0x9e3779b97f4a7c15u >> 32) * (bounds[1] - bounds[0]) >> 32);
}

HELPER u32 trie_next_slot(const u32 *bounds, u32 slot) {
  return slot + 1 == bounds[1] ? bounds[0] : slot + 1;
}

// Lists the characters that start in `length` bytes and end by `limit`, and returns their number.
HELPER u32 trie_list(ByteSet leads, const u8 *block, u32 length, u32 limit, u16 *starts) {
  u32 count = 0;
  for (u32 first = 0; first < length; first += VECTOR_BYTES) {
    prefetch_text(block + first);
    u64 found = find_members(leads, load_bytes(block + first));
    count += list_dense_bits(found & low_bits(length - first), VECTOR_BYTES, first, starts + count);
  }
  if (count == 0) return 0;
  // Of the well-formed characters, only the last can run past the limit.
  u32 end = starts[count - 1];
  trie_character(block, &end);
  for (u32 i = 0; i < INT_LANES; i++) starts[count + i] = (u16)least(end, limit);
  return count - (end > limit);
}

// Fills in `bytes` and `points` for `count` characters and the one after them.
HELPER void trie_decode(const u8 *block, u32 count, u32 other, Characters *all) {
  for (u32 i = 0; i <= count; i += INT_LANES) {
#pragma GCC unroll 16
    for (u32 lane = 0; lane < INT_LANES; lane++) {
      ((volatile u32 *)all->bytes)[i + lane] = load_int(block + all->starts[(size_t)i + lane]);
    }
  }
  // These are indexed by the number of continuation bytes.
  const Ints lengths = {0xff, 0xffff, 0xffffff, 0xffffffff};
  const Ints payloads = {0x7f, 0x3f1f, 0x3f3f0f, 0x3f3f3f07};
  const Ints tags = {0, 0x80c0, 0x8080e0, 0x808080f0};
  const Ints shifts = {18, 12, 6, 0};
  const Ints lowest = {0, 0x80, 0x800, 0x10000};
  for (u32 i = 0; i <= count; i += INT_LANES) {
    Ints words = load_ints(all->bytes + i);
    SignedInts lead = (SignedInts)(words & 0xff);
    Ints kind = (Ints)(-(lead > 0xbf) - (lead > 0xdf) - (lead > 0xef));
    Ints bytes = words & permute(lengths, kind);
    Ints bits = words & permute(payloads, kind);
    Ints halves = (bits & 0x00ff00ff) << 6 | (bits >> 8 & 0x00ff00ff);
    Ints point = ((halves & 0xffff) << 12 | halves >> 16) >> permute(shifts, kind);
    Ints ill_formed = (Ints)((bytes ^ bits) != permute(tags, kind)) |
                      (Ints)((SignedInts)point < (SignedInts)permute(lowest, kind));
    store_bytes(all->bytes + i, (Bytes)bytes);
    store_bytes(all->points + i, (Bytes)smaller(point | ill_formed, (Ints){0} + other));
  }
  store_bytes(all->points + count, (Bytes)((Ints){0} + other));
}

// Looks up each character by itself, and returns how many are patterns.
HELPER u32 trie_find_singles(const Trie *trie, u32 count, Characters *all) {
  u32 matches = 0;
  for (u32 i = 0; i < count; i += INT_LANES) {
    Ints singles = fetch_ints(trie->singles, all->points + i);
    store_bytes(all->longest + i, (Bytes)singles);
    matches += (u32)__builtin_popcount(nonzero_ints(singles));
  }
  return matches;
}

// Chooses the characters that pass the filter together with the next, and returns how many.
HELPER u32 trie_choose_pairs(const Trie *trie, u32 count, Characters *all) {
  const u32 *pairs = trie->pairs;
  u32 pair_bits = trie->pair_bits;
  // Two short loops let the processor overlap more vectors than one long one.
  for (u32 i = 0; i < count; i += INT_LANES) {
    Ints points = load_ints(all->points + i);
    Ints mixed = load_ints(all->bytes + i + 1) * TRIE_MIXER;
    Ints hash = TRIE_PAIR_HASH(points, mixed);
    Ints one = (Ints){0} + 1;
    Ints at = (points & (TRIE_SHARDS - 1)) << pair_bits | hash >> (32 - pair_bits);
    store_bytes(all->pair_words + i, (Bytes)at);
    store_bytes(all->bytes + i, (Bytes)(one << (hash & 31) | one << (hash >> 5 & 31)));
  }
  u32 chosen = 0;
  for (u32 i = 0; i < count; i += INT_LANES) {
    Ints missing = load_ints(all->bytes + i) & ~fetch_ints(pairs, all->pair_words + i);
    u32 passing = nonzero_ints(missing) ^ (u32)low_bits(INT_LANES);
    chosen += list_dense_bits(passing, INT_LANES, i, all->chosen + chosen);
  }
  while (chosen > 0 && all->chosen[chosen - 1] >= count) chosen--;
  return chosen;
}

HELPER const u32 *trie_shard(const Trie *trie, const Characters *all, const Walk *walk) {
  return trie->bounds + all->points[walk->first] % TRIE_SHARDS;
}

HELPER void trie_prefetch(const Trie *trie, const Walk *walk) {
  __builtin_prefetch(trie->slots + 2 * (size_t)walk->slot);
}

// Works out where each walk's search starts, and prefetches the first few of those slots.
HELPER void trie_aim(const Trie *trie, const Characters *all, Walk *walks, u32 count) {
  for (u32 i = 0; i < count; i++) {
    walks[i].slot = trie_first_slot(trie_shard(trie, all, walks + i), walks[i].edge);
  }
  for (u32 i = 0; i < least(count, TRIE_AHEAD); i++) trie_prefetch(trie, walks + i);
}

// The second word of the slot that holds a walk's edge, or 0. It moves the walk to that slot.
HELPER u64 trie_search(const Trie *trie, const Characters *all, Walk *walk) {
  const u64 *at = trie->slots + 2 * (size_t)walk->slot;
  // One branch tests both that the edge differs and that the search goes on.
  while (__builtin_expect(((at[0] ^ walk->edge) & -(at[1] >> 63)) != 0, 0)) {
    walk->slot = trie_next_slot(trie_shard(trie, all, walk), walk->slot);
    at = trie->slots + 2 * (size_t)walk->slot;
  }
  return at[1] & -(u64)(at[0] == walk->edge);
}

// Walks on from the chosen characters. It notes the patterns that it reaches in `longest`, or
// else returns their number.
HELPER u32 trie_walk(Trie trie, const u8 *block, u32 limit, u32 count, Characters *all,
                     bool marking) {
  Walk walks[TRIE_BLOCK];
  for (u32 i = 0; i < count; i++) {
    u16 first = all->chosen[i];
    u32 end = all->starts[first];
    trie_character(block, &end);
    end = least(end, limit);
    u32 second = trie_character(block, &end);
    walks[i] = (Walk){(u64)~all->points[first] << 32 | second, 0, first, (u16)end};
  }
  u32 matches = 0;
  while (count > 0) {
    trie_aim(&trie, all, walks, count);
    u32 kept = 0;
    for (u32 i = 0; i < count; i++) {
      trie_prefetch(&trie, walks + least(i + TRIE_AHEAD, count - 1));
      Walk walk = walks[i];
      u32 end = walk.end;
      u64 node = trie_search(&trie, all, &walk) & -(u64)(end <= limit);
      u32 pattern = (u32)(node >> 32) & 0x7fffffff;
      if (marking) {
        all->longest[walk.first ^ ((walk.first ^ TRIE_BLOCK) & -(u32)(pattern == 0))] = pattern;
      } else {
        matches += pattern != 0;
      }
      u32 next = trie_character(block, &end);
      walks[kept] = (Walk){(u64)(walk.slot + 1) << 32 | next, 0, walk.first, (u16)end};
      kept += (u32)node >> trie_child_bit(next) & 1;
    }
    count = kept;
  }
  return matches;
}

// Writes the marks of the block at `start`, and returns how many they are.
HELPER u32 trie_mark(u32 start, u32 count, Characters *all, u64 *marks) {
  u32 found = 0;
  for (u32 i = 0; i < count; i += INT_LANES) {
    found += list_dense_bits(nonzero_ints(load_ints(all->longest + i)), INT_LANES, i,
                             all->chosen + found);
  }
  for (size_t i = 0; i < found; i++) {
    size_t at = all->chosen[i];
    marks[i] = pair(start + all->starts[at], all->longest[at] - 1);
  }
  return found;
}

static u64 walk_trie(const Trie *trie, Text text, u32 limit, u64 *marks) {
  ByteSet leads = byte_set_of(trie->leads);
  Characters all;
  u64 total = 0;
  for (u32 start = text.from; start < text.to; start += TRIE_BLOCK) {
    const u8 *block = text.bytes + start;
    u32 count =
        trie_list(leads, block, least(TRIE_BLOCK, text.to - start), limit - start, all.starts);
    if (count == 0) continue;
    trie_decode(block, count, trie->single_count - 1, &all);
    u32 singles = trie_find_singles(trie, count, &all);
    u32 chosen = trie_choose_pairs(trie, count, &all);
    if (marks == NULL) {
      total += singles + trie_walk(*trie, block, limit - start, chosen, &all, false);
    } else {
      trie_walk(*trie, block, limit - start, chosen, &all, true);
      total += trie_mark(start, count, &all, marks + total);
    }
  }
  return total;
}

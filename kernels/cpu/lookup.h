// Compares candidates with the patterns of a lookup table. Hashing, reading slots and comparing are
// separate loops over a group, so that each can prefetch.

#define LOOKUP_ROOM (2 * LOOKUP_GROUP + LONG_LANES)

// Candidates whose slots have been prefetched.
typedef struct {
  u64 hits[LOOKUP_ROOM];
  u64 keys[LOOKUP_ROOM];
  u32 count;
} Lookups;

// Hashes up to a group of candidates, and adds those whose key may be in the table.
HELPER void add_lookups(const Lookup *table, const u8 *text, const u64 *candidates, u32 count,
                        Lookups *waiting) {
  u64 *hits = waiting->hits + waiting->count;
  u64 *keys = waiting->keys + waiting->count;
  u64 slots[LOOKUP_GROUP + LONG_LANES];
  __builtin_memcpy(hits, candidates, count * sizeof *hits);
  if (table->present.count == 0) {
    hash_hits(text, hits, count, table->slots, SLOTS_AHEAD, keys, slots);
    waiting->count += count;
    return;
  }
  hash_hits(text, hits, count, table->present, 1, keys, slots);
  u8 passed[LOOKUP_GROUP / LONG_LANES];
  for (u32 i = 0; i < count; i += LONG_LANES) {
    passed[i / LONG_LANES] = (u8)bloom_members(table->present, keys + i, slots + i);
  }
  u32 kept = 0;
  for (u32 i = 0; i < count; i += LONG_LANES) {
    u32 wanted = passed[i / LONG_LANES] & lanes_before(count, i);
    keep_longs(load_longs(keys + i), wanted, keys + kept);
    kept += keep_longs(load_longs(hits + i), wanted, hits + kept);
  }
  for (u32 i = 0; i < kept; i++) prefetch_slots(table, bloom_slot(keys[i], table->slots.count));
  waiting->count += kept;
}

// Writes (slot, candidate's position) for each slot that has a candidate's tag. Returns how many,
// or more than `room` if they do not fit.
HELPER u32 find_slots(const Lookup *table, const Lookups *waiting, u64 *into, u32 room) {
  const u64 *words = table->slots.words;
  u32 found = 0;
  for (u32 i = 0, count = waiting->count; i < count; i++) {
    u64 later = waiting->keys[least(i + KEYS_AHEAD, count - 1)];
    prefetch_slots(table, bloom_slot(later, table->slots.count));
    u32 position = (u32)waiting->hits[i];
    u32 tag = tag_of(table, waiting->keys[i]);
    u32 slot = bloom_slot(waiting->keys[i], table->slots.count);
    RunStart run = read_run_start(table, slot, tag);
    if (run.end != 0 && (run.tagged & (run.tagged - 1)) == 0 && found < room) {
      into[found] = pair(first_tagged(slot, run), position);
      prefetch_entry(table, words[first_tagged(slot, run)] & -(u64)(run.tagged != 0));
      found += run.tagged != 0;
      continue;
    }
    for (; words[slot] != 0; slot = next_slot(table, slot)) {
      if (tag_of(table, words[slot] >> 32) != tag) continue;
      if (found == room) return room + 1;
      prefetch_entry(table, words[slot]);
      into[found++] = pair(slot, position);
    }
  }
  return found;
}

// Replaces each (slot, candidate's position) by (entry, match's start), or drops it.
HELPER u32 compare_entries(const Lookup *table, Text text, u32 limit, u64 *matches, u32 count) {
  u32 kept = 0;
  for (u32 i = 0; i < count; i++) {
    prefetch_entry(table, table->slots.words[(u32)matches[least(i + KEYS_AHEAD, count - 1)]]);
    u32 slot = (u32)matches[i];
    u32 start = (u32)(matches[i] >> 32);
    u64 word = table->slots.words[slot];
    u32 entry = (u32)word;
    bool matched = entry == CROWDED;
    if (!matched) {
      u32 length = length_in(table, word);
      // A start before the buffer wraps around, and so lies beyond the text.
      start -= anchor_in(table, word);
      matched = start >= text.from && start < text.to && length <= limit - start &&
                equal_bytes(pattern_of(table, entry), text.bytes + start, length);
      entry = table->list == NULL ? entry : ENTRY_HEADER + slot;
    }
    matches[kept] = pair(entry, start);
    kept += matched;
  }
  return kept;
}

static bool lookup_verify(const Lookup *shared_table, Text text, u32 limit, const u64 *candidates,
                          u32 count, HitBuffer *out) {
  const Lookup table = *shared_table;
  Lookups waiting;
  for (u32 first = 0; first < count;) {
    for (waiting.count = 0; first < count && waiting.count < LOOKUP_GROUP; first += LOOKUP_GROUP) {
      add_lookups(&table, text.bytes, candidates + first, least(count - first, LOOKUP_GROUP),
                  &waiting);
    }
    u64 *matches = out->hits + out->count;
    u32 found = find_slots(&table, &waiting, matches, out->capacity - out->count);
    if (found > out->capacity - out->count) return false;
    out->count += compare_entries(&table, text, limit, matches, found);
  }
  return true;
}

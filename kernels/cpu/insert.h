// Adds a block of patterns to a lookup table, while other threads add theirs.

#define MOST_PER_KEY 16

// A pattern whose entry is written, and that waits for a slot.
typedef struct {
  // What its slot will hold.
  u64 word;
  u32 first_slot;
  u32 length;
} NewEntry;

HELPER bool claim_slot(const Lookup *table, u32 slot, u64 found, u64 word) {
  return __atomic_compare_exchange_n(table->slots.words + slot, &found, word, false,
                                     __ATOMIC_RELEASE, __ATOMIC_RELAXED);
}

HELPER bool has_lower_id(const Lookup *table, u32 entry, u32 other) {
  return table->list == NULL ? load_int(table->entries + entry) < load_int(table->entries + other)
                             : entry < other;
}

// Gives an entry a slot, unless an equal one has a lower ID. Returns false if its key is crowded.
HELPER bool insert_entry(const Lookup *table, NewEntry added, u32 longest) {
  u32 tag = tag_of(table, added.word >> 32);
  u32 sharing = added.length > longest ? MOST_PER_KEY : 0;
  // A taken slot keeps its tag, so the search may start at the run's end if no slot has this one.
  RunStart run = read_run_start(table, added.first_slot, tag);
  u32 skipped = run.end != 0 && run.tagged == 0 ? lowest_bit(run.end) : 0;
  for (u32 slot = added.first_slot + skipped;;) {
    u64 found = __atomic_load_n(table->slots.words + slot, __ATOMIC_ACQUIRE);
    u32 other = (u32)found;
    bool crowded = sharing >= MOST_PER_KEY;
    if (found != 0) {
      bool same_key = tag_of(table, found >> 32) == tag;
      if (same_key && other == CROWDED && crowded) return false;
      if (!same_key || other == CROWDED || length_in(table, found) != added.length ||
          !equal_bytes(pattern_of(table, other), pattern_of(table, (u32)added.word),
                       added.length)) {
        sharing += same_key && other != CROWDED;
        slot = next_slot(table, slot);
        continue;
      }
      if (has_lower_id(table, other, (u32)added.word)) return true;
      crowded = false;
    }
    // If another thread took the slot meanwhile, it is examined again.
    if (claim_slot(table, slot, found, crowded ? pair(CROWDED, tag) : added.word)) return !crowded;
  }
}

// Copies whole words only where they stay inside [into, end): other threads fill what lies beyond.
HELPER void copy_pattern(u8 *into, const u8 *end, const u8 *pattern, u32 length) {
  if (into + length + VECTOR_BYTES <= end) {
    for (u32 at = 0; at < length; at += VECTOR_BYTES)
      store_bytes(into + at, load_bytes(pattern + at));
  } else {
    for (u32 at = 0; at < length; at++) ((volatile u8 *)into)[at] = pattern[at];
  }
}

// Writes the entry of pattern i at `*next`, unless the list is mapped, and returns its slot's word.
HELPER u64 write_entry(const Lookup *table, const LookupBlock *block, u32 i, u32 length, u32 tag,
                       u32 *next) {
  u32 anchor = block->anchors == NULL ? 0 : least(block->anchors[i], length);
  if (table->list != NULL) {
    return pair(block->first_entry + block->patterns.starts[i],
                tag | anchor << MAPPED_ANCHOR_SHIFT | length);
  }
  u32 entry = *next;
  u64 header = pair(block->first_id + block->lines[i], length << 8 | anchor);
  __builtin_memcpy(table->entries + entry, &header, sizeof header);
  copy_pattern(table->entries + entry + ENTRY_HEADER, table->entries + block->end_entry,
               block->patterns.bytes + block->patterns.starts[i], length);
  *next += ENTRY_HEADER + length;
  return pair(entry, tag);
}

static u32 lookup_insert(const Lookup *shared_table, const LookupBlock *input, u32 *crowded) {
  // Copies, which the compiler knows that no store changes.
  const Lookup table = *shared_table;
  const LookupBlock block = *input;
  u32 crowded_count = 0;
  u32 next_entry = block.first_entry;
  for (u32 first = 0; first < block.patterns.count; first += LOOKUP_GROUP) {
    NewEntry added[LOOKUP_GROUP];
    u64 keys[LOOKUP_GROUP];
    u32 count = 0;
    for (u32 i = first; i < least(first + LOOKUP_GROUP, block.patterns.count); i++) {
      u32 length = block.patterns.ends[i] - block.patterns.starts[i];
      if (length < block.shortest) continue;
      u64 key = block.keys[i];
      u32 slot = bloom_slot(key, table.slots.count);
      prefetch_slots(&table, slot);
      if (table.present.count != 0) {
        __builtin_prefetch(table.present.words + bloom_slot(key, table.present.count));
      }
      keys[count] = key;
      u64 word = write_entry(&table, &block, i, length, tag_of(&table, key), &next_entry);
      added[count++] = (NewEntry){word, slot, length};
    }
    for (u32 i = 0; i < count; i++) {
      prefetch_slots(&table, added[least(i + KEYS_AHEAD, count - 1)].first_slot);
      if (table.present.count != 0) {
        __atomic_fetch_or(table.present.words + bloom_slot(keys[i], table.present.count),
                          bloom_bits(keys[i]), __ATOMIC_RELAXED);
      }
      crowded[crowded_count] = (u32)added[i].word;
      crowded_count += !insert_entry(&table, added[i], block.longest);
    }
  }
  return crowded_count;
}

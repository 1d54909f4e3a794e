// The lookup engine's hash table. LookupTables defines it, and JavaLookup does the same in Java.

#define ENTRY_HEADER 8
#define CROWDED 1u
#define MOST_PER_KEY 16

// How many keys are hashed, and their memory asked for, before the first is used.
#define LOOKUP_GROUP 256

// How many slots of a run are tested at once.
#define SLOTS_AHEAD (LONG_LANES > 4 ? LONG_LANES : 4)

HELPER u32 next_slot(const Lookup *table, u32 slot) {
  return slot + 1 == table->slots.count ? 0 : slot + 1;
}

HELPER u32 entry_id(const Lookup *table, u32 entry) { return load_int(table->entries + entry); }

HELPER u32 entry_length(const Lookup *table, u32 entry) {
  return load_int(table->entries + entry + 4) >> 8;
}

// Asks for an entry's header, and for the end of its pattern if that has this length.
HELPER void prefetch_entry(const Lookup *table, u32 entry, u32 length) {
  __builtin_prefetch(table->entries + entry);
  __builtin_prefetch(table->entries + entry + least(64, ENTRY_HEADER + length - 1));
}

HELPER bool equal_bytes(const u8 *one, const u8 *other, u32 length) {
  // A whole vector would often reach into a cache line that a short pattern does not touch.
  if (length >= 8 && length <= 32) {
    u32 last = length - 8;
    u64 differing = 0;
    for (u32 at = 0; at < 32; at += 8) {
      differing |= load_word(one + least(at, last)) ^ load_word(other + least(at, last));
    }
    return differing == 0;
  }
  if (length > 32 && length <= 64) {
    u32 last = length - 16;
    u64 differing = 0;
    for (u32 at = 0; at < 64; at += 16) {
      const u8 *left = one + least(at, last);
      const u8 *right = other + least(at, last);
      differing |=
          (load_word(left) ^ load_word(right)) | (load_word(left + 8) ^ load_word(right + 8));
    }
    return differing == 0;
  }
  for (u32 at = 0; at < length; at += VECTOR_BYTES) {
    u64 differing = nonzero_bytes(load_bytes(one + at) ^ load_bytes(other + at));
    if ((differing & low_bits(length - at)) != 0) return false;
  }
  return true;
}

// Gives an entry a slot, unless an equal one has a lower ID. Returns false if its key is crowded.
HELPER bool insert_entry(const Lookup *table, u64 key, u32 entry, u32 longest) {
  u64 tag = key << 32;
  u32 length = entry_length(table, entry);
  u32 sharing = length > longest ? MOST_PER_KEY : 0;
  for (u32 slot = bloom_slot(key, table->slots.count);;) {
    u64 *place = table->slots.words + slot;
    u64 found = __atomic_load_n(place, __ATOMIC_ACQUIRE);
    u32 other = (u32)found;
    u32 wanted = sharing < MOST_PER_KEY ? entry : CROWDED;
    if (found != 0) {
      bool same_key = (found ^ other) == tag;
      if (same_key && other == CROWDED && wanted == CROWDED) return false;
      if (!same_key || other == CROWDED || entry_length(table, other) != length ||
          !equal_bytes(table->entries + other + ENTRY_HEADER, table->entries + entry + ENTRY_HEADER,
                       length)) {
        sharing += same_key && other != CROWDED;
        slot = next_slot(table, slot);
        continue;
      }
      if (entry_id(table, other) < entry_id(table, entry)) return true;
      wanted = entry;
    }
    // If another thread took the slot meanwhile, it is examined again.
    if (__atomic_compare_exchange_n(place, &found, tag | wanted, false, __ATOMIC_RELEASE,
                                    __ATOMIC_RELAXED)) {
      return wanted != CROWDED;
    }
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

// Asks for the slots and filter words of some keys, and for the entries that already have those
// keys, with which new entries will be compared.
HELPER void prefetch_rivals(const Lookup *table, const u64 *keys, u32 count) {
  for (u32 i = 0; i < count; i++) {
    __builtin_prefetch(table->slots.words + bloom_slot(keys[i], table->slots.count), 1);
    if (table->present.count != 0) {
      __builtin_prefetch(table->present.words + bloom_slot(keys[i], table->present.count), 1);
    }
  }
  u32 rivals[LOOKUP_GROUP];
  u32 found = 0;
  for (u32 i = 0; i < count; i++) {
    const u64 *place = table->slots.words + bloom_slot(keys[i], table->slots.count);
    u64 word = __atomic_load_n(place, __ATOMIC_RELAXED);
    rivals[found] = (u32)word;
    found += (u32)(word >> 32) == (u32)keys[i];
  }
  for (u32 i = 0; i < found; i++) prefetch_entry(table, rivals[i], 32);
}

static u32 lookup_insert(const Lookup *shared_table, const LookupBlock *input, u32 *crowded) {
  // Copies, which the compiler knows that no store changes.
  const Lookup table = *shared_table;
  const LookupBlock block = *input;
  u32 crowded_count = 0;
  u32 next_entry = block.first_entry;
  for (u32 first = 0; first < block.patterns.count; first += LOOKUP_GROUP) {
    u32 entries[LOOKUP_GROUP];
    u64 keys[LOOKUP_GROUP];
    u32 count = 0;
    for (u32 i = first; i < least(first + LOOKUP_GROUP, block.patterns.count); i++) {
      u32 length = block.patterns.ends[i] - block.patterns.starts[i];
      if (length < block.shortest) continue;
      u64 key = block.keys[i] & table.key_mask;

      u32 anchor = block.anchors == NULL ? 0 : least(block.anchors[i], length);
      u64 header = pair(block.first_id + block.lines[i], length << 8 | anchor);
      __builtin_memcpy(table.entries + next_entry, &header, sizeof header);
      copy_pattern(table.entries + next_entry + ENTRY_HEADER, table.entries + block.end_entry,
                   block.patterns.bytes + block.patterns.starts[i], length);
      keys[count] = key;
      entries[count++] = next_entry;
      next_entry += ENTRY_HEADER + length;
    }
    prefetch_rivals(&table, keys, count);
    for (u32 i = 0; i < count; i++) {
      if (table.present.count != 0) {
        __atomic_fetch_or(table.present.words + bloom_slot(keys[i], table.present.count),
                          bloom_bits(keys[i]), __ATOMIC_RELAXED);
      }
      crowded[crowded_count] = entries[i];
      crowded_count += !insert_entry(&table, keys[i], entries[i], block.longest);
    }
  }
  return crowded_count;
}

HELPER u32 keep_nonzero(const u64 *words, const u64 *candidates, u32 count, u64 *kept, u64 *keys) {
  u32 passed = 0;
  for (u32 i = 0; i < count; i++) {
    kept[passed] = candidates[i];
    keys[passed] = keys[i];
    passed += words[i] != 0;
  }
  return passed;
}

// Sets open[i] to 0 if the first slots of a key's run show that it is absent. Walking the run would
// cost a mispredicted branch for most keys.
HELPER void look_ahead(Bloom slots, const u64 *keys, u32 count, u64 *open) {
  u32 firsts[LOOKUP_GROUP];
  for (u32 i = 0; i < count; i++) {
    firsts[i] = bloom_slot(keys[i], slots.count);
    __builtin_prefetch(slots.words + firsts[i]);
    __builtin_prefetch(slots.words + firsts[i] + SLOTS_AHEAD - 1);
  }
  for (u32 i = 0; i < count; i++) {
    if (firsts[i] + SLOTS_AHEAD > slots.count) {
      open[i] = 1;
      continue;
    }
    u32 taken = 0;
    u32 others = 0;
    for (u32 at = 0; at < SLOTS_AHEAD; at += LONG_LANES) {
      Longs words = load_longs(slots.words + firsts[i] + at);
      taken |= nonzero_longs(words) << at;
      others |= nonzero_longs((words >> 32) ^ (u32)keys[i]) << at;
    }
    open[i] = (u64)(taken == low_bits(SLOTS_AHEAD)) | (u64)(others != low_bits(SLOTS_AHEAD));
  }
}

// Hashes a group of candidates, and keeps those whose key may be in the table.
HELPER u32 hash_candidates(const Lookup *table, const u8 *text, const u64 *candidates, u32 count,
                           u64 *kept, u64 *keys) {
  u64 words[LOOKUP_GROUP];
  hash_hits(text, candidates, count, table->key_mask, keys);
  const u64 *source = candidates;
  if (table->present.count != 0) {
    fetch_words(table->present, keys, count, words);
    for (u32 i = 0; i < count; i++) words[i] = (bloom_bits(keys[i]) & ~words[i]) == 0;
    count = keep_nonzero(words, source, count, kept, keys);
    source = kept;
  }
  look_ahead(table->slots, keys, count, words);
  return keep_nonzero(words, source, count, kept, keys);
}

// Replaces each (candidate's position, entry) by (match's start, entry), or drops it.
HELPER u32 compare_entries(const Lookup *table, Text text, u32 limit, u64 *matches, u32 count) {
  u32 kept = 0;
  for (u32 i = 0; i < count; i++) {
    u32 entry = (u32)matches[i];
    u32 start = (u32)(matches[i] >> 32);
    bool matched = entry == CROWDED;
    if (!matched) {
      u32 length = entry_length(table, entry);
      // A start before the buffer wraps around, and so lies beyond the text.
      start -= table->entries[entry + 4];
      matched = start >= text.from && start < text.to && length <= limit - start &&
                equal_bytes(table->entries + entry + ENTRY_HEADER, text.bytes + start, length);
    }
    matches[kept] = pair(entry, start);
    kept += matched;
  }
  return kept;
}

static bool lookup_verify(const Lookup *shared_table, Text text, u32 limit, const u64 *candidates,
                          u32 count, HitBuffer *out) {
  const Lookup table = *shared_table;
  for (u32 first = 0; first < count; first += LOOKUP_GROUP) {
    u64 kept[LOOKUP_GROUP];
    u64 keys[LOOKUP_GROUP];
    u32 passed = hash_candidates(&table, text.bytes, candidates + first,
                                 least(count - first, LOOKUP_GROUP), kept, keys);
    u64 *matches = out->hits + out->count;
    u32 found = 0;
    // A pattern may be longer than the window that found it.
    u32 longest = 32;
    for (u32 i = 0; i < passed; i++) {
      longest = (u32)(kept[i] >> 32) > longest ? (u32)(kept[i] >> 32) : longest;
      for (u32 slot = bloom_slot(keys[i], table.slots.count); table.slots.words[slot] != 0;
           slot = next_slot(&table, slot)) {
        if (found == out->capacity - out->count) return false;
        u64 word = table.slots.words[slot];
        matches[found] = pair((u32)word, (u32)kept[i]);
        found += (u32)(word >> 32) == (u32)keys[i];
      }
    }
    for (u32 i = 0; i < found; i++) prefetch_entry(&table, (u32)matches[i], longest);
    out->count += compare_entries(&table, text, limit, matches, found);
  }
  return true;
}

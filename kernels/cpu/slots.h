// The lookup engine's hash table. LookupTables defines it, and JavaLookup does the same in Java.

#define ENTRY_HEADER 8
#define CROWDED 1u

// In a table that points into a mapped list, a slot's high half has these bits of the key, above
// the anchor and the length that an entry's header would hold.
#define MAPPED_TAG 0xfff00000u
#define MAPPED_LENGTH 0xfffu
#define MAPPED_ANCHOR_SHIFT 12

// How many keys are hashed, and their memory prefetched, before the first is used.
#define LOOKUP_GROUP 256

// A processor drops some prefetches of a burst. So the loop that needs the memory asks for it
// again, this many keys ahead.
#define KEYS_AHEAD 32

// How many slots of a run are tested at once.
#define SLOTS_AHEAD 8

HELPER u32 next_slot(const Lookup *table, u32 slot) {
  return slot + 1 == table->slots.count ? 0 : slot + 1;
}

// The bits of a key's low half, or of a slot's high half, that tell keys apart.
HELPER u32 tag_of(const Lookup *table, u64 half) {
  return (u32)half & (table->list == NULL ? ~0U : MAPPED_TAG);
}

HELPER const u8 *pattern_of(const Lookup *table, u32 entry) {
  return table->list == NULL ? table->entries + entry + ENTRY_HEADER
                             : table->list + (entry - ENTRY_HEADER);
}

// The length of the pattern of a slot that is neither free nor crowded.
HELPER u32 length_in(const Lookup *table, u64 slot) {
  return table->list == NULL ? load_int(table->entries + (u32)slot + 4) >> 8
                             : (u32)(slot >> 32) & MAPPED_LENGTH;
}

HELPER u32 anchor_in(const Lookup *table, u64 slot) {
  return table->list == NULL ? table->entries[(u32)slot + 4]
                             : (u8)(slot >> 32 >> MAPPED_ANCHOR_SHIFT);
}

HELPER void prefetch_slots(const Lookup *table, u32 first) {
  __builtin_prefetch(table->slots.words + first);
  __builtin_prefetch(table->slots.words + first + SLOTS_AHEAD - 1);
}

// Prefetches the start of the entry that a slot's word names, and the end of a usual pattern.
HELPER void prefetch_entry(const Lookup *table, u64 word) {
  bool mapped = table->list != NULL;
  uintptr_t start =
      (mapped ? (uintptr_t)table->list - ENTRY_HEADER : (uintptr_t)table->entries) + (u32)word;
  // NOLINTBEGIN(performance-no-int-to-ptr): a crowded slot's entry lies before the list.
  __builtin_prefetch((const void *)start);
  __builtin_prefetch((const void *)(start + (mapped ? least(64, length_in(table, word)) : 63)));
  // NOLINTEND(performance-no-int-to-ptr)
}

// The first slots of a key's run, with a bit for each.
typedef struct {
  // The free slot that ends the run, or 0 if the run may go on.
  u32 end;
  // The slots of the run that have the key's tag.
  u32 tagged;
} RunStart;

// Reads them in vectors, because walking a run costs a mispredicted branch for most keys.
HELPER RunStart read_run_start(const Lookup *table, u32 first, u32 tag) {
  if (first + SLOTS_AHEAD > table->slots.count) return (RunStart){0, 0};
  u32 taken = 0;
  u32 others = 0;
  for (u32 at = 0; at < SLOTS_AHEAD; at += LONG_LANES) {
    Longs words = load_longs(table->slots.words + first + at);
    taken |= nonzero_longs(words) << at;
    others |= nonzero_longs(((words >> 32) & tag_of(table, ~0U)) ^ tag) << at;
  }
  u32 end = (taken + 1) & ~taken;
  return (RunStart){end & ((1U << SLOTS_AHEAD) - 1), ~others & (end - 1)};
}

// The first tagged slot, or else the last of those that were read.
HELPER u32 first_tagged(u32 first, RunStart run) {
  return first + lowest_bit(run.tagged | 1U << (SLOTS_AHEAD - 1));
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

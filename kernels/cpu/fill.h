// The passes over the list: filling the first filter, as FilterBuilder does, and feeding forward.

#define LAST_ANCHOR 255
#define GRAM_WEIGHT 2
#define SHORTEST_SHARED_WINDOW 32
#define MOST_SHARING 8

#define REGION_BITS 4
#define ROTATION_BITS ((u64)63)

// How many words ahead of its update a word is prefetched.
#define UPDATES_IN_FLIGHT 96

// Adds a hash to its region, and returns that region's size. The rotation is stored in the lowest
// bits, which the filter ignores.
HELPER u32 buffer_hash(HashBuffer buffer, u32 depth, u64 hash, u32 rotation) {
  u64 region = hash >> (64 - REGION_BITS);
  u32 size = buffer.sizes[region];
  buffer.hashes[region * depth + size] = (hash & ~ROTATION_BITS) | rotation;
  return buffer.sizes[region] = size + 1;
}

static void insert_hashes(Bloom filter, const u64 *hashes, u32 count) {
  for (u32 i = 0; i < least(count, UPDATES_IN_FLIGHT); i++) {
    __builtin_prefetch(filter.words + bloom_slot(hashes[i], filter.count), 1);
  }
  for (u32 i = 0; i < count; i++) {
    u64 ahead = hashes[least(i + UPDATES_IN_FLIGHT, count - 1)];
    __builtin_prefetch(filter.words + bloom_slot(ahead, filter.count), 1);
    u64 hash = hashes[i];
    filter.words[bloom_slot(hash, filter.count)] |= rotate_left(bloom_bits(hash), (u32)hash);
  }
}

// Sets totals[n] to the rarity (negative log probability) of the first n bytes.
HELPER void sum_surprises(const u8 *surprises, const u8 *pattern, u32 length, u32 *totals) {
  u32 sum = 0;
  totals[1] = 0;
  for (u32 i = 1; i < length; i++) {
    sum += surprises[pattern[i - 1] << 8 | pattern[i]];
    totals[i + 1] = sum;
  }
}

HELPER u32 surprise_of(const u32 *totals, size_t start, size_t length) {
  return totals[start + length] - totals[start + 1];
}

// The start of the window that, with its first and last grams, is rarest. The last wins a tie.
HELPER u32 best_anchor(const u32 *totals, u32 last_anchor, LengthClass class, u32 gram) {
  u32 best = 0;
  for (size_t at = 0; at <= last_anchor; at++) {
    u32 grams = surprise_of(totals, at + class.first_offset, gram) +
                surprise_of(totals, at + class.window - gram, gram);
    u32 score = (surprise_of(totals, at, class.window) + GRAM_WEIGHT * grams) << 9 | (u32)at;
    best = score > best ? score : best;
  }
  return best & 511;
}

// Threads share the alphabet, so it is written only when a byte is new to it.
HELPER void extend_alphabet(u8 *alphabet, const u8 *bytes, u32 count) {
  u8 known = 1;
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++)
    known &= __atomic_load_n(alphabet + bytes[i], __ATOMIC_RELAXED);
  if (known) return;
  for (size_t i = 0; i < count; i++) __atomic_store_n(alphabet + bytes[i], 1, __ATOMIC_RELAXED);
}

// The anchor at which a pattern holds the window of the latest n-gram of its class, or else a
// number above LAST_ANCHOR.
HELPER u32 inherited_anchor(const GateFill *gate, const PatternBlock *block, const u8 *anchors,
                            u32 index, u32 window) {
  u32 start = block->starts[index];
  for (u32 i = index; i-- > 0 && block->ends[i] >= start + window;) {
    if (gate->classes[least(block->ends[i] - block->starts[i], LONG_PATTERN)].window == window) {
      return block->starts[i] + anchors[i] - start;
    }
  }
  return LAST_ANCHOR + 1;
}

static u32 hash_patterns(const GateFill *shared_fill, const PatternBlock *block, u32 first_pattern,
                         u8 *anchors) {
  // A local copy, so that the compiler knows that no store changes it.
  const GateFill gate = *shared_fill;
  u32 totals[LAST_ANCHOR + LONG_PATTERN + 1];
  const u8 *latest = NULL;
  u32 latest_window = 0;

  for (u32 i = first_pattern; i < block->count; i++) {
    const u8 *pattern = block->bytes + block->starts[i];
    u32 length = block->ends[i] - block->starts[i];
    LengthClass class = gate.classes[least(length, LONG_PATTERN)];
    if (class.window == 0) continue;

    u32 last_anchor = least(length - class.window, LAST_ANCHOR);
    bool shares = class.window >= SHORTEST_SHARED_WINDOW;
    u32 anchor = shares ? inherited_anchor(&gate, block, anchors, i, class.window) : ~0U;
    if (anchor <= last_anchor) {
      anchors[i] = (u8)anchor;
      continue;
    }
    anchor = 0;
    if (shares && i + 1 < block->count && block->starts[i + 1] - block->starts[i] <= last_anchor) {
      // A late window lies in the n-grams that follow too.
      u32 last = i + MOST_SHARING - 1;
      anchor =
          least(last_anchor, last < block->count ? block->starts[last] - block->starts[i] : ~0U);
      anchors[i] = (u8)anchor;
    } else if (gate.surprises != NULL && last_anchor > 0) {
      sum_surprises(gate.surprises, pattern, last_anchor + class.window, totals);
      anchor = best_anchor(totals, last_anchor, class, gate.gram);
      anchors[i] = (u8)anchor;
    }
    // Overlapping n-grams often choose the same short window, whose bits are then set already.
    if (pattern + anchor == latest && class.window == latest_window) continue;
    latest = pattern + anchor;
    latest_window = class.window;

    u64 key = window_key(as_words(pattern), anchor, class.window);
    u32 fullest = buffer_hash(gate.windows, gate.depth, key, 0);

    u32 first = anchor + class.first_offset;
    extend_alphabet(gate.alphabet, pattern + first, gate.stride - 1 + gate.gram);
    for (u32 phase = 0; phase < gate.stride; phase++) {
      u32 at = first + phase;
      u64 hash = gram_hash(as_words(pattern), at, gate.gram, gate.packed);
      if (gate.front_log != 0) {
        __atomic_store_n(gate.front + (hash >> (64 - gate.front_log)), 1, __ATOMIC_RELAXED);
      }
      if (gate.context_front.log != 0) {
        add_to_context_front(gate.context_front, pattern + at, gate.gram);
      }
      u32 size = buffer_hash(gate.grams, gate.depth, mix_hash(hash), class.first_rotation + phase);
      fullest = size > fullest ? size : fullest;
    }
    // The next pattern may add a hash for each of 64 rotations to one region.
    if (fullest + 64 > gate.depth) return i + 1;
  }
  return block->count;
}

static void pattern_keys(const PatternBlock *block, const u32 *windows, const u8 *anchors,
                         u64 *keys) {
  for (u32 first = 0; first < block->count; first += GROUP_WINDOWS) {
    u32 count = least(block->count - first, GROUP_WINDOWS);
    u64 hits[GROUP_WINDOWS + LONG_LANES];
    for (u32 i = first; i < first + count; i++) {
      u32 length = block->ends[i] - block->starts[i];
      u32 window = least(windows[least(length, LONG_PATTERN)], length);
      // Anchors may come from a stored file, so each is kept within its pattern.
      u32 anchor = anchors == NULL ? 0 : least(anchors[i], length - window);
      hits[i - first] = pair(block->starts[i] + anchor, window);
    }
    u32 longest = pad_hits(hits, count);
    for (u32 i = 0; i < count; i += LONG_LANES) {
      Longs has_window = (Longs)(load_longs(hits + i) >> 32 != 0);
      store_longs(hits + i, window_keys(block->bytes, hits + i, longest) & has_window);
    }
    __builtin_memcpy(keys + first, hits, count * sizeof *keys);
  }
}

static void test_keys(Bloom filter, const u64 *keys, u32 count, u8 *passed) {
  for (u32 i = 0; i < count; i++) {
    passed[i] = bloom_contains(filter.words, filter.count, second_hash(keys[i]));
  }
}

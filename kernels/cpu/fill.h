// The passes over the list: filling the first filter, as FilterBuilder does, and feeding forward.

#define LAST_ANCHOR 255
#define GRAM_WEIGHT 2
#define SHORTEST_SHARED_WINDOW 32
#define MOST_SHARING 8

#define REGION_BITS 4
#define MOST_ROTATIONS 64
#define ROTATION_BITS ((u64)MOST_ROTATIONS - 1)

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

// Sets totals[n] to the rarity (negative log probability) of the first n bytes. It takes them eight
// at a time, so that the loop's end is mispredicted less often.
HELPER void sum_surprises(const u8 *surprises, const u8 *pattern, u32 length, u32 *totals) {
  u32 sum = 0;
  totals[1] = 0;
  for (size_t first = 1; first < length; first += 8) {
#pragma GCC unroll 8
    for (size_t i = first; i < first + 8; i++) {
      sum += surprises[__builtin_bswap16(load_short(pattern + i - 1))];
      totals[i + 1] = sum;
    }
  }
}

// The rarity of `length` bytes, from each of a vector of neighbouring starts.
HELPER Ints surprises_of(const u32 *totals, size_t length) {
  return load_ints(totals + length) - load_ints(totals + 1);
}

// The start of the window that, with its first and last grams, is rarest. The last wins a tie.
HELPER u32 best_anchor(const u32 *totals, u32 last_anchor, LengthClass class, u32 gram) {
  Ints inverse = ~(Ints){0};
  for (u32 first = 0; first <= last_anchor; first += INT_LANES, totals += INT_LANES) {
    Ints at = lane_numbers() + first;
    Ints grams = surprises_of(totals + class.first_offset, gram) +
                 surprises_of(totals + class.window - gram, gram);
    Ints scores = (surprises_of(totals, class.window) + GRAM_WEIGHT * grams) << 9 | at;
    inverse = smaller(inverse, ~(scores & (Ints)(at <= last_anchor)));
  }
  return ~smallest_lane(inverse) & 511;
}

// The bytes that an alphabet has so far. Other threads may be adding to it.
static ByteSet known_bytes(const u8 *alphabet) {
  u8 members[256];
  for (size_t i = 0; i < 256; i++) members[i] = __atomic_load_n(alphabet + i, __ATOMIC_RELAXED);
  return byte_set_of(members);
}

// Threads share the alphabet, so it is written only when a byte is not among the `known`.
HELPER void extend_alphabet(u8 *alphabet, ByteSet *known, const u8 *bytes, u32 count) {
  u64 found = 0;
  for (u32 at = 0; at < count; at += VECTOR_BYTES) {
    found |= find_members(*known, load_bytes(bytes + at)) << at;
  }
  if ((~found & low_bits(count)) == 0) return;
  for (size_t i = 0; i < count; i++) __atomic_store_n(alphabet + bytes[i], 1, __ATOMIC_RELAXED);
  *known = known_bytes(alphabet);
}

HELPER LengthClass class_of(const GateFill *gate, const PatternBlock *block, u32 i) {
  return gate->classes[least(block->ends[i] - block->starts[i], LONG_PATTERN)];
}

// The anchor at which a pattern holds the window of the latest n-gram of its class, or else a
// number above LAST_ANCHOR.
HELPER u32 inherited_anchor(const GateFill *gate, const PatternBlock *block, const u8 *anchors,
                            u32 index, u32 window) {
  u32 start = block->starts[index];
  for (u32 i = index; i-- > 0 && block->ends[i] >= start + window;) {
    if (class_of(gate, block, i).window == window) {
      return block->starts[i] + anchors[i] - start;
    }
  }
  return LAST_ANCHOR + 1;
}

// Chooses where in pattern i its window starts, and returns whether it is an earlier n-gram's.
HELPER bool choose_anchor(const GateFill *gate, const PatternBlock *block, u32 i, u8 *anchors,
                          u32 *totals) {
  LengthClass class = class_of(gate, block, i);
  u32 last_anchor = least(block->ends[i] - block->starts[i] - class.window, LAST_ANCHOR);
  bool shares = class.window >= SHORTEST_SHARED_WINDOW;
  u32 anchor = shares ? inherited_anchor(gate, block, anchors, i, class.window) : ~0U;
  bool inherited = anchor <= last_anchor;
  if (inherited) {
    anchors[i] = (u8)anchor;
  } else if (shares && i + 1 < block->count &&
             block->starts[i + 1] - block->starts[i] <= last_anchor) {
    // A late window lies in the n-grams that follow too.
    u32 last = i + MOST_SHARING - 1;
    anchors[i] =
        (u8)least(last_anchor, last < block->count ? block->starts[last] - block->starts[i] : ~0U);
  } else if (gate->surprises != NULL && last_anchor > 0) {
    sum_surprises(gate->surprises, block->bytes + block->starts[i], last_anchor + class.window,
                  totals);
    anchors[i] = (u8)best_anchor(totals, last_anchor, class, gate->gram);
  }
  return inherited;
}

// How many of a block's patterns are examined at once.
#define FILL_GROUP 64

// The windows that some patterns add to a gate.
typedef struct {
  u64 hits[FILL_GROUP + LONG_LANES];
  u32 first_grams[FILL_GROUP + INT_LANES];
  u32 first_rotations[FILL_GROUP];
  u32 patterns[FILL_GROUP];
  u32 count;
} NewWindows;

// Lists the windows of those patterns in the group from `first` on that belong to the gate.
static void choose_windows(const GateFill *shared_gate, const PatternBlock *shared_block, u32 first,
                           u8 *anchors, u32 *totals, NewWindows *added) {
  // Local copies, so that the compiler knows that no store changes them.
  const GateFill gate = *shared_gate;
  const PatternBlock block = *shared_block;
  // A branch on each pattern's class would often be mispredicted.
  u64 own = 0;
  for (u32 i = least(first + FILL_GROUP, block.count); i-- > first;) {
    own = 2 * own + (class_of(&gate, &block, i).window != 0);
  }
  // Anchors get a loop of their own, in which no step waits for the one before.
  for (u64 left = own; left != 0; left &= left - 1) {
    u32 i = first + lowest_bit(left);
    if (choose_anchor(&gate, &block, i, anchors, totals)) own ^= left & -left;
  }
  u32 count = 0;
  u64 latest = 0;
  for (; own != 0; own &= own - 1) {
    u32 i = first + lowest_bit(own);
    LengthClass class = class_of(&gate, &block, i);
    u32 start = block.starts[i] + anchors[i];
    added->hits[count] = pair(start, class.window);
    added->first_grams[count] = start + class.first_offset;
    added->first_rotations[count] = class.first_rotation;
    added->patterns[count] = i;
    // Overlapping n-grams often choose the same short window, whose bits are then set already.
    count += pair(start, class.window) != latest;
    latest = pair(start, class.window);
  }
  store_bytes(added->first_grams + count, (Bytes){0});
  added->count = count;
}

// Adds the grams of one window to the gate's fronts.
HELPER void add_to_fronts(const GateFill *gate, const u8 *grams) {
  for (u32 at = 0; gate->front_log != 0 && at < gate->stride; at++) {
    u64 hash = gram_hash(as_words(grams), at, gate->gram, gate->packed);
    __atomic_store_n(gate->front + (hash >> (64 - gate->front_log)), 1, __ATOMIC_RELAXED);
  }
  for (u32 at = 0; gate->context_front.log != 0 && at < gate->stride; at++) {
    add_to_context_front(gate->context_front, grams + at, gate->gram);
  }
}

// Buffers the hashes of the windows and of their grams. It stops after a window that leaves a
// region nearly full, and returns that window's index, or else the number of windows.
static u32 buffer_windows(const GateFill *shared_gate, const u8 *bytes, NewWindows *added,
                          ByteSet *known) {
  const GateFill gate = *shared_gate;
  GramForm form = gate.packed ? PACKED_GRAM : gate.gram > 8 ? WIDE_GRAM : NARROW_GRAM;
  u32 longest = pad_hits(added->hits, added->count);
  for (u32 first = 0; first < added->count; first += LONG_LANES) {
    u64 keys[LONG_LANES];
    u64 hashes[MOST_ROTATIONS][LONG_LANES];
    store_longs(keys, window_keys(bytes, added->hits + first, longest));
    Places at = {.listed = true, .list = load_indexes(added->first_grams + first, 1)};
    for (size_t phase = 0; phase < gate.stride; phase++) {
      store_longs(hashes[phase], mix_hashes(gram_hashes(bytes + phase, at, gate.gram, form)));
    }
    for (u32 lane = 0; lane < least(added->count - first, LONG_LANES); lane++) {
      const u8 *grams = bytes + added->first_grams[first + lane];
      extend_alphabet(gate.alphabet, known, grams, gate.stride - 1 + gate.gram);
      add_to_fronts(&gate, grams);
      u32 fullest = buffer_hash(gate.windows, gate.depth, keys[lane], 0);
      u32 rotation = added->first_rotations[first + lane];
      for (u32 phase = 0; phase < gate.stride; phase++) {
        u32 size = buffer_hash(gate.grams, gate.depth, hashes[phase][lane], rotation + phase);
        fullest = size > fullest ? size : fullest;
      }
      // The next window may add a hash for each rotation to one region.
      if (fullest + MOST_ROTATIONS > gate.depth) return first + lane;
    }
  }
  return added->count;
}

static u32 hash_patterns(const GateFill *gate, const PatternBlock *block, u32 first_pattern,
                         u8 *anchors) {
  u32 totals[LAST_ANCHOR + LONG_PATTERN + 1 + INT_LANES + 8] = {0};
  ByteSet known = known_bytes(gate->alphabet);
  for (u32 first = first_pattern; first < block->count; first += FILL_GROUP) {
    NewWindows added;
    choose_windows(gate, block, first, anchors, totals, &added);
    u32 last = buffer_windows(gate, block->bytes, &added, &known);
    if (last < added.count) return added.patterns[last] + 1;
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

// The first filter's scan, and the second filter. FilterTables defines the tables.

// How far past a tile a gram that starts in it is read. The host pads text and scratch by as much.
#define TILE_MARGIN 64

HELPER u32 lowest_bit(u64 bits) {
  u64 below = ~bits & (bits - 1);
  return BIT_COUNT((u32)below) + BIT_COUNT((u32)(below >> 32));
}

// Probes one gate at every `stride`-th byte, and appends the windows that pass and lie inside the
// text. A group copies a tile of text to its scratch with wide, coalesced loads, and hashes from
// there. The front has one bit a slot, and follows the tile in the scratch if `cached_front_words`
// is not 0.
//
// `counts[count_at]` ends above `capacity` if hits were lost.
//
// `text` is aligned as a Wide is. It is declared as words because rusticl cannot compile a cast
// from a pointer to Wide to a pointer to its first member.
KERNEL probe_windows(GLOBAL const u64 *text, u32 length, u32 tile_bytes, u32 gram, u32 packed,
                     u32 stride, GLOBAL const u32 *front, u32 front_bits, u32 cached_front_words,
                     GLOBAL const u64 *gate, u32 gate_words, GLOBAL const u32 *rotation_windows,
                     GLOBAL const u32 *rotation_offsets, u32 rotation_count,
                     GLOBAL const u64 *windows, u32 window_words, GLOBAL u64 *hits,
                     GLOBAL u32 *counts, u32 count_at, u32 capacity SCRATCH_PARAMETER) {
  GLOBAL u32 *hit_count = counts + count_at;
  LOCAL u32 *cached_front = (LOCAL u32 *)(scratch + (tile_bytes + TILE_MARGIN) / 8);
  cache_words(cached_front, front, cached_front_words);
  u64 used_rotations = ~(u64)0 >> (64 - rotation_count);
  // A thread stops at its first lost hit, so the count cannot wrap around.
  bool full = false;

  for (u32 tile = GROUP * tile_bytes; tile < length; tile += GROUPS * tile_bytes) {
    u32 size = least(tile_bytes, length - tile);
    for (u32 i = MEMBER; i < (size + TILE_MARGIN) / 16; i += MEMBERS) {
      Wide bytes = ((GLOBAL const Wide *)text)[tile / 16 + i];
      // NOLINTNEXTLINE(bugprone-implicit-widening-of-multiplication-result): the index is small.
      scratch[2 * i] = bytes.low;
      scratch[2 * i + 1] = bytes.high;
    }
    BARRIER();

    u32 first = (stride - tile % stride) % stride;
    for (u32 at = first + MEMBER * stride; at < size && tile + at + gram <= length && !full;
         at += MEMBERS * stride) {
      u64 hash = gram_hash(scratch, at, gram, packed);
      if (front_bits != 0) {
        u32 slot = (u32)(hash >> (64 - front_bits));
        u32 word = cached_front_words != 0 ? cached_front[slot / 32] : front[slot / 32];
        if ((word >> (slot % 32) & 1) == 0) continue;
      }
      hash = mix_hash(hash);
      u64 rotations = bloom_rotations(gate[bloom_slot(hash, gate_words)], hash) & used_rotations;
      for (; rotations != 0 && !full; rotations &= rotations - 1) {
        u32 rotation = lowest_bit(rotations);
        u32 window = rotation_windows[rotation];
        // A start before the text wraps around, and so exceeds the length.
        u32 start = tile + at - rotation_offsets[rotation];
        if (start >= length || start + window > length) continue;
        u64 key = window_key(text, start, window);
        if (!bloom_contains(windows, window_words, key)) continue;
        u32 index = ATOMIC_INCREMENT(hit_count);
        full = index >= capacity;
        if (!full) hits[index] = pair(start, window);
      }
    }
    BARRIER();
  }
  if (LOOPS_WERE_CUT()) ATOMIC_OR(hit_count, 0x80000000u);
}

KERNEL clear_words(GLOBAL u64 *words, u32 count) {
  if (THREAD < count) words[THREAD] = 0;
}

// Sets each key's bits, a half word at a time: OpenCL 1.2 has no 64-bit atomics.
KERNEL feed_keys(GLOBAL const u64 *keys, u32 count, GLOBAL u32 *halves, u32 words) {
  if (THREAD >= count) return;
  u64 hash = second_hash(keys[THREAD]);
  u64 bits = bloom_bits(hash);
  GLOBAL u32 *word = halves + 2 * (u64)bloom_slot(hash, words);
  ATOMIC_OR(word, (u32)bits);
  ATOMIC_OR(word + 1, (u32)(bits >> 32));
}

KERNEL test_keys(GLOBAL const u64 *keys, u32 count, GLOBAL const u64 *filter, u32 words,
                 GLOBAL u8 *passed) {
  if (THREAD < count) passed[THREAD] = bloom_contains(filter, words, second_hash(keys[THREAD]));
}

// Hashes many windows of text, and fetches their words of a table.

// As window_key. Mixed lengths would make its loop unpredictable, so this has one path up to 24
// bytes and another up to 64.
HELPER u64 mixed_length_key(const u8 *window, u32 length) {
  if (length > 64) return window_key(as_words(window), 0, length);
  if (length > 24) {
    u64 state = length * SECOND_MULTIPLIER;
    for (u32 at = 0; at < 56; at += 8) {
      u64 next =
          rotate_left((state ^ load_word(window + least(at, length - 8))) * GRAM_MULTIPLIER, 29);
      state = at < 24 ? next : state ^ ((state ^ next) & -(u64)(at + 8 < length));
    }
    return mix_hash((state ^ load_word(window + length - 8)) * GRAM_MULTIPLIER);
  }
  u64 first = load_word(window);
  u64 none = length * SECOND_MULTIPLIER;
  u64 one = rotate_left((none ^ first) * GRAM_MULTIPLIER, 29);
  u64 two = rotate_left((one ^ load_word(window + 8)) * GRAM_MULTIPLIER, 29);
  u64 hash = none ^ ((none ^ one) & -(u64)(length > 8)) ^ ((one ^ two) & -(u64)(length > 16));
  u32 tail = least(length, 8);
  u64 last = load_word(window + length - tail) & ~(u64)0 >> ((64 - 8 * tail) & 63);
  return mix_hash((hash ^ last) * GRAM_MULTIPLIER);
}

// Each hit is a pair of a position and a length.
HELPER void hash_hits(const u8 *text, const u64 *hits, u32 count, u64 mask, u64 *keys) {
  for (u32 i = 0; i < count; i++) {
    keys[i] = mixed_length_key(text + (u32)hits[i], (u32)(hits[i] >> 32)) & mask;
  }
}

// A loop of its own, and so short that the processor has many of its misses in flight. Inside a
// longer loop, even a prefetch waits for its address to be translated.
HELPER void fetch_words(Bloom table, const u64 *keys, u32 count, u64 *words) {
  for (u32 i = 0; i < count; i++) {
    ((volatile u64 *)words)[i] = table.words[bloom_slot(keys[i], table.count)];
  }
}

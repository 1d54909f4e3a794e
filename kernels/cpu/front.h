// The front of a gate: a bit table, small enough to stay in cache, that is tested first.

// Four probes must lie within one 16-byte part of a vector.
#define WIDEST_VECTOR_STRIDE 4

// Spreads text so that lane i holds the four bytes at i * stride. With a stride of 3, `parts` moves
// bytes 0-15 to the first 16-byte part and bytes 12-27 to the second. Within each part, `bytes`
// then picks 0-3, 3-6, 6-9 and 9-12.
typedef struct {
  Ints parts;
  Bytes bytes;
} Spread;

HELPER Spread spread_for(u32 stride) {
  Spread spread = {{0}, {0}};
  for (u32 i = 0; i < INT_LANES; i++) spread.parts[i] = i / 4 * stride + i % 4;
  for (u32 i = 0; i < VECTOR_BYTES; i++) spread.bytes[i] = (u8)(i % 16 / 4 * stride + i % 4);
  return spread;
}

HELPER Ints load_spread(const u8 *text, Spread spread) {
  return (Ints)shuffle((Bytes)permute(load_ints(text), spread.parts), spread.bytes);
}

// How many probes go through the front at once.
#define FRONT_PROBES 256

// The slots of the grams at `text + i * stride`. A slot lies in the high half of a gram's 64-bit
// hash, so only that half is computed.
HELPER Ints front_slots(const Gate *gate, const u8 *text, Spread spread, bool wide) {
  u64 multiplier = GRAM_MULTIPLIER << (64 - 8 * gate->gram);
  Ints head = load_spread(text, spread);
  Ints hash = head * (u32)(multiplier >> 32);
  if (wide) {
    hash += multiply_high(head, (u32)multiplier) + load_spread(text + 4, spread) * (u32)multiplier;
  }
  return hash >> (32 - gate->front_log);
}

HELPER void store_slots(Ints slots, u32 *word_indexes, u32 *bit_indexes) {
  store_bytes(word_indexes, (Bytes)(slots >> 5));
  store_bytes(bit_indexes, (Bytes)(slots & 31));
}

// Sets bit i of `passed` if the gram at `text + i * stride` passes the front, for up to
// FRONT_PROBES of them. Bits from `count` on are undefined.
HELPER void probe_front(const Gate *gate, const u8 *text, u32 count, Spread spread, u64 *passed) {
  u32 words[FRONT_PROBES];
  u32 bits[FRONT_PROBES];
  u32 rounded = (count + INT_LANES - 1) / INT_LANES * INT_LANES;
  size_t stride = gate->stride;
  if (stride > WIDEST_VECTOR_STRIDE) {
    for (u32 i = 0; i < rounded; i++) {
      u64 hash = gram_hash(as_words(text), least(i, count - 1) * gate->stride, least(gate->gram, 8),
                           false);
      u32 slot = (u32)(hash >> (64 - gate->front_log));
      words[i] = slot >> 5;
      bits[i] = slot & 31;
    }
  } else if (gate->gram > 4) {
    for (u32 i = 0; i < count; i += INT_LANES) {
      prefetch_text(text + i * stride);
      store_slots(front_slots(gate, text + i * stride, spread, true), words + i, bits + i);
    }
  } else {
    for (u32 i = 0; i < count; i += INT_LANES) {
      prefetch_text(text + i * stride);
      store_slots(front_slots(gate, text + i * stride, spread, false), words + i, bits + i);
    }
  }
#ifndef HAS_FETCH_INTS
  // Scalar loads measure faster than gather instructions. Without `volatile`, the compiler would
  // assemble vectors from them a lane at a time.
  volatile u32 *fetched = words;
  for (size_t i = 0; i < rounded; i += INT_LANES) {
#pragma GCC unroll 16
    for (size_t lane = i; lane < i + INT_LANES; lane++) fetched[lane] = gate->front[words[lane]];
  }
#endif
  for (u32 first = 0; first < count; first += 64) {
    u64 found = 0;
    for (u32 i = first; i < least(count, first + 64); i += INT_LANES) {
#ifdef HAS_FETCH_INTS
      Ints fetched_words = fetch_ints(gate->front, words + i);
#else
      Ints fetched_words = load_ints(words + i);
#endif
      found |= (u64)nonzero_ints(fetched_words >> load_ints(bits + i) & 1) << i % 64;
    }
    passed[first / 64] = found;
  }
}

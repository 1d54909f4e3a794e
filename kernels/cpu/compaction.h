// Removing bytes from a vector.

// For each set of eight bits, the positions of those that are set, one in each byte from the
// lowest.
#define PLACE_OF_BIT(set, i) \
  ((u64)(((set) >> (i)) & 1) * (i) << 8 * __builtin_popcount((set) & ((1 << (i)) - 1)))
#define PLACES_1(set)                                                                          \
  (PLACE_OF_BIT(set, 1) | PLACE_OF_BIT(set, 2) | PLACE_OF_BIT(set, 3) | PLACE_OF_BIT(set, 4) | \
   PLACE_OF_BIT(set, 5) | PLACE_OF_BIT(set, 6) | PLACE_OF_BIT(set, 7))
#define PLACES_4(set) PLACES_1(set), PLACES_1((set) + 1), PLACES_1((set) + 2), PLACES_1((set) + 3)
#define PLACES_16(set) PLACES_4(set), PLACES_4((set) + 4), PLACES_4((set) + 8), PLACES_4((set) + 12)
#define PLACES_64(set) \
  PLACES_16(set), PLACES_16((set) + 16), PLACES_16((set) + 32), PLACES_16((set) + 48)
static const u64 PLACES_OF_BITS[256] = {PLACES_64(0), PLACES_64(64), PLACES_64(128),
                                        PLACES_64(192)};

// Stores the bytes whose bits are set, side by side, and returns their end. It writes up to 8 more.
HELPER u8 *keep_bytes(Bytes v, u64 wanted, u8 *into) {
  Longs places = {0};
  Longs halves = {0};
  for (u32 lane = 0; lane < LONG_LANES; lane++) {
    places[lane] = PLACES_OF_BITS[wanted >> 8 * lane & 0xff];
    halves[lane] = lane % 2 * 0x0808080808080808;
  }
  Longs packed = (Longs)shuffle(v, (Bytes)(places | halves));
  for (u32 lane = 0; lane < LONG_LANES; lane++) {
    u64 word = packed[lane];
    __builtin_memcpy(into, &word, sizeof word);
    into += __builtin_popcountll(wanted >> 8 * lane & 0xff);
  }
  return into;
}

// Each byte is 0xff if its bit is set, and otherwise 0.
HELPER Bytes bytes_of_bits(u64 bits) {
  Longs own_byte = {0};
  for (u32 lane = 0; lane < LONG_LANES; lane++) own_byte[lane] = lane * 0x0101010101010101;
  Bytes own_bit = (Bytes)((Longs){0} + 0x8040201008040201);
  return (Bytes)((shuffle((Bytes)((Longs){0} + bits), (Bytes)own_byte) & own_bit) == own_bit);
}

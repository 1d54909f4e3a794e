// Removing bytes from a vector.

#ifndef HAS_KEEP_BYTES
// Stores the bytes whose bits are set, side by side, and returns their end. It may overwrite a
// whole vector.
HELPER u8 *keep_bytes(Bytes v, u64 wanted, u8 *into) {
  Longs places = {0};
  Longs halves = {0};
  for (u32 lane = 0; lane < LONG_LANES; lane++) {
    places[lane] = BIT_NUMBERS[wanted >> 8 * lane & 0xff];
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
#endif

// Each byte is 0xff if its bit is set, and otherwise 0.
HELPER Bytes bytes_of_bits(u64 bits) {
  Longs own_byte = {0};
  for (u32 lane = 0; lane < LONG_LANES; lane++) own_byte[lane] = lane * 0x0101010101010101;
  Bytes own_bit = (Bytes)((Longs){0} + 0x8040201008040201);
  return (Bytes)((shuffle((Bytes)((Longs){0} + bits), (Bytes)own_byte) & own_bit) == own_bit);
}

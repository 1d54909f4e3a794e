// Bit masks of text, and lists of their positions.

// Bit i is set if the byte at `at + i` is in the text and is one of the two.
HELPER u64 find_either(Text text, u32 at, u8 first, u8 second) {
  Bytes bytes = load_bytes(text.bytes + at);
  return high_bits((Bytes)((bytes == first) | (bytes == second))) & low_bits(text.to - at);
}

// Writes `first + stride * i` for each set bit i, and returns how many. They are written several at
// a time, without a branch between, so up to 16 places beyond them are overwritten.
HELPER u32 list_bits(u64 bits, u32 first, u32 stride, u32 *into) {
  u32 count = (u32)__builtin_popcountll(bits);
#ifdef HAS_LOWEST_BITS
  for (u32 left = count;; left -= INT_LANES, into += INT_LANES) {
    Ints positions = lowest_bits(bits);
    store_bytes(into, (Bytes)(first + stride * positions));
    if (left <= INT_LANES) break;
    bits &= ~(u64)1 << positions[INT_LANES - 1];
  }
#else
  do {
    for (u32 i = 0; i < 4; i++, bits &= bits - 1) {
      *into++ = first + stride * lowest_bit(bits | (u64)1 << 63);
    }
  } while (bits != 0);
#endif
  return count;
}

// Bit masks of text, and lists of their positions.

// Bit i is set if the byte at `at + i` is in the text and is one of the two.
HELPER u64 find_either(Text text, u32 at, u8 first, u8 second) {
  Bytes bytes = load_bytes(text.bytes + at);
  return high_bits((Bytes)((bytes == first) | (bytes == second))) & low_bits(text.to - at);
}

// A set of byte values: bit b % 8 of entry b / 8 is set if b is a member.
typedef struct {
  // Entries 0 to 15 in every 16-byte part, and entries 16 to 31. Where a shuffle spans the vector,
  // `low` has all 32 entries twice.
  Bytes low;
  Bytes high;
} ByteSet;

// The set of the values b for which members[b] is not 0.
HELPER ByteSet byte_set_of(const u8 *members) {
  u8 entries[64];
  for (size_t at = 0; at < 512; at += VECTOR_BYTES) {
    u64 bits = nonzero_bytes(load_bytes(members + at % 256));
    __builtin_memcpy(entries + at / 8, &bits, VECTOR_BYTES / 8);
  }
#ifdef HAS_WIDE_SHUFFLE
  return (ByteSet){.low = load_bytes(entries)};
#else
  return (ByteSet){repeat16(entries), repeat16(entries + 16)};
#endif
}

// Bit i is set if byte i is in the set.
HELPER u64 find_members(ByteSet set, Bytes bytes) {
  Bytes at = (Bytes)((Ints)bytes >> 3);
#ifdef HAS_WIDE_SHUFFLE
  Bytes entries = wide_shuffle(set.low, at);
#else
  Bytes is_high = (Bytes)(bytes >= 128);
  Bytes entries = (shuffle(set.low, at & 15) & ~is_high) | (shuffle(set.high, at & 15) & is_high);
#endif
  return nonzero_bytes(entries & bit_named_by(bytes));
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

// A bit for each of up to 64 masks that is not 0. Whole vectors of them are read.
HELPER u64 nonzero_masks(const u64 *masks, u32 count) {
  u64 bits = 0;
  for (u32 i = 0; i < count; i += LONG_LANES) {
    bits |= (u64)nonzero_longs(load_longs(masks + i)) << i;
  }
  return bits & low_bits(count);
}

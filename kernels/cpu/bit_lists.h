// Turns masks into lists of numbers. A loop over the set bits would be mispredicted at each mask.

typedef u16 EightShorts __attribute__((vector_size(16)));
typedef u8 EightBytes __attribute__((vector_size(8)));

#define BITS_BELOW(m, bit) __builtin_popcount((m) % (1 << (bit)))
#define NUMBER(m, bit) ((u64)((m) >> (bit)&1) * (bit) << 8 * BITS_BELOW(m, bit))
#define NUMBERS(m)                                                                           \
  (NUMBER(m, 1) | NUMBER(m, 2) | NUMBER(m, 3) | NUMBER(m, 4) | NUMBER(m, 5) | NUMBER(m, 6) | \
   NUMBER(m, 7))
#define NUMBERS_4(m) NUMBERS(m), NUMBERS((m) + 1), NUMBERS((m) + 2), NUMBERS((m) + 3)
#define NUMBERS_16(m) NUMBERS_4(m), NUMBERS_4((m) + 4), NUMBERS_4((m) + 8), NUMBERS_4((m) + 12)
#define NUMBERS_64(m) \
  NUMBERS_16(m), NUMBERS_16((m) + 16), NUMBERS_16((m) + 32), NUMBERS_16((m) + 48)

// For each mask of eight bits, the numbers of those that are set, in the bytes of a word.
static const u64 BIT_NUMBERS[256] = {NUMBERS_64(0), NUMBERS_64(64), NUMBERS_64(128),
                                     NUMBERS_64(192)};

#undef BITS_BELOW
#undef NUMBER
#undef NUMBERS
#undef NUMBERS_4
#undef NUMBERS_16
#undef NUMBERS_64

// Writes `first` plus the number of each set bit in a mask of `width` bits, and returns how many.
// It may overwrite eight entries after those.
HELPER u32 list_dense_bits(u64 mask, u32 width, u32 first, u16 *into) {
  u32 count = 0;
#pragma GCC unroll 8
  for (u32 bit = 0; bit < width; bit += 8) {
    u32 part = mask >> bit & 0xff;
    EightBytes bytes = (EightBytes)BIT_NUMBERS[part];
    EightShorts numbers = {bytes[0], bytes[1], bytes[2], bytes[3],
                           bytes[4], bytes[5], bytes[6], bytes[7]};
    numbers += (u16)(first + bit);
    __builtin_memcpy(into + count, &numbers, sizeof numbers);
    count += (u32)__builtin_popcount(part);
  }
  return count;
}

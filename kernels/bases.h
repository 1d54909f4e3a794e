// Reading a text of packed bases, as PackedBases defines it.

#define BASE_MARGIN 64
#define LOW_BASE_BITS ((u64)0x5555555555555555)

typedef struct {
  GLOBAL const u64 *words;
  GLOBAL const u32 *breaks;
  u32 letters;
  u32 break_count;
} Bases;

HELPER Bases packed_text(GLOBAL const u64 *words, u32 letters, u32 break_count) {
  Bases text = {words, (GLOBAL const u32 *)words + letters / 16, letters, break_count};
  return text;
}

// The lowest `count` bits, which may be 0 to 64.
HELPER u64 first_bits(u32 count) { return count >= 64 ? ~(u64)0 : ((u64)1 << count) - 1; }

// The 64 bits that start at bit `shift % 64` of a word.
HELPER u64 bits_from(GLOBAL const u64 *word, u32 shift) {
  return word[0] >> (shift & 63) | word[1] << 1 << (~shift & 63);
}

// The 32 bases from a position on.
HELPER u64 bases_at(GLOBAL const u64 *words, u32 position) {
  return bits_from(words + position / 32, 2 * position);
}

// The other strand of 16 bases.
HELPER u32 other_strand_of_half(u32 bases) {
  u32 word = bases >> 24 | (bases >> 8 & 0xff00) | (bases & 0xff00) << 8 | bases << 24;
  word = (word >> 4 & 0x0f0f0f0f) | (word & 0x0f0f0f0f) << 4;
  word = (word >> 2 & 0x33333333) | (word & 0x33333333) << 2;
  return word ^ 0xaaaaaaaa;
}

HELPER u64 other_strand(u64 bases) {
  return (u64)other_strand_of_half((u32)bases) << 32 | other_strand_of_half((u32)(bases >> 32));
}

// The low bit of each base that differs, given the XOR of two words.
HELPER u64 differing_bases(u64 difference) {
  return (difference | difference >> 1) & LOW_BASE_BITS;
}

// How many of the first `length` bases have their low bit set.
HELPER u32 count_bases(u64 low_bits, u32 length) {
  u64 bits = low_bits & first_bits(2 * length);
  return BIT_COUNT((u32)bits) + BIT_COUNT((u32)(bits >> 32));
}

HELPER u32 break_start(Bases text, u32 index) { return text.breaks[index] >> 5; }

HELPER u32 break_end(Bases text, u32 index) {
  return break_start(text, index) + (text.breaks[index] & 31) + 1;
}

// The first break that starts at or after a position, or their count. Neighbouring threads take
// nearly the same path, so the search stays in the cache.
HELPER u32 break_from(Bases text, u32 position) {
  u32 low = 0;
  for (u32 high = text.break_count; low < high;) {
    u32 middle = (low + high) / 2;
    if (break_start(text, middle) < position) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// The low bit of each ambiguous letter among the 32 from a position on.
HELPER u64 ambiguous_at(Bases text, u32 position) {
  u64 ambiguous = 0;
  for (u32 i = break_from(text, position & ~31U);
       i < text.break_count && break_start(text, i) < position + 32; i++) {
    u32 start = break_start(text, i);
    u64 run = first_bits(2 * (break_end(text, i) - start));
    ambiguous |= start >= position ? run << 2 * (start - position) : run >> 2 * (position - start);
  }
  return ambiguous & LOW_BASE_BITS;
}

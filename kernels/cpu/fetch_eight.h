// Table lookups for both x86 sets. Loads that fill a vector, and blends, measure faster than a
// gather instruction.
#include <immintrin.h>

// table[at[i]] in each of eight lanes.
HELPER __m256i fetch_eight(const u32 *table, const u32 *at) {
  __m256i pairs[4];
#pragma GCC unroll 4
  for (size_t i = 0; i < 4; i++) {
    // One load gets two indexes, which leaves more loads for the table.
    u64 two;
    __builtin_memcpy(&two, at + 2 * i, sizeof two);
    pairs[i] = _mm256_blend_epi32(_mm256_set1_epi32((int)table[(u32)two]),
                                  _mm256_set1_epi32((int)table[two >> 32]), 0xaa);
  }
  return _mm256_blend_epi32(_mm256_blend_epi32(pairs[0], pairs[1], 0xcc),
                            _mm256_blend_epi32(pairs[2], pairs[3], 0xcc), 0xf0);
}

// The kernel set for AVX2 with BMI2: Intel from Haswell on, AMD from Excavator on.
#include <immintrin.h>

#define VECTOR_BYTES 32
#include "vectors.h"

HELPER u64 high_bits(Bytes v) { return (u32)_mm256_movemask_epi8((__m256i)v); }

HELPER u64 nonzero_bytes(Bytes v) { return high_bits((Bytes)(v == 0)) ^ 0xffffffff; }

HELPER u32 nonzero_ints(Ints v) { return (u32)_mm256_movemask_ps((__m256)(v == 0)) ^ 0xff; }

HELPER u32 nonzero_longs(Longs v) { return (u32)_mm256_movemask_pd((__m256d)(v == 0)) ^ 0xf; }

HELPER Bytes repeat16(const u8 *table) {
  return (Bytes)_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table));
}

HELPER Bytes shuffle(Bytes table, Bytes at) {
  return (Bytes)_mm256_shuffle_epi8((__m256i)table, (__m256i)at);
}

HELPER Ints permute(Ints v, Ints at) {
  return (Ints)_mm256_permutevar8x32_epi32((__m256i)v, (__m256i)at);
}

HELPER Ints smaller(Ints a, Ints b) { return (Ints)_mm256_min_epu32((__m256i)a, (__m256i)b); }

HELPER Ints gather(const u32 *table, Ints at) {
  return (Ints)_mm256_i32gather_epi32((const int *)table, (__m256i)at, 4);
}

HELPER Ints multiply_high(Ints v, u32 by) {
  __m256i factor = _mm256_set1_epi32((int)by);
  __m256i even = _mm256_mul_epu32((__m256i)v, factor);
  __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64((__m256i)v, 32), factor);
  return (Ints)_mm256_blend_epi32(_mm256_srli_epi64(even, 32), odd, 0xaa);
}

// The lane `first` in the even lanes, and the next in the odd ones.
HELPER __m256i fill_two(IntSource source, size_t first) {
  return _mm256_blend_epi32(_mm256_set1_epi32((int)int_of_lane(source, first)),
                            _mm256_set1_epi32((int)int_of_lane(source, first + 1)), 0xaa);
}

#define HAS_FILL_INTS
HELPER Ints fill_ints(IntSource source) {
  __m256i low = _mm256_blend_epi32(fill_two(source, 0), fill_two(source, 2), 0xcc);
  __m256i high = _mm256_blend_epi32(fill_two(source, 4), fill_two(source, 6), 0xcc);
  return (Ints)_mm256_blend_epi32(low, high, 0xf0);
}

// For each set of lanes, the halves of those lanes in order, as one hex digit each.
static const u32 KEPT_HALVES[16] = {0,      0x10,     0x32,     0x3210,    0x54,   0x5410,
                                    0x5432, 0x543210, 0x76,     0x7610,    0x7632, 0x763210,
                                    0x7654, 0x765410, 0x765432, 0x76543210};

#define HAS_KEEP_LONGS
HELPER u32 keep_longs(Longs v, u32 wanted, u64 *into) {
  Ints at = ((Ints){0} + KEPT_HALVES[wanted]) >> (Ints){0, 4, 8, 12, 16, 20, 24, 28};
  store_bytes(into, (Bytes)permute((Ints)v, at));
  return (u32)__builtin_popcount(wanted);
}

#define KERNEL_SET avx2_kernels
#include "kernels.h"

// The kernel set for AVX-512 F, BW, DQ, VL, VBMI and VBMI2: Intel from Ice Lake on, AMD from Zen 4
// on.
#include <immintrin.h>

#define VECTOR_BYTES 64
#include "vectors.h"

HELPER u64 high_bits(Bytes v) { return _mm512_movepi8_mask((__m512i)v); }

HELPER u64 nonzero_bytes(Bytes v) { return _mm512_test_epi8_mask((__m512i)v, (__m512i)v); }

HELPER u32 nonzero_ints(Ints v) { return _mm512_test_epi32_mask((__m512i)v, (__m512i)v); }

HELPER u32 nonzero_longs(Longs v) { return _mm512_test_epi64_mask((__m512i)v, (__m512i)v); }

HELPER Bytes repeat16(const u8 *table) {
  return (Bytes)_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table));
}

HELPER Bytes shuffle(Bytes table, Bytes at) {
  return (Bytes)_mm512_shuffle_epi8((__m512i)table, (__m512i)at);
}

HELPER Ints permute(Ints v, Ints at) {
  return (Ints)_mm512_permutexvar_epi32((__m512i)at, (__m512i)v);
}

HELPER Ints smaller(Ints a, Ints b) { return (Ints)_mm512_min_epu32((__m512i)a, (__m512i)b); }

HELPER Ints gather(const u32 *table, Ints at) {
  return (Ints)_mm512_i32gather_epi32((__m512i)at, table, 4);
}

HELPER Ints multiply_high(Ints v, u32 by) {
  __m512i factor = _mm512_set1_epi32((int)by);
  __m512i even = _mm512_mul_epu32((__m512i)v, factor);
  __m512i odd = _mm512_mul_epu32(_mm512_srli_epi64((__m512i)v, 32), factor);
  return (Ints)_mm512_mask_blend_epi32(0xaaaa, _mm512_srli_epi64(even, 32), odd);
}

// table[at % 64], across the whole vector.
#define HAS_WIDE_SHUFFLE
HELPER Bytes wide_shuffle(Bytes table, Bytes at) {
  return (Bytes)_mm512_permutexvar_epi8((__m512i)at, (__m512i)table);
}

// The positions of the lowest set bits, one in each lane. Lanes that are left over hold anything.
#define HAS_LOWEST_BITS
HELPER Ints lowest_bits(u64 bits) {
  static const u64 positions[8] = {0x0706050403020100, 0x0f0e0d0c0b0a0908, 0x1716151413121110,
                                   0x1f1e1d1c1b1a1918, 0x2726252423222120, 0x2f2e2d2c2b2a2928,
                                   0x3736353433323130, 0x3f3e3d3c3b3a3938};
  __m512i all = _mm512_loadu_si512(positions);
  __m512i chosen = _mm512_mask_compress_epi8(all, bits, all);
  return (Ints)_mm512_cvtepu8_epi32(_mm512_castsi512_si128(chosen));
}

// Four lanes from `first` on, in every 16-byte part.
HELPER __m512i fill_four(IntSource source, size_t first) {
  __m512i ints = _mm512_set1_epi32((int)int_of_lane(source, first));
  ints = _mm512_mask_set1_epi32(ints, 0x2222, (int)int_of_lane(source, first + 1));
  ints = _mm512_mask_set1_epi32(ints, 0x4444, (int)int_of_lane(source, first + 2));
  return _mm512_mask_set1_epi32(ints, 0x8888, (int)int_of_lane(source, first + 3));
}

#define HAS_FILL_INTS
HELPER Ints fill_ints(IntSource source) {
  __m512i low = _mm512_mask_blend_epi32(0xf0f0, fill_four(source, 0), fill_four(source, 4));
  __m512i high = _mm512_mask_blend_epi32(0xf0f0, fill_four(source, 8), fill_four(source, 12));
  return (Ints)_mm512_mask_blend_epi32(0xff00, low, high);
}

#define HAS_TEST_BITS
HELPER u64 test_bits(Ints words, Bytes bits) {
  __m512i offsets = (__m512i)(((Longs)bits & 0x1f1f1f1f1f1f1f1f) | 0x2020202000000000);
  return _mm512_test_epi8_mask(_mm512_multishift_epi64_epi8(offsets, (__m512i)words),
                               _mm512_set1_epi8(1));
}

#define HAS_WIDEN
HELPER Longs widen(const u32 *ints) {
  return (Longs)_mm512_cvtepu32_epi64(_mm256_loadu_si256((const void *)ints));
}

#define HAS_ROTATE_LONGS
HELPER Longs rotate_longs(Longs v, Longs bits) {
  return (Longs)_mm512_rorv_epi64((__m512i)v, (__m512i)bits);
}

#define HAS_KEEP_BYTES
HELPER u8 *keep_bytes(Bytes v, u64 wanted, u8 *into) {
  _mm512_storeu_si512(into, _mm512_mask_compress_epi8((__m512i)v, wanted, (__m512i)v));
  return into + __builtin_popcountll(wanted);
}

#define HAS_KEEP_LONGS
HELPER u32 keep_longs(Longs v, u32 wanted, u64 *into) {
  _mm512_storeu_si512(into, _mm512_mask_compress_epi64((__m512i)v, (__mmask8)wanted, (__m512i)v));
  return (u32)__builtin_popcount(wanted);
}

#define KERNEL_SET avx512_kernels
#include "kernels.h"

// The kernel set for NEON, which every Arm64 processor has.
#include <arm_neon.h>

#define VECTOR_BYTES 16
#include "vectors.h"

// NEON has no instruction that collects a bit from each lane, so lanes are weighted and summed.
HELPER u64 nonzero_bytes(Bytes v) {
  const Bytes weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  uint8x16_t weighted = (uint8x16_t)((Bytes)(v != 0) & weights);
  return vaddv_u8(vget_low_u8(weighted)) | (u32)vaddv_u8(vget_high_u8(weighted)) << 8;
}

HELPER u64 high_bits(Bytes v) { return nonzero_bytes(v & 0x80); }

HELPER u32 nonzero_ints(Ints v) {
  const Ints weights = {1, 2, 4, 8};
  return vaddvq_u32((uint32x4_t)((Ints)(v != 0) & weights));
}

HELPER u32 nonzero_longs(Longs v) { return (u32)(v[0] != 0) | (u32)(v[1] != 0) << 1; }

HELPER Bytes repeat16(const u8 *table) { return load_bytes(table); }

HELPER Bytes shuffle(Bytes table, Bytes at) {
  return (Bytes)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)at);
}

HELPER Ints permute(Ints v, Ints at) {
  return (Ints)shuffle((Bytes)v, (Bytes)(at * 0x04040404 + 0x03020100));
}

HELPER Ints smaller(Ints a, Ints b) { return (Ints)vminq_u32((uint32x4_t)a, (uint32x4_t)b); }

HELPER Ints gather(const u32 *table, Ints at) {
  return (Ints){table[at[0]], table[at[1]], table[at[2]], table[at[3]]};
}

HELPER Ints multiply_high(Ints v, u32 by) {
  uint64x2_t low = vmull_n_u32(vget_low_u32((uint32x4_t)v), by);
  uint64x2_t high = vmull_high_n_u32((uint32x4_t)v, by);
  return (Ints)vuzp2q_u32((uint32x4_t)low, (uint32x4_t)high);
}

#define KERNEL_SET neon_kernels
#include "kernels.h"

// Replaces avx512.c in the sanitizer build. The operations are plain C, so the kernels run with
// vectors of 64 bytes on a processor that lacks AVX-512, and ASan sees what a gather reads.
#define VECTOR_BYTES 64
#include "vectors.h"

// These are not inlined, because the sanitizers' checks would make the kernels slow to compile.
#define OPERATION static __attribute__((noinline))

OPERATION u64 high_bits(Bytes v) {
  u64 bits = 0;
  for (u32 i = 0; i < VECTOR_BYTES; i++) bits |= (u64)(v[i] >> 7) << i;
  return bits;
}

OPERATION u64 nonzero_bytes(Bytes v) {
  u64 bits = 0;
  for (u32 i = 0; i < VECTOR_BYTES; i++) bits |= (u64)(v[i] != 0) << i;
  return bits;
}

OPERATION u32 nonzero_ints(Ints v) {
  u32 bits = 0;
  for (u32 i = 0; i < INT_LANES; i++) bits |= (u32)(v[i] != 0) << i;
  return bits;
}

OPERATION u32 nonzero_longs(Longs v) {
  u32 bits = 0;
  for (u32 i = 0; i < LONG_LANES; i++) bits |= (u32)(v[i] != 0) << i;
  return bits;
}

OPERATION Bytes repeat16(const u8 *table) {
  Bytes result = {0};
  for (u32 i = 0; i < VECTOR_BYTES; i++) result[i] = table[i % 16];
  return result;
}

OPERATION Bytes shuffle(Bytes table, Bytes at) {
  for (u32 i = 0; i < VECTOR_BYTES; i++) at[i] = at[i] > 127 ? 0 : table[i / 16 * 16 + at[i] % 16];
  return at;
}

OPERATION Ints permute(Ints v, Ints at) {
  for (u32 i = 0; i < INT_LANES; i++) at[i] = v[at[i] % INT_LANES];
  return at;
}

OPERATION Ints smaller(Ints a, Ints b) {
  for (u32 i = 0; i < INT_LANES; i++) a[i] = least(a[i], b[i]);
  return a;
}

OPERATION Ints gather(const u32 *table, Ints at) {
  for (u32 i = 0; i < INT_LANES; i++) at[i] = table[(int)at[i]];
  return at;
}

OPERATION Ints multiply_high(Ints v, u32 by) {
  for (u32 i = 0; i < INT_LANES; i++) v[i] = (u32)((u64)v[i] * by >> 32);
  return v;
}

#define HAS_WIDE_SHUFFLE
OPERATION Bytes wide_shuffle(Bytes table, Bytes at) {
  for (u32 i = 0; i < VECTOR_BYTES; i++) at[i] = table[at[i] % VECTOR_BYTES];
  return at;
}

#define HAS_LOWEST_BITS
OPERATION Ints lowest_bits(u64 bits) {
  Ints positions = {0};
  for (u32 i = 0; i < INT_LANES && bits != 0; i++, bits &= bits - 1) {
    positions[i] = (u32)__builtin_ctzll(bits);
  }
  return positions;
}

#define HAS_KEEP_BYTES
OPERATION u8 *keep_bytes(Bytes v, u64 wanted, u8 *into) {
  store_bytes(into, v);
  for (; wanted != 0; wanted &= wanted - 1) *into++ = v[__builtin_ctzll(wanted)];
  return into;
}

#define KERNEL_SET avx512_kernels
#include "kernels.h"

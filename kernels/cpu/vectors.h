// Vector types, and the hashes that the device kernels also use. The including file defines
// VECTOR_BYTES first, and afterwards these operations, which C's operators cannot express:
//
//   u64   high_bits(Bytes v)              bit i is the top bit of byte i
//   u64   nonzero_bytes(Bytes v)          bit i is set if byte i is not 0
//   u32   nonzero_ints(Ints v)            the same for 32-bit lanes
//   u32   nonzero_longs(Longs v)          the same for 64-bit lanes
//   Bytes repeat16(const u8 *table)       the 16 bytes in every 16-byte part
//   Bytes shuffle(Bytes table, Bytes at)  table[at], within each 16-byte part; `at` is below 16
//   Ints  permute(Ints v, Ints at)        v[at], across the whole vector
//   Ints  smaller(Ints a, Ints b)         the unsigned minimum in each lane
//   Ints  gather(const u32 *t, Ints at)   t[at]
//   Ints  multiply_high(Ints v, u32 by)   the high half of each 64-bit product
//
// A file may also define those of lanes.h, where it has instructions for them.

#include "kernel_set.h"

#define INT_LANES (VECTOR_BYTES / 4)
#define LONG_LANES (VECTOR_BYTES / 8)

typedef u8 Bytes __attribute__((vector_size(VECTOR_BYTES)));
typedef u32 Ints __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t SignedInts __attribute__((vector_size(VECTOR_BYTES)));
typedef u64 Longs __attribute__((vector_size(VECTOR_BYTES)));

#define HELPER static inline __attribute__((always_inline, unused))
#define GLOBAL
#define LOCAL
#define ROTATE_LEFT(word, bits) ((word) << ((bits)&63) | (word) >> (-(bits)&63))
#define WORD_AT(words, at) load_word((const u8 *)(words) + (at))

// Unaligned access. The compiler turns each of these copies into one instruction.
#define DEFINE_LOAD(name, Type)                   \
  HELPER Type name(const void *from) {            \
    Type value;                                   \
    __builtin_memcpy(&value, from, sizeof value); \
    return value;                                 \
  }
DEFINE_LOAD(load_short, u16)
DEFINE_LOAD(load_int, u32)
DEFINE_LOAD(load_word, u64)
DEFINE_LOAD(load_bytes, Bytes)
DEFINE_LOAD(load_ints, Ints)
DEFINE_LOAD(load_longs, Longs)

// A table of 32-bit entries at any address, and an index into it for each lane. The indexes are
// `spacing` bytes apart, and have 16 bits if `narrow` and otherwise 32.
typedef struct {
  const void *table;
  const void *indexes;
  size_t spacing;
  bool narrow;
} IntSource;

// A stored index is read as volatile, or the compiler would take it out of the vector that stored
// it, which is slower.
HELPER u32 int_of_lane(IntSource source, size_t lane) {
  const u8 *at = (const u8 *)source.indexes + lane * source.spacing;
  size_t index = source.narrow ? load_short(at) : *(const volatile u32 *)(const void *)at;
  return load_int((const u8 *)source.table + 4 * index);
}

HELPER void store_bytes(void *into, Bytes value) { __builtin_memcpy(into, &value, sizeof value); }

// A batch is larger than the second-level cache, so its text must be prefetched in a fast loop.
HELPER void prefetch_text(const u8 *text) { __builtin_prefetch(text + 2048); }

HELPER u32 least(u32 a, u32 b) { return a < b ? a : b; }

HELPER u32 lowest_bit(u64 bits) { return (u32)__builtin_ctzll(bits); }

// The lowest `count` bits, or all 64.
HELPER u64 low_bits(u32 count) { return count >= 64 ? ~(u64)0 : ((u64)1 << count) - 1; }

// A hit (position, window) or a mark (position, result), as Java reads it.
HELPER u64 pair(u32 position, u32 value) { return (u64)value << 32 | position; }

#include "../hashes.h"

// The shared hashes take a device's aligned words. WORD_AT reads them as bytes again.
HELPER const u64 *as_words(const u8 *bytes) { return (const void *)bytes; }

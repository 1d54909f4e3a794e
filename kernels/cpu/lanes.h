// Operations on a vector's lanes, in plain C. A set may have its own form of some.

#if VECTOR_BYTES == 16
#define EACH_LONG(lane) lane(0), lane(1)
#define EACH_INT(lane) EACH_LONG(lane), lane(2), lane(3)
#elif VECTOR_BYTES == 32
#define EACH_LONG(lane) lane(0), lane(1), lane(2), lane(3)
#define EACH_INT(lane) EACH_LONG(lane), lane(4), lane(5), lane(6), lane(7)
#else
#define EACH_LONG(lane) lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)
#define EACH_INT(lane) \
  EACH_LONG(lane), lane(8), lane(9), lane(10), lane(11), lane(12), lane(13), lane(14), lane(15)
#endif

typedef u32 HalfInts __attribute__((vector_size(VECTOR_BYTES / 2)));
DEFINE_LOAD(load_half_ints, HalfInts)

HELPER Ints lane_numbers(void) {
#define LANE(i) i
  return (Ints){EACH_INT(LANE)};
#undef LANE
}

#ifndef HAS_WIDEN
HELPER Longs widen(const u32 *ints) { return __builtin_convertvector(load_half_ints(ints), Longs); }
#endif

HELPER void store_longs(u64 *into, Longs value) { store_bytes(into, (Bytes)value); }

// The minimum in each lane, of numbers below 2^32.
HELPER Longs smaller_longs(Longs v, u32 most) {
  return (Longs)smaller((Ints)v, (Ints)((Longs){0} + most));
}

HELPER u32 smallest_lane(Ints v) {
#pragma GCC unroll 4
  for (u32 half = INT_LANES / 2; half > 0; half /= 2) {
    v = smaller(v, permute(v, lane_numbers() ^ half));
  }
  return v[0];
}

// Lanes are filled by single loads, which measure faster than gather instructions.

#ifndef HAS_FILL_INTS
HELPER Ints fill_ints(IntSource source) {
#define FILL(i) int_of_lane(source, i)
  return (Ints){EACH_INT(FILL)};
#undef FILL
}
#endif

// table[at[i]] in each lane.
HELPER Ints fetch_ints(const void *table, const u32 *at) {
  return fill_ints((IntSource){table, at, sizeof *at, false});
}

// One index for each 64-bit lane.
typedef struct {
  size_t at[LONG_LANES];
} Indexes;

// They are read as volatile for the reason that int_of_lane gives.
HELPER Indexes load_indexes(const volatile u32 *from, size_t spacing) {
#define INDEX(i) from[(i)*spacing]
  return (Indexes){{EACH_LONG(INDEX)}};
#undef INDEX
}

HELPER Indexes low_halves(const u64 *from) { return load_indexes((const u32 *)from, 2); }

HELPER Indexes high_halves(const u64 *from) { return load_indexes((const u32 *)from + 1, 2); }

HELPER Longs fetch_longs(const u64 *table, Indexes indexes) {
#define FETCH(i) table[indexes.at[i]]
  return (Longs){EACH_LONG(FETCH)};
#undef FETCH
}

// The eight bytes at each position.
HELPER Longs fetch_text(const u8 *text, Indexes positions) {
#define FETCH(i) load_word(text + positions.at[i])
  return (Longs){EACH_LONG(FETCH)};
#undef FETCH
}

// Each half of a vector's positions must lie within one vector of text.
#define WIDEST_SPACING 16

// Positions that are `stride` bytes apart.
typedef struct {
  size_t stride;
  // For each byte of either half of the lanes, how far it lies from that half's first position.
  Bytes distances;
} Spacing;

HELPER Spacing spacing_of(u32 stride) {
#define DISTANCES(i) ((i) % (LONG_LANES / 2) * (u64)stride * 0x0101010101010101)
  return (Spacing){stride, (Bytes)((Longs){EACH_LONG(DISTANCES)} + 0x0706050403020100)};
#undef DISTANCES
}

// The eight bytes at each position. It may read a whole vector from any of them.
HELPER Longs fetch_spaced(const u8 *text, Spacing at) {
#ifdef HAS_WIDE_SHUFFLE
#define IN_HIGH_HALF(i) (-(u64)((i) >= LONG_LANES / 2))
  const Longs high = {EACH_LONG(IN_HIGH_HALF)};
#undef IN_HIGH_HALF
  Bytes first = wide_shuffle(load_bytes(text), at.distances);
  Bytes second = wide_shuffle(load_bytes(text + LONG_LANES / 2 * at.stride), at.distances);
  return ((Longs)first & ~high) | ((Longs)second & high);
#else
#define FETCH(i) load_word(text + (i)*at.stride)
  return (Longs){EACH_LONG(FETCH)};
#undef FETCH
#endif
}

HELPER void prefetch_longs(const u64 *table, Indexes indexes) {
#pragma GCC unroll 8
  for (size_t i = 0; i < LONG_LANES; i++) __builtin_prefetch(table + indexes.at[i]);
}

// In each byte, the one bit that its low three bits name.
HELPER Bytes bit_named_by(Bytes bytes) {
  Bytes bits = (Bytes)((Longs){0} + 0x8040201008040201);
#ifdef HAS_WIDE_SHUFFLE
  return wide_shuffle(bits, bytes);
#else
  return shuffle(bits, bytes & 7);
#endif
}

#ifndef HAS_TEST_BITS
// Bit i is set if the lane that holds byte i has the bit that this byte names, modulo 32.
HELPER u64 test_bits(Ints words, Bytes bits) {
#define FIRST_BYTE(i) ((i) % 4 * 0x04040404)
  const Ints first_bytes = {EACH_INT(FIRST_BYTE)};
#undef FIRST_BYTE
  Bytes named = shuffle((Bytes)words, (Bytes)(((Ints)bits >> 3 & 0x03030303) | first_bytes));
  return nonzero_bytes(named & bit_named_by(bits));
}
#endif

#ifndef HAS_ROTATE_LONGS
// Rotates each lane to the right, by its own count modulo 64.
HELPER Longs rotate_longs(Longs v, Longs bits) { return v >> (bits & 63) | v << (-bits & 63); }
#endif

#ifndef HAS_KEEP_LONGS
// Writes the wanted lanes, and returns how many. It may overwrite a whole vector.
HELPER u32 keep_longs(Longs v, u32 wanted, u64 *into) {
  u32 count = 0;
#pragma GCC unroll 8
  for (u32 i = 0; i < LONG_LANES; i++) {
    into[count] = v[i];
    count += wanted >> i & 1;
  }
  return count;
}
#endif

// A bit for each lane of the vector at `first` that lies before `count`.
HELPER u32 lanes_before(u32 count, u32 first) {
  return (1U << least(count - first, LONG_LANES)) - 1;
}

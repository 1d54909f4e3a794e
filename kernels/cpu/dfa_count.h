// Counts a DFA's matches without a trace. Only each stream's current state is kept, so each lane
// of a few vectors can hold one stream.

#define COUNT_STREAMS 64
#define COUNT_VECTORS (COUNT_STREAMS / INT_LANES)

// Shorter streams would spend too much of their time being repaired.
#define SHORTEST_COUNT_STREAM 320
#define LONGEST_COUNT_STREAM 2112

#ifdef HAS_WIDE_SHUFFLE
#define CLASS_PART 64
#else
#define CLASS_PART 16
#endif

// The table of byte classes, in the parts that one shuffle can read. Most lists have bytes in only
// a few parts, and the others hold nothing but the usual class.
typedef struct {
  // The exclusive or of each class with the usual one.
  Bytes differences[256 / CLASS_PART];
  u8 firsts[256 / CLASS_PART];
  u32 count;
  u8 usual;
} ClassParts;

HELPER void divide_classes(const u8 *class_of, ClassParts *parts) {
  parts->count = 0;
  parts->usual = class_of[255];
  for (u32 first = 0; first < 256; first += CLASS_PART) {
#ifdef HAS_WIDE_SHUFFLE
    Bytes differences = load_bytes(class_of + first) ^ parts->usual;
#else
    Bytes differences = repeat16(class_of + first) ^ parts->usual;
#endif
    parts->differences[parts->count] = differences;
    parts->firsts[parts->count] = (u8)first;
    parts->count += nonzero_bytes(differences) != 0;
  }
}

// The class of each byte.
HELPER Bytes translate(const ClassParts *parts, Bytes bytes) {
  Bytes result = (Bytes){0} + parts->usual;
  for (u32 i = 0; i < parts->count; i++) {
#ifdef HAS_WIDE_SHUFFLE
    Bytes differences = wide_shuffle(parts->differences[i], bytes);
#else
    Bytes differences = shuffle(parts->differences[i], bytes & 15);
#endif
    result ^= differences & (Bytes)((bytes & (u8)-CLASS_PART) == parts->firsts[i]);
  }
  return result;
}

// The length of the streams for this much text, or 0 if it is too short. It is an odd number of
// cache lines, so that the streams fall in different cache sets.
HELPER u32 count_stream_bytes(u32 text_bytes) {
  u32 most = least(text_bytes / COUNT_STREAMS, LONGEST_COUNT_STREAM);
  return most < SHORTEST_COUNT_STREAM ? 0 : (most - 64) / 128 * 128 + 64;
}

// Steps each stream of `length` bytes from state 0, and writes the state after it. Returns the sum
// of the weights, or -1 if one has overflowed its bits.
HELPER int64_t weigh_streams(const Dfa *dfa, const u8 *text, u32 length, u32 *states) {
  const u32 *rows = dfa->rows;
  u32 offsets[COUNT_STREAMS];
  for (u32 i = 0; i < COUNT_STREAMS; i++) {
    offsets[i] = i * length / 4;
    states[i] = 0;
  }
  ClassParts parts;
  divide_classes(dfa->class_of, &parts);
  Ints sums = {0};
  Ints overflow = {0};
  for (size_t step = length; step > 0; step -= 4) {
    Ints classes[COUNT_VECTORS];
    for (size_t v = 0; v < COUNT_VECTORS; v++) {
      Ints bytes = fetch_ints(text + step - 4, offsets + v * INT_LANES);
      classes[v] = (Ints)translate(&parts, (Bytes)bytes);
    }
    for (u32 shift = 32; shift > 0; shift -= 8) {
      // Short streams that are read backward get little help from the hardware's prefetcher.
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may lie before the text.
      __builtin_prefetch((const void *)((uintptr_t)text - 64 * (length - step + shift / 8)), 0, 2);
      for (size_t v = 0; v < COUNT_VECTORS; v++) {
        u32 *own = states + v * INT_LANES;
        store_bytes(own, (Bytes)((load_ints(own) & DFA_PLACE) + (classes[v] >> (shift - 8) & 255)));
      }
      for (size_t v = 0; v < COUNT_VECTORS; v++) {
        u32 *own = states + v * INT_LANES;
        Ints next = fetch_ints(rows, own);
        store_bytes(own, (Bytes)next);
        sums += next >> DFA_WEIGHT_SHIFT;
        overflow |= (next >> DFA_WEIGHT_SHIFT) + 1;
      }
    }
  }
  int64_t sum = 0;
  for (u32 i = 0; i < INT_LANES; i++) sum += sums[i];
  return nonzero_ints(overflow / (DFA_HEAVIEST + 1)) != 0 ? -1 : sum;
}

// Adds the matches in COUNT_STREAMS * length bytes to `*total`, and moves `*state` over them. If a
// state's weight has overflowed, it changes neither and returns false. The DFA has no cold state.
static bool dfa_count(const Dfa *dfa, const u8 *text, u32 length, u32 *state, u64 *total) {
  u32 states[COUNT_STREAMS];
  int64_t sum = weigh_streams(dfa, text, length, states);
  if (sum < 0) return false;
  u32 actual = *state;
  for (size_t stream = COUNT_STREAMS; stream-- > 0;) {
    // The stream is stepped again, from its true state and from 0, until the two agree.
    const u8 *start = text + stream * length;
    u32 guessed = 0;
    for (const u8 *at = start + length; actual != guessed && at > start;) {
      actual = dfa_step(dfa, actual, --at);
      guessed = dfa_step(dfa, guessed, at);
      if (actual >> DFA_WEIGHT_SHIFT == DFA_HEAVIEST) return false;
      sum += (int64_t)(actual >> DFA_WEIGHT_SHIFT) - (guessed >> DFA_WEIGHT_SHIFT);
    }
    if (actual == guessed) actual = states[stream];
  }
  *state = actual;
  *total += (u64)sum;
  return true;
}

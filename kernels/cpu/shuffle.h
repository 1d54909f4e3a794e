// The prefilter of a short list. ShuffleTables explains it with an example.

#define LONGEST_SHUFFLE_GRAM 6
#define MOST_SHUFFLE_WINDOWS 64
#define TABLES_PER_BYTE 96

// How much text is filtered before its candidates are verified, so that the filter has no branch.
#define SHUFFLE_STEPS 64

// After the rough test has passed most steps, this many groups of steps go without it.
#define ROUGH_PAUSE 16

#ifdef HAS_WIDE_SHUFFLE

// One lookup by a byte's low six bits does the work of two by its nibbles, and is more selective.
typedef Bytes ByteClass;

HELPER ByteClass load_byte_class(const u8 *tables) { return load_bytes(tables + 32); }

HELPER Bytes buckets_of(ByteClass class, Bytes bytes) { return wide_shuffle(class, bytes); }

// The full test is as quick as a rough one.
HELPER u64 rough_steps(const ByteClass *classes, const u8 *text, u32 steps, u32 gram) {
  (void)classes, (void)text, (void)gram;
  return low_bits(steps);
}

#else

typedef struct {
  Bytes low;
  Bytes high;
} ByteClass;

HELPER ByteClass load_byte_class(const u8 *tables) {
  return (ByteClass){repeat16(tables), repeat16(tables + 16)};
}

HELPER Bytes buckets_of(ByteClass class, Bytes bytes) {
  return shuffle(class.low, bytes & 15) & shuffle(class.high, bytes >> 4);
}

// A bit for each step in which the low nibbles alone leave some bucket. That takes less than half
// the time of the full test, and rejects most steps of most texts.
HELPER u64 rough_steps(const ByteClass *classes, const u8 *text, u32 steps, u32 gram) {
  u64 passed = 0;
  for (u32 step = 0; step < steps; step++, text += 64) {
    prefetch_text(text);
    Bytes any = {0};
    for (u32 part = 0; part < 64; part += VECTOR_BYTES) {
      Bytes buckets = ~(Bytes){0};
      for (size_t i = 0; i < gram; i++) {
        buckets &= shuffle(classes[i].low, load_bytes(text + part + i) & 15);
      }
      any |= buckets;
    }
    passed |= (u64)(nonzero_bytes(any) != 0) << step;
  }
  return passed;
}

#endif

// Bit i is set if some bucket accepts every byte of the gram at `text + i`.
HELPER u64 shuffle_step(const ByteClass *classes, const u8 *text, u32 gram) {
  u64 candidates = 0;
  for (u32 part = 0; part < 64; part += VECTOR_BYTES) {
    Bytes buckets = ~(Bytes){0};
    for (size_t i = 0; i < gram; i++) {
      buckets &= buckets_of(classes[i], load_bytes(text + part + i));
    }
    candidates |= nonzero_bytes(buckets) << part;
  }
  return candidates;
}

// Compares the first bytes at a candidate with those of every gram, and then whole windows by key.
HELPER void verify_candidate(const Shuffle *tables, Text text, u32 position, HitBuffer *out) {
  u32 head = load_int(text.bytes + position) & (u32)low_bits(8 * least(tables->gram, 4));
  u64 differing = 0;
  for (u32 i = 0; i < tables->count; i += INT_LANES) {
    differing |= (u64)nonzero_ints(load_ints(tables->heads + i) ^ head) << i;
  }
  for (u64 equal = ~differing & low_bits(tables->count); equal != 0; equal &= equal - 1) {
    u32 i = lowest_bit(equal);
    u32 start = position - tables->offsets[i];
    u32 window = tables->windows[i];
    if (start >= text.from && (u64)start + window <= text.to &&
        window_key(as_words(text.bytes), start, window) == tables->keys[i]) {
      out->hits[out->count++] = pair(start, window);
    }
  }
}

HELPER void shuffle_text(const Shuffle *tables, Text text, HitBuffer *out, u32 gram) {
  ByteClass classes[LONGEST_SHUFFLE_GRAM];
  for (size_t i = 0; i < gram; i++)
    classes[i] = load_byte_class(tables->buckets + TABLES_PER_BYTE * i);

  u32 pause = 0;
  for (u32 at = out->next; at + gram <= text.to; at += 64 * SHUFFLE_STEPS) {
    u32 steps = least(SHUFFLE_STEPS, (text.to - gram - at) / 64 + 1);
    u64 open_steps = low_bits(steps);
    if (pause > 0) {
      pause--;
    } else {
      open_steps = rough_steps(classes, text.bytes + at, steps, gram);
      pause = __builtin_popcountll(open_steps) > SHUFFLE_STEPS / 2 ? ROUGH_PAUSE : 0;
    }
    // Each step has its own entry. If a store's address depended on the step before, the loads that
    // follow it could have to wait for that step.
    u64 candidates[SHUFFLE_STEPS];
    u64 busy_steps = 0;
    for (; open_steps != 0; open_steps &= open_steps - 1) {
      size_t step = lowest_bit(open_steps);
      prefetch_text(text.bytes + at + 64 * step);
      candidates[step] = shuffle_step(classes, text.bytes + at + 64 * step, gram);
      busy_steps |= (u64)(candidates[step] != 0) << step;
    }
    for (; busy_steps != 0; busy_steps &= busy_steps - 1) {
      u32 step = lowest_bit(busy_steps);
      u32 start = at + 64 * step;
      if (out->capacity - out->count < 64 * MOST_SHUFFLE_WINDOWS) {
        out->next = start;
        return;
      }
      for (u64 bits = candidates[step] & low_bits(text.to - start); bits != 0; bits &= bits - 1) {
        verify_candidate(tables, text, start + lowest_bit(bits), out);
      }
    }
  }
  out->next = text.to;
}

// Each gram length gets its own copy of the loop, which keeps the tables in registers.
static void probe_shuffle(const Shuffle *tables, Text text, HitBuffer *out) {
  switch (tables->gram) {
    case 1:
      shuffle_text(tables, text, out, 1);
      break;
    case 2:
      shuffle_text(tables, text, out, 2);
      break;
    case 3:
      shuffle_text(tables, text, out, 3);
      break;
    case 4:
      shuffle_text(tables, text, out, 4);
      break;
    case 5:
      shuffle_text(tables, text, out, 5);
      break;
    default:
      shuffle_text(tables, text, out, LONGEST_SHUFFLE_GRAM);
  }
}

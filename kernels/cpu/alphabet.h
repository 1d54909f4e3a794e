// Passes over the probes of a gate whose gram holds a byte that none of the gate's own grams has.
// Lists of digests, addresses or lower-case words leave most of a log or of prose out this way.

// How many steps at the start of a text decide whether the alphabet is used for it.
#define ALPHABET_TRIAL_STEPS 64

// Rough nanoseconds for a step, and for a probe: of a table, of one after being listed, and of a
// front.
enum { STEP_COST = 15, TABLE_COST = 5, LISTED_COST = 6, FRONT_COST = 2 };

// One step looks at 64 bytes, and covers the probes whose grams lie within them.
typedef struct {
  // Bit h of entry l is set if the byte 16 * h + l is in the alphabet; `high` starts at byte 128.
  Bytes low;
  Bytes high;
  Bytes bit_of_nibble;
  // One bit for each probe of a step.
  u64 starts;
  u32 probes;
  // Shifts that leave a bit set only if a whole gram of set bits starts there.
  u32 shifts[5];
} Alphabet;

HELPER Alphabet alphabet_of(const Gate *gate) {
  static const u8 bits[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  Alphabet alphabet = {.low = repeat16(gate->alphabet),
                       .high = repeat16(gate->alphabet + 16),
                       .bit_of_nibble = repeat16(bits)};
  for (u32 i = 0, run = 1; i < 5; run += alphabet.shifts[i++]) {
    alphabet.shifts[i] = least(run, gate->gram - run);
  }
  for (u32 at = 0; at + gate->gram <= 64; at += gate->stride, alphabet.probes++) {
    alphabet.starts |= (u64)1 << at;
  }
  return alphabet;
}

// Bit i is set if a probe falls on `text + i`, and every byte of its gram is in the alphabet.
HELPER u64 alphabet_step(const Alphabet *alphabet, const u8 *text) {
  u64 within = 0;
  for (u32 part = 0; part < 64; part += VECTOR_BYTES) {
    Bytes bytes = load_bytes(text + part);
    Bytes is_high = (Bytes)(bytes >= 128);
    Bytes rows = (shuffle(alphabet->low, bytes & 15) & ~is_high) |
                 (shuffle(alphabet->high, bytes & 15) & is_high);
    within |= nonzero_bytes(rows & shuffle(alphabet->bit_of_nibble, bytes >> 4)) << part;
  }
  for (u32 i = 0; i < 5; i++) within &= within >> alphabet->shifts[i];
  return within & alphabet->starts;
}

// Whether the alphabet saves time on the first of `left` probes at `text`.
HELPER bool alphabet_pays(const Gate *gate, const Alphabet *alphabet, const u8 *text, u32 left) {
  u32 steps = least(left / alphabet->probes, ALPHABET_TRIAL_STEPS);
  u32 passed = 0;
  for (size_t step = 0; step < steps; step++) {
    const u8 *at = text + step * alphabet->probes * gate->stride;
    passed += (u32)__builtin_popcountll(alphabet_step(alphabet, at));
  }
  u32 each = gate->front_log == 0 ? TABLE_COST : FRONT_COST;
  return steps * STEP_COST + passed * LISTED_COST < steps * alphabet->probes * each;
}

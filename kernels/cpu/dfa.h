// The DFA's transitions. DfaTables defines the tables.

#define DFA_WEIGHT_SHIFT 28
#define DFA_PLACE ((1u << DFA_WEIGHT_SHIFT) - 1)
#define DFA_HEAVIEST 15

// Out of line, so that the unrolled loop over the streams stays small.
static __attribute__((noinline)) u32 dfa_cold_step(const Dfa *dfa, u32 place, u8 input) {
  while (place >= dfa->row_words) {
    u32 node = place - dfa->row_words;
    u32 low = dfa->first_child[node];
    u32 high = dfa->first_child[node + 1];
    while (high - low > 4) {
      u32 middle = (low + high) / 2;
      bool right = dfa->labels[middle] <= input;
      low = right ? middle : low;
      high = right ? high : middle;
    }
    for (; low < high; low++) {
      if (dfa->labels[low] == input) return dfa->state_of[low];
    }
    place = dfa->state_of[dfa->fail[node]] & DFA_PLACE;
  }
  return dfa->rows[place + dfa->class_of[input]];
}

HELPER u32 dfa_step(const Dfa *dfa, u32 state, const u8 *text) {
  u32 place = state & DFA_PLACE;
  return place < dfa->row_words ? dfa->rows[place + dfa->class_of[*text]]
                                : dfa_cold_step(dfa, place, *text);
}

HELPER u32 dfa_result(const Dfa *dfa, u32 state) {
  u32 place = state & DFA_PLACE;
  return place < dfa->row_words ? dfa->rows[place + dfa->classes]
                                : dfa->results[place - dfa->row_words];
}

// Steps a stream over the byte at `at`, from the state `*state`.
HELPER void dfa_trace_step(const Dfa *dfa, Dfa own, const u8 *text, u32 *trace, size_t at,
                           u32 *state) {
  u32 place = *state & DFA_PLACE;
  *state = own.has_cold_states && __builtin_expect(place >= own.row_words, 0)
               ? dfa_cold_step(dfa, place, text[at])
               : own.rows[place + own.class_of[text[at]]];
  trace[at] = *state;
}

// Steps all streams in turn, each from the state `guess`. Their loads do not depend on each other,
// so the processor overlaps them.
HELPER void dfa_trace_streams(const Dfa *dfa, u32 guess, const u8 *text, u32 *trace, size_t length,
                              bool has_cold_states) {
  Dfa own = *dfa;
  own.has_cold_states = has_cold_states;
  u32 states[STREAMS];
  for (size_t stream = 0; stream < STREAMS; stream++) states[stream] = guess;
  for (size_t step = length; step-- > 0;) {
// The compiler does not unroll a loop that holds a call.
#define STEP(stream) \
  dfa_trace_step(dfa, own, text + step, trace + step, (stream)*length, states + (stream))
#define FOUR_STEPS(first) STEP(first), STEP((first) + 1), STEP((first) + 2), STEP((first) + 3)
    _Static_assert(STREAMS == 16, "each stream takes a step");
    FOUR_STEPS(0), FOUR_STEPS(4), FOUR_STEPS(8), FOUR_STEPS(12);
#undef FOUR_STEPS
#undef STEP
  }
}

// A constant length turns every stream's address into an offset from one register.
static void dfa_trace(const Dfa *dfa, u32 guess, const u8 *text, u32 *trace, u32 length) {
  if (length != STREAM_BYTES) {
    dfa_trace_streams(dfa, guess, text, trace, length, true);
  } else if (dfa->has_cold_states) {
    dfa_trace_streams(dfa, guess, text, trace, STREAM_BYTES, true);
  } else {
    dfa_trace_streams(dfa, guess, text, trace, STREAM_BYTES, false);
  }
}

// Sums the match counts in the states' top bits. Returns false if one has overflowed its bits.
HELPER bool dfa_weigh(const u32 *trace, u32 count, u64 *total) {
  u32 sum = 0;
  u32 overflow = 0;
  for (u32 i = 0; i < count; i++) {
    u32 weight = trace[i] >> DFA_WEIGHT_SHIFT;
    sum += weight;
    overflow |= weight + 1;
  }
  *total += overflow <= DFA_HEAVIEST ? sum : 0;
  return overflow <= DFA_HEAVIEST;
}

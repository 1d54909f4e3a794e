// Runs the DFA or the B-FSM over text, from right to left and a block at a time, as Java does. The
// block's streams start in a guessed state and are then repaired; CpuAutomatonScanner has an
// example. The trace holds the state after each byte of the block.

#define STREAMS 16

// Not a power of two, which would put all streams in one cache set.
#define STREAM_BYTES 1040

#include "bfsm.h"
#include "dfa.h"
#include "dfa_count.h"

// Either automaton. One of the two is a constant NULL in each kernel, so its code compiles away.
typedef struct {
  const Dfa *dfa;
  const Bfsm *bfsm;
  bool is_dfa;
} Automaton;

HELPER u32 next_state(Automaton automaton, u32 state, const u8 *text) {
  return automaton.is_dfa ? dfa_step(automaton.dfa, state, text)
                          : bfsm_step(automaton.bfsm, state, text);
}

// Traces STREAMS * length bytes that are entered in `state`, and returns the state after them.
HELPER u32 trace_block(Automaton automaton, u32 state, const u8 *text, u32 *trace, u32 length) {
  if (automaton.is_dfa) {
    // Any guess is repaired. In text that repeats itself, where repairs are long, this one is often
    // right.
    dfa_trace(automaton.dfa, state, text, trace, length);
  } else {
    bfsm_trace(automaton.bfsm, text, trace, length);
  }
  for (u32 end = STREAMS * length; end > 0; end -= length) {
    for (u32 at = end; at-- > end - length;) {
      state = next_state(automaton, state, text + at);
      if (state == trace[at]) break;
      trace[at] = state;
    }
    state = trace[end - length];
  }
  return state;
}

// Counts or marks the accepting states in the trace of `count` bytes from `start`. `total` is the
// count, or the number of marks, so far.
HELPER u64 report(Automaton automaton, const AutomatonRun *run, u32 start, u32 count, u64 total) {
  const u32 *trace = run->trace;
  if (automaton.is_dfa && run->chain_sizes != NULL && dfa_weigh(trace, count, &total)) return total;
  u32 accept_bits = automaton.is_dfa ? ~DFA_PLACE : BFSM_ACCEPTS;
  for (u32 end = count; end > 0;) {
    u32 first = (end - 1) / 64 * 64;
    u64 accepting = 0;
    for (u32 i = 0; i < 64; i += INT_LANES) {
      accepting |= (u64)nonzero_ints(load_ints(trace + first + i) & accept_bits) << i;
    }
    accepting &= low_bits(end - first);
    u64 *marks = NULL;
    if (run->chain_sizes == NULL) {
      total += (u64)__builtin_popcountll(accepting);
      marks = run->marks_end - total;
    }
    for (; accepting != 0; accepting &= accepting - 1) {
      u32 at = first + lowest_bit(accepting);
      u32 result = automaton.is_dfa ? dfa_result(automaton.dfa, trace[at])
                                    : bfsm_result(automaton.bfsm, trace[at]);
      if (run->chain_sizes == NULL) {
        *marks++ = pair(start + at, result);
      } else {
        total += run->chain_sizes[result];
      }
    }
    end = first;
  }
  return total;
}

HELPER u64 run_automaton(Automaton automaton, const AutomatonRun *run) {
  Text text = run->text;
  u32 state = 0;
  for (u32 at = run->run_up_end; at-- > text.to;) {
    state = next_state(automaton, state, text.bytes + at);
  }
  u64 total = 0;
  u32 end = text.to;
  if (automaton.is_dfa && run->chain_sizes != NULL && !automaton.dfa->has_cold_states) {
    for (u32 length = count_stream_bytes(end - text.from); length > 0;
         length = count_stream_bytes(end - text.from)) {
      u32 start = end - COUNT_STREAMS * length;
      if (!dfa_count(automaton.dfa, text.bytes + start, length, &state, &total)) break;
      end = start;
    }
  }
  while (end > text.from) {
    u32 length = least((end - text.from) / STREAMS, STREAM_BYTES);
    u32 start = length == 0 ? text.from : end - STREAMS * length;
    if (length > 0) {
      // Short streams that are read backward get little help from the hardware's prefetcher.
      for (u32 ahead = 64; ahead <= least(start - text.from, STREAMS * STREAM_BYTES); ahead += 64) {
        __builtin_prefetch(text.bytes + start - ahead, 0, 2);
      }
      state = trace_block(automaton, state, text.bytes + start, run->trace, length);
    } else {
      for (u32 at = end; at-- > start;) {
        state = next_state(automaton, state, text.bytes + at);
        run->trace[at - start] = state;
      }
    }
    total = report(automaton, run, start, end - start, total);
    end = start;
  }
  return total;
}

static u64 run_dfa(const Dfa *dfa, const AutomatonRun *run) {
  return run_automaton((Automaton){.dfa = dfa, .is_dfa = true}, run);
}

static u64 run_bfsm(const Bfsm *bfsm, const AutomatonRun *run) {
  return run_automaton((Automaton){.bfsm = bfsm, .is_dfa = false}, run);
}

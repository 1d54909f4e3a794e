// The first filter's scan. Probes go through in groups: while one group is hashed and its words are
// prefetched, the group before it is tested. So no step waits for a single cache miss.

#define GROUP_PROBES 192

// The most positions that one burst of a front or an alphabet adds to a group.
#define BURST_PROBES 1024

// A burst may write a few entries beyond its last. Two groups are on the stack, of which the JVM
// promises a native call about 80 KiB.
#define GROUP_ROOM (GROUP_PROBES + BURST_PROBES + 32)

#include "alphabet.h"
#include "front.h"
#include "windows.h"
// This uses front.h.
#include "context.h"

// A table of up to this many words stays in cache, so it is not prefetched.
#define CACHED_WORDS (1U << 15)

// Once a group is tested, `hashes` holds its probes' open rotations and `slots` their positions.
typedef struct {
  u64 hashes[GROUP_ROOM];
  u64 slots[GROUP_ROOM];
  u32 positions[GROUP_ROOM];
  u32 count;
} ProbeGroup;

// What decides which probes are made.
typedef enum { ALL_PROBES, BY_FRONT, BY_CONTEXT, BY_ALPHABET } Sieve;

typedef struct {
  Alphabet alphabet;
  Spread spread;
  Spacing spacing;
  ContextSpreads context;
  Sieve sieve;
  // How many probes one burst tries.
  u32 burst;
} Lister;

HELPER Lister lister_for(const Gate *gate, const u8 *text, u32 probes) {
  if (gate->context_front.log != 0) {
    return (Lister){.context = context_spreads(gate->gram),
                    .sieve = BY_CONTEXT,
                    .burst = CONTEXT_STEP * CONTEXT_STEPS};
  }
  Alphabet alphabet = alphabet_of(gate);
  if (alphabet_pays(gate, &alphabet, text, probes)) {
    return (Lister){
        .alphabet = alphabet, .sieve = BY_ALPHABET, .burst = alphabet.probes * ALPHABET_STEPS};
  }
  if (gate->front_log == 0) {
    return (Lister){
        .spacing = spacing_of(gate->stride), .sieve = ALL_PROBES, .burst = GROUP_PROBES};
  }
  return (Lister){.spread = spread_for(least(gate->stride, WIDEST_VECTOR_STRIDE), 0x03020100),
                  .sieve = BY_FRONT,
                  .burst = FRONT_PROBES};
}

// Lists those of the first `*count` probes from `at` that pass, and may lower that count.
HELPER u32 list_burst(const Gate *gate, const Lister *lister, const u8 *text, u32 at, u32 *count,
                      u32 *positions) {
  switch (lister->sieve) {
    case BY_FRONT:
      return list_by_front(gate, lister->spread, text, at, *count, positions);
    case BY_CONTEXT:
      return list_by_context(gate, &lister->context, text, at, count, positions);
    case BY_ALPHABET:
      return list_within(gate, &lister->alphabet, text, at, *count, positions);
    default:
      for (u32 i = 0; i < GROUP_PROBES; i++) positions[i] = at + i * gate->stride;
      return *count;
  }
}

// Fills a group with the next of `left` probes from `at` that pass. Returns how many it tried.
static u32 list_probes(const Gate *shared_gate, const Lister *lister, const u8 *text, u32 at,
                       u32 left, ProbeGroup *group) {
  // A local copy, so that the compiler knows that no store changes it.
  const Gate gate = *shared_gate;
  u32 tried = 0;
  u32 listed = 0;
  while (tried < left && listed < GROUP_PROBES) {
    u32 count = least(left - tried, lister->burst);
    listed += list_burst(&gate, lister, text, at + tried * gate.stride, &count,
                         group->positions + listed);
    tried += count;
  }
  // The last vector's spare lanes hash the text's first gram.
  store_bytes(group->positions + listed, (Bytes){0});
  group->count = listed;
  return tried;
}

// Hashes the probes of `next` and tests those of `group`, in one loop so that the prefetches are
// spread over all of that work. Only the probes with an open rotation are left in `group`.
HELPER void hash_and_test(const Gate *gate, const Lister *lister, const u8 *text, ProbeGroup *next,
                          ProbeGroup *group, GramForm form, bool listed) {
  Bloom grams = gate->grams;
  u32 gram = gate->gram;
  u64 used = low_bits(gate->rotation_count);
  size_t hashed = next->count;
  size_t prefetched = grams.count > CACHED_WORDS ? hashed : 0;
  size_t tested = group->count;
  Places at = {.listed = listed, .spacing = lister->spacing};
  if (!listed) text += next->positions[0];
  size_t kept = 0;
  for (size_t i = 0; i < hashed + PREFETCH_LAG || i < tested; i += LONG_LANES) {
    if (i < hashed) {
      if (listed) at.list = load_indexes(next->positions + i, 1);
      Longs hashes = mix_hashes(gram_hashes(text, at, gram, form));
      if (!listed) text += LONG_LANES * at.spacing.stride;
      store_longs(next->hashes + i, hashes);
      store_longs(next->slots + i, bloom_slots(hashes, grams.count));
    }
    if (i < tested) {
      Longs words = fetch_longs(grams.words, high_halves(group->slots + i));
      Longs open = open_rotations(words, load_longs(group->hashes + i)) & used;
      u32 wanted = nonzero_longs(open) & lanes_before(tested, i);
      keep_longs(widen(group->positions + i), wanted, group->slots + kept);
      kept += keep_longs(open, wanted, group->hashes + kept);
    }
    if (i - PREFETCH_LAG < prefetched) {
      prefetch_longs(grams.words, high_halves(next->slots + i - PREFETCH_LAG));
    }
  }
  group->count = (u32)kept;
}

// Each usual form gets a loop of its own, in which all values fit the registers.
static __attribute__((noinline)) void advance_groups(const Gate *gate, const Lister *lister,
                                                     const u8 *text, ProbeGroup *next,
                                                     ProbeGroup *group) {
  bool spaced =
      lister->sieve == ALL_PROBES && next->count == GROUP_PROBES && gate->stride <= WIDEST_SPACING;
  if (gate->packed) {
    hash_and_test(gate, lister, text, next, group, PACKED_GRAM, true);
  } else if (gate->gram <= 8 && spaced) {
    hash_and_test(gate, lister, text, next, group, NARROW_GRAM, false);
  } else if (gate->gram <= 8) {
    hash_and_test(gate, lister, text, next, group, NARROW_GRAM, true);
  } else if (spaced) {
    hash_and_test(gate, lister, text, next, group, WIDE_GRAM, false);
  } else {
    hash_and_test(gate, lister, text, next, group, WIDE_GRAM, true);
  }
}

static void probe_gate(const Gate *gate, Text text, HitBuffer *out) {
  u32 at = out->next;
  u32 left = at + gate->gram > text.to ? 0 : (text.to - at - gate->gram) / gate->stride + 1;
  const Lister lister = lister_for(gate, text.bytes + at, left);
  ProbeGroup groups[2];
  OpenProbes open;
  WindowGroup windows;
  groups[0].count = 0;
  open.count = 0;
  windows.count = 0;

  for (u32 turn = 0;; turn ^= 1) {
    ProbeGroup *group = &groups[turn];
    ProbeGroup *next = &groups[turn ^ 1];
    u32 tried = list_probes(gate, &lister, text.bytes, at, left, next);
    // Each rotation of each probe in flight may become a hit.
    u32 in_flight =
        gate->rotation_count * (next->count + group->count + open.count) + windows.count;
    if (in_flight + LONG_LANES > out->capacity - out->count) tried = next->count = 0;
    at += tried * gate->stride;
    left -= tried;
    advance_groups(gate, &lister, text.bytes, next, group);
    add_open_probes(gate, text, group->hashes, group->slots, group->count, &open, &windows, out);
    if (tried == 0) break;
  }
  propose_windows(gate, text, &open, &windows, out);
  test_windows(gate->windows, text.bytes, &windows, out);
  out->next = left == 0 ? text.to : at;
}

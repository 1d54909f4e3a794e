// The first filter's scan. Probes go through in groups: while one group's words are being
// prefetched, the group before it is tested. So no step waits for a single cache miss.

#include "alphabet.h"
#include "front.h"

#define GROUP_PROBES 128
#define GROUP_WINDOWS 256

// The front appends the passing positions of FRONT_PROBES probes, and may write a few entries more.
#define GROUP_ROOM (GROUP_PROBES + FRONT_PROBES + 16)

// The most steps of an alphabet that are taken before their probes are listed.
#define ALPHABET_BURST 16

#define WINDOW_ROOM (GROUP_WINDOWS + GROUP_ROOM)

// The most hits that can follow from the two groups and the windows in flight.
#define HITS_IN_FLIGHT (64 * 2 * GROUP_ROOM + WINDOW_ROOM)

typedef struct {
  u64 hashes[GROUP_ROOM];
  u32 positions[GROUP_ROOM];
  u32 slots[GROUP_ROOM];
  u32 count;
} ProbeGroup;

// Windows that a gate has proposed, as hits.
typedef struct {
  u64 hits[WINDOW_ROOM];
  u32 count;
} WindowGroup;

// Fills a group with the next of `left` probes from `at` that pass the front. Returns how many it
// tried.
HELPER u32 list_probes(const Gate *gate, const u8 *text, u32 at, u32 left, Spread spread,
                       ProbeGroup *group) {
  if (gate->front_log == 0) {
    group->count = least(left, GROUP_PROBES);
    for (u32 i = 0; i < GROUP_PROBES; i++) group->positions[i] = at + i * gate->stride;
    return group->count;
  }
  u32 tried = 0;
  for (group->count = 0; tried < left && group->count < GROUP_PROBES;) {
    u32 count = least(left - tried, FRONT_PROBES);
    u64 passed[FRONT_PROBES / 64];
    probe_front(gate, text + at + (size_t)tried * gate->stride, count, spread, passed);
    for (u32 i = 0; i < count; i += 64) {
      u32 first = at + (tried + i) * gate->stride;
      group->count += list_bits(passed[i / 64] & low_bits(count - i), first, gate->stride,
                                group->positions + group->count);
    }
    tried += count;
  }
  return tried;
}

// As list_probes, with the alphabet in place of the front.
HELPER u32 list_probes_within(const Gate *gate, const Alphabet *alphabet, const u8 *text, u32 at,
                              u32 left, ProbeGroup *group) {
  u32 tried = 0;
  u32 listed = 0;
  u32 step_bytes = alphabet->probes * gate->stride;
  u32 burst = least(FRONT_PROBES / alphabet->probes, ALPHABET_BURST) * alphabet->probes;
  while (tried < left && listed < GROUP_PROBES) {
    u32 count = least(left - tried, burst);
    u32 first = at + tried * gate->stride;
    u32 bytes = count * gate->stride;
    // Listing has a loop of its own, for the reason that shuffle_text gives.
    u64 passed[ALPHABET_BURST];
    for (u32 step = 0, from = 0; from < bytes; step++, from += step_bytes) {
      prefetch_text(text + first + from);
      passed[step] = alphabet_step(alphabet, text + first + from) & low_bits(bytes - from);
    }
    for (u32 step = 0, from = 0; from < bytes; step++, from += step_bytes) {
      listed += list_bits(passed[step], first + from, 1, group->positions + listed);
    }
    tried += count;
  }
  group->count = listed;
  return tried;
}

// Each loop is simple enough for the compiler to vectorise.
HELPER void hash_probes(const Gate *gate, const u8 *text, ProbeGroup *restrict group) {
  u32 count = group->count;
  const u32 *at = group->positions;
  u64 *hashes = group->hashes;
  if (gate->packed) {
    for (u32 i = 0; i < count; i++) hashes[i] = gram_hash(as_words(text), at[i], gate->gram, true);
  } else if (gate->gram > 8) {
    for (u32 i = 0; i < count; i++) hashes[i] = gram_hash(as_words(text), at[i], gate->gram, false);
  } else {
    for (u32 i = 0; i < count; i++) hashes[i] = gram_hash(as_words(text), at[i], gate->gram, false);
  }
  for (u32 i = 0; i < count; i++) {
    hashes[i] = mix_hash(hashes[i]);
    group->slots[i] = bloom_slot(hashes[i], gate->grams.count);
  }
}

HELPER void test_windows(Bloom filter, const u8 *text, WindowGroup *windows, HitBuffer *out) {
  u64 keys[WINDOW_ROOM];
  u64 words[WINDOW_ROOM];
  hash_hits(text, windows->hits, windows->count, ~(u64)0, keys);
  fetch_words(filter, keys, windows->count, words);
  for (u32 i = 0; i < windows->count; i++) words[i] = bloom_bits(keys[i]) & ~words[i];
  u32 count = out->count;
  for (u32 i = 0; i < windows->count; i++) {
    out->hits[count] = windows->hits[i];
    count += words[i] == 0;
  }
  out->count = count;
  windows->count = 0;
}

// Proposes the window of the lowest open lane, if it lies in the text.
HELPER void propose_window(const Gate *gate, Text text, u32 position, u64 lanes,
                           WindowGroup *windows) {
  u32 lane = lowest_bit(lanes);
  u32 window = gate->lane_windows[lane];
  // A start before the buffer wraps around, and so lies beyond the text.
  u32 start = position - gate->lane_offsets[lane];
  if (start >= text.from && (u64)start + window <= text.to) {
    windows->hits[windows->count++] = pair(start, window);
  }
}

// Tests one group, and meanwhile asks for the words of the next.
HELPER void test_probes(const Gate *gate, Text text, const ProbeGroup *group,
                        const ProbeGroup *next, WindowGroup *windows, HitBuffer *out) {
  u64 lanes[GROUP_ROOM];
  u32 count = group->count;
  const u64 *words = gate->grams.words;
  u32 both = least(count, next->count);
  for (u32 i = 0; i < both; i++) {
    __builtin_prefetch(words + next->slots[i]);
    lanes[i] = words[group->slots[i]];
  }
  for (u32 i = both; i < next->count; i++) __builtin_prefetch(words + next->slots[i]);
  for (u32 i = both; i < count; i++) lanes[i] = words[group->slots[i]];

  u64 used = low_bits(gate->lane_count);
  for (u32 i = 0; i < count; i++) lanes[i] = bloom_lanes(lanes[i], group->hashes[i]) & used;
  store_bytes(lanes + count, (Bytes){0});

  u32 open[GROUP_ROOM];
  u32 open_count = 0;
  for (u32 first = 0; first < count; first += 64) {
    u64 bits = 0;
    for (u32 i = 0; i < least(count - first, 64); i += LONG_LANES) {
      bits |= (u64)nonzero_longs(load_longs(lanes + first + i)) << i;
    }
    open_count += list_bits(bits, first, 1, open + open_count);
  }
  // Each pass takes one lane of every probe that has any left, so no branch depends on a probe.
  while (open_count > 0) {
    // The list is shortened in a loop of its own, for the reason that shuffle_text gives.
    bool more[GROUP_ROOM];
    for (u32 k = 0; k < open_count; k++) {
      u32 i = open[k];
      propose_window(gate, text, group->positions[i], lanes[i], windows);
      lanes[i] &= lanes[i] - 1;
      more[k] = lanes[i] != 0;
    }
    u32 left = 0;
    for (u32 k = 0; k < open_count; k++) {
      open[left] = open[k];
      left += more[k];
    }
    open_count = left;
    if (windows->count >= GROUP_WINDOWS) test_windows(gate->windows, text.bytes, windows, out);
  }
}

static void probe_gate(const Gate *shared_gate, Text text, HitBuffer *out) {
  // A local copy, so that the compiler knows that no store changes it.
  const Gate gate = *shared_gate;
  Spread spread = spread_for(least(gate.stride, WIDEST_VECTOR_STRIDE));
  u32 at = out->next;
  u32 left = at + gate.gram > text.to ? 0 : (text.to - at - gate.gram) / gate.stride + 1;
  const Alphabet alphabet = alphabet_of(&gate);
  bool skips = alphabet_pays(&gate, &alphabet, text.bytes + at, left);
  ProbeGroup groups[2];
  WindowGroup windows;
  groups[0].count = 0;
  windows.count = 0;

  for (u32 turn = 0;; turn ^= 1) {
    ProbeGroup *next = &groups[turn ^ 1];
    u32 most = out->capacity - out->count > HITS_IN_FLIGHT ? left : 0;
    u32 tried = skips ? list_probes_within(&gate, &alphabet, text.bytes, at, most, next)
                      : list_probes(&gate, text.bytes, at, most, spread, next);
    at += tried * gate.stride;
    left -= tried;
    hash_probes(&gate, text.bytes, next);
    test_probes(&gate, text, &groups[turn], next, &windows, out);
    if (tried == 0) break;
  }
  test_windows(gate.windows, text.bytes, &windows, out);
  out->next = left == 0 ? text.to : at;
}

// Finds probes with a few mismatches or edits. MismatchTables defines the seeds, and ProbeTables
// and EditTables what their candidates are verified against.

// How many neighbouring keys a thread looks up. One load of the text holds them all.
#define KEYS_PER_THREAD 8
#define PIECE_FIELDS 4

// What a thread may spend before it gives the text back to the CPU: one step for each entry of a
// key, and more for each word of a probe, whose ambiguous letters are found by a search. With
// edits, a check takes several steps and an alignment one for each base.
#define MISMATCH_STEPS 16384
#define PROBE_WORD_STEPS 8
#define EDIT_CHECK_STEPS 3

typedef struct {
  u32 key_length;
  u32 window_length;
  u32 mismatches;
  // For each piece: its key's start, its radius, and the start and the length of its checked bases.
  LOCAL const u32 *pieces;
  GLOBAL const u64 *present;
  GLOBAL const u32 *first_entries;
  GLOBAL const u32 *checks;
  GLOBAL const u32 *owners;
  GLOBAL const u64 *windows;
} Seeds;

typedef struct {
  GLOBAL const u32 *lengths;
  GLOBAL const u32 *first_words;
  GLOBAL const u64 *words;
} Probes;

// Where a key's entries start and end in `first_entries`, or false if it has none.
HELPER bool find_key(Seeds seeds, u32 key, u32 *rank) {
  u64 word = seeds.present[key / 32];
  *rank = (u32)(word >> 32) + BIT_COUNT((u32)word & ((1U << key % 32) - 1));
  return ((u32)word >> key % 32 & 1) != 0;
}

// Whether an entry of the key at `at` gives a candidate, which is then a window's start and its
// index. Of the pieces that find one window, only the first gives it.
HELPER bool seed_candidate(Seeds seeds, Bases text, u32 at, u32 entry, u32 *start, u32 *owner) {
  u32 check = seeds.checks[entry];
  u32 piece = PIECE_FIELDS * (check >> 24 & 15);
  *start = at - seeds.pieces[piece];
  u64 beside = differing_bases(bases_at(text.words, *start + seeds.pieces[piece + 2]) ^ check);
  if (count_bases(beside, seeds.pieces[piece + 3]) > check >> 28) return false;
  *owner = seeds.owners[entry];
  u64 differing = differing_bases(bases_at(text.words, *start) ^ seeds.windows[*owner]);
  bool kept = count_bases(differing, seeds.window_length) <= seeds.mismatches;
  for (u32 earlier = 0; earlier < piece && kept; earlier += PIECE_FIELDS) {
    kept = count_bases(differing >> 2 * seeds.pieces[earlier], seeds.key_length) >
           seeds.pieces[earlier + 1];
  }
  return kept;
}

// Whether all of a probe differs from the text at `start` in at most `mismatches` letters.
HELPER bool verify_mismatches(Probes probes, Bases text, u32 start, u32 probe, u32 mismatches,
                              u32 *steps) {
  u32 length = probes.lengths[probe];
  if (start < BASE_MARGIN || start + length > text.letters) return false;
  GLOBAL const u64 *words = probes.words + probes.first_words[probe];
  u32 count = 0;
  for (u32 done = 0; done < length && count <= mismatches && *steps <= MISMATCH_STEPS;
       done += 32, words += 2) {
    u64 differing = differing_bases(bases_at(text.words, start + done) ^ words[0]) |
                    (ambiguous_at(text, start + done) ^ words[1]);
    count += count_bases(differing, least(32, length - done));
    *steps += PROBE_WORD_STEPS;
  }
  return count <= mismatches;
}

// Whether an entry of the key at `at` gives a hit of EditTables.
HELPER bool verify_edits(Seeds seeds, Bases text, u32 at, u32 entry, u64 *hit, u32 *steps) {
  u32 check = seeds.checks[entry];
  u32 piece = PIECE_FIELDS * (check >> 24 & 15);
  bool backwards = seeds.pieces[piece + 2] < seeds.pieces[piece];
  u32 beside = (u32)padded_bases_at(text, backwards ? at - 16 : at + seeds.key_length);
  if (backwards) beside = other_strand_of_half(beside) ^ 0xaaaaaaaa;
  *steps += EDIT_CHECK_STEPS;
  if (!begins_with(beside, check, seeds.pieces[piece + 3], check >> 28)) return false;
  u32 owner = seeds.owners[entry];
  *hit = pair(at, owner << 4 | (check >> 24 & 15));
  *steps += seeds.window_length;
  return aligns_near(seeds.windows + 4 * (u64)owner, seeds.window_length, seeds.mismatches, text,
                     at - seeds.pieces[piece]);
}

// Appends the hits of a thread's keys. `hit_count` ends above `capacity` if any may be missing.
HELPER void look_up_keys(Seeds seeds, Probes probes, const bool indels, Bases text,
                         GLOBAL u64 *hits, GLOBAL u32 *hit_count, u32 capacity) {
  u32 first = BASE_MARGIN + KEYS_PER_THREAD * THREAD;
  if (first >= text.letters) return;
  u64 keys = indels ? padded_bases_at(text, first) : bases_at(text.words, first);
  u32 steps = 0;
  for (u32 at = first; at < first + KEYS_PER_THREAD; at++, keys >>= 2) {
    u32 rank = 0;
    if (!find_key(seeds, (u32)(keys & first_bits(2 * seeds.key_length)), &rank)) continue;
    u32 end = seeds.first_entries[rank + 1];
    for (u32 entry = seeds.first_entries[rank]; entry < end && ++steps <= MISMATCH_STEPS; entry++) {
      u64 hit = 0;
      if (indels) {
        if (!verify_edits(seeds, text, at, entry, &hit, &steps)) continue;
      } else {
        u32 start = 0;
        u32 probe = 0;
        if (!seed_candidate(seeds, text, at, entry, &start, &probe)) continue;
        if (!verify_mismatches(probes, text, start, probe, seeds.mismatches, &steps)) continue;
        hit = pair(start, probe);
      }
      u32 index = ATOMIC_INCREMENT(hit_count);
      // A thread stops at its first lost hit, so the count cannot wrap around.
      if (index >= capacity) return;
      hits[index] = hit;
    }
  }
  if (steps > MISMATCH_STEPS || LOOPS_WERE_CUT()) ATOMIC_OR(hit_count, 0x80000000U);
}

// The arguments with which both kernels begin.
#define SEED_PARAMETERS                                                                     \
  GLOBAL const u64 *words, u32 letters, u32 break_count, u32 key_length, u32 window_length, \
      u32 mismatches, GLOBAL const u32 *pieces, u32 piece_words, GLOBAL const u64 *present, \
      GLOBAL const u32 *first_entries, GLOBAL const u32 *checks, GLOBAL const u32 *owners,  \
      GLOBAL const u64 *windows

HELPER LOCAL const u32 *cache_pieces(LOCAL u32 *into, GLOBAL const u32 *pieces, u32 count) {
  for (u32 i = MEMBER; i < count; i += MEMBERS) into[i] = pieces[i];
  BARRIER();
  return into;
}

KERNEL find_mismatches(SEED_PARAMETERS, GLOBAL const u32 *lengths, GLOBAL const u32 *first_words,
                       GLOBAL const u64 *probe_words, GLOBAL u64 *hits, GLOBAL u32 *hit_count,
                       u32 capacity SCRATCH_PARAMETER) {
  LOCAL const u32 *cached = cache_pieces((LOCAL u32 *)scratch, pieces, piece_words);
  Seeds seeds = {key_length,    window_length, mismatches, cached, present,
                 first_entries, checks,        owners,     windows};
  Probes probes = {lengths, first_words, probe_words};
  look_up_keys(seeds, probes, false, packed_text(words, letters, break_count), hits, hit_count,
               capacity);
}

KERNEL find_edits(SEED_PARAMETERS, GLOBAL u64 *hits, GLOBAL u32 *hit_count,
                  u32 capacity SCRATCH_PARAMETER) {
  LOCAL const u32 *cached = cache_pieces((LOCAL u32 *)scratch, pieces, piece_words);
  Seeds seeds = {key_length,    window_length, mismatches, cached, present,
                 first_entries, checks,        owners,     windows};
  Probes none = {0, 0, 0};
  look_up_keys(seeds, none, true, packed_text(words, letters, break_count), hits, hit_count,
               capacity);
}

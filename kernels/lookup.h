// The lookup table, which PatternTable defines: of the filter's hits, and of whole words or lines.

#define ENTRY_HEADER 8
#define CROWDED 1u

// A candidate that needs a longer comparison, or more slots or crowded patterns, is left to the
// CPU.
#define LONGEST_COMPARED 1024
#define LONGEST_RUN 64
#define LONGEST_CROWD 1024

// PatternTable.Boundary.
#define ANYWHERE 0
#define AT_WORDS 1
#define AT_LINES_OR_CRLF 3

// What a thread needs to look a candidate up, and to report what it finds.
typedef struct {
  GLOBAL const u64 *text;
  u32 length;
  GLOBAL const u64 *slots;
  u32 slot_count;
  GLOBAL const u64 *entries;
  GLOBAL const u64 *crowded;
  u32 crowded_count;
  u32 boundary;
  u32 line_ends;
  GLOBAL const u64 *end_bits;
  GLOBAL const u32 *lines_before;
  GLOBAL u32 *line_bits;
  // How many lines have a bit; 0 if matches are listed.
  u32 line_capacity;
  GLOBAL u64 *pairs;
  GLOBAL u32 *pair_count;
  u32 capacity;
  // A thread stops at its first lost pair, so the count cannot wrap around.
  bool full;
} Lookup;

// Both kernels begin with these. Of `counts`, the first is of the pairs and the second is the
// filter's. Offsets are in words of their buffer's type.
#define LOOKUP_PARAMETERS                                                                    \
  GLOBAL const u64 *text, u32 length, GLOBAL const u64 *slots, u32 slot_count,               \
      GLOBAL const u64 *entries, GLOBAL const u64 *crowded, u32 crowded_count, u32 boundary, \
      u32 line_ends, GLOBAL const u64 *work, u32 end_bits_at, GLOBAL u32 *output,            \
      u32 lines_before_at, u32 line_bits_at, u32 line_capacity, u32 capacity, GLOBAL u32 *counts
#define LOOKUP_OF_PARAMETERS                                                                \
  {                                                                                         \
    text, length, slots, slot_count, entries, crowded, crowded_count, boundary, line_ends,  \
        work + end_bits_at, output + lines_before_at, output + line_bits_at, line_capacity, \
        (GLOBAL u64 *)output, counts, capacity, false                                       \
  }

HELPER void append_pair(Lookup *lookup, u32 position, u32 value) {
  u32 index = ATOMIC_INCREMENT(lookup->pair_count);
  lookup->full = index >= lookup->capacity;
  if (!lookup->full) lookup->pairs[index] = pair(position, value);
}

typedef enum { REFUSED, ALLOWED, UNDECIDED } Verdict;

// Only the CPU knows which characters beyond ASCII are letters, and where a value's last CR lies.
HELPER Verdict judge_boundaries(const Lookup *lookup, u32 start, u32 end) {
  if (lookup->boundary == ANYWHERE) return ALLOWED;
  u32 line_end = lookup->line_ends & 0xff;
  u32 before = start == 0 ? line_end : text_byte(lookup->text, start - 1);
  u32 after = end == lookup->length ? line_end : text_byte(lookup->text, end);
  if (lookup->boundary == AT_WORDS) {
    if (ascii_word_bytes(before | after << 8) != 0) return REFUSED;
    return (before | after) < 0x80 ? ALLOWED : UNDECIDED;
  }
  if (!is_line_end(before, lookup->line_ends)) return REFUSED;
  if (is_line_end(after, lookup->line_ends)) return ALLOWED;
  if (lookup->boundary != AT_LINES_OR_CRLF || after != '\r') return REFUSED;
  bool crlf = end + 1 < lookup->length && text_byte(lookup->text, end + 1) == '\n';
  return crlf && is_line_end('\n', lookup->line_ends) ? ALLOWED : UNDECIDED;
}

HELPER void report_match(Lookup *lookup, u32 start, u32 end, u32 entry) {
  Verdict verdict = lookup->line_capacity == 0 ? UNDECIDED : judge_boundaries(lookup, start, end);
  if (verdict == REFUSED) return;
  // Whether a match may hold the end of a line depends on the format.
  if (verdict == ALLOWED && next_bit(lookup->end_bits, start, end) == end) {
    u32 line = line_of(lookup->end_bits, lookup->lines_before, start);
    if (line < lookup->line_capacity) {
      ATOMIC_OR(lookup->line_bits + line / 32, 1U << line % 32);
      return;
    }
  }
  append_pair(lookup, start, entry);
}

HELPER bool holds_pattern(const Lookup *lookup, u32 start, u32 pattern, u32 length) {
  for (u32 i = 0; i < length; i += 8) {
    u64 differing = WORD_AT(lookup->text, start + i) ^ WORD_AT(lookup->entries, pattern + i);
    if (differing << (64 - 8 * least(8, length - i)) != 0) return false;
  }
  return true;
}

// Reports an entry's pattern if it occurs at a candidate. Returns false if it is too long to tell.
HELPER bool compare_entry(Lookup *lookup, u32 position, u32 entry) {
  u32 header = (u32)WORD_AT(lookup->entries, entry + 4);
  u32 length = header >> 8;
  if (length > LONGEST_COMPARED) return false;
  // A start before the text wraps around, and so exceeds the length.
  u32 start = position - (header & 0xff);
  if (start < lookup->length && length <= lookup->length - start &&
      holds_pattern(lookup, start, entry + ENTRY_HEADER, length)) {
    report_match(lookup, start, start + length, entry);
  }
  return true;
}

// The same for all of a crowded key's patterns. Some may be equal, which only selecting allows.
HELPER bool compare_crowd(Lookup *lookup, u32 position, u32 key) {
  if (lookup->line_capacity == 0) return false;
  u32 first = 0;
  for (u32 end = lookup->crowded_count; first < end;) {
    u32 middle = (first + end) / 2;
    if ((int)(lookup->crowded[middle] >> 32) < (int)key) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
#pragma unroll 1
  for (u32 i = first; i < first + LONGEST_CROWD && !lookup->full; i++) {
    if (i == lookup->crowded_count || (u32)(lookup->crowded[i] >> 32) != key) return true;
    if (!compare_entry(lookup, position, (u32)lookup->crowded[i])) return false;
  }
  return false;
}

// Reports the patterns with a candidate's key that occur there. Returns false if it gives up.
HELPER bool compare_entries(Lookup *lookup, u32 position, u64 key) {
  u32 slot = bloom_slot(key, lookup->slot_count);
#pragma unroll 1
  for (u32 run = 0; run < LONGEST_RUN && !lookup->full; run++) {
    u64 word = lookup->slots[slot];
    if (word == 0) return true;
    slot = slot + 1 == lookup->slot_count ? 0 : slot + 1;
    if ((u32)(word >> 32) != (u32)key) continue;
    u32 entry = (u32)word;
    if (entry != CROWDED) {
      if (!compare_entry(lookup, position, entry)) return false;
    } else if (!compare_crowd(lookup, position, (u32)key)) {
      append_pair(lookup, position, CROWDED);
    }
  }
  return false;
}

// `present` is a Bloom filter of the keys, if `present_words` is not 0.
HELPER void look_up(Lookup *lookup, u32 position, u32 size, GLOBAL const u64 *present,
                    u32 present_words) {
  if (size <= LONGEST_COMPARED) {
    u64 key = window_key(lookup->text, position, size);
    if (present_words != 0 && !bloom_contains(present, present_words, key)) return;
    if (compare_entries(lookup, position, key)) return;
  }
  append_pair(lookup, position, ~size);
}

// Looks up the hits that probe_windows has left at the start of `work`, one to a thread at a time.
// It is a kernel of its own because few of the threads that probe have a hit at the same time.
KERNEL look_up_hits(LOOKUP_PARAMETERS, u32 hit_capacity) {
  Lookup lookup = LOOKUP_OF_PARAMETERS;
  bool lost = counts[1] > hit_capacity;
  u32 hits = lost ? 0 : counts[1];
  for (u32 i = THREAD; i < hits && !lookup.full; i += GROUPS * MEMBERS) {
    look_up(&lookup, (u32)work[i], (u32)(work[i] >> 32), slots, 0);
  }
  if (LOOPS_WERE_CUT() || (lost && THREAD == 0)) ATOMIC_OR(lookup.pair_count, 0x80000000u);
}

// Looks up the whole words or lines that start in a thread's 64 bytes. The bits of the breaks
// between them are in `work`. `shapes` has a bit for each length of a pattern, then one for each
// number of breaks in a pattern, and then one for each first byte.
KERNEL look_up_spans(LOOKUP_PARAMETERS, u32 breaks_at, GLOBAL const u64 *shapes, u32 longest,
                     u32 starts_at_breaks, u32 drops_cr, GLOBAL const u64 *present,
                     u32 present_words) {
  u32 base = 64 * THREAD;
  if (base >= length) return;
  Lookup lookup = LOOKUP_OF_PARAMETERS;
  GLOBAL const u64 *breaks = work + breaks_at;
  u64 own = breaks[THREAD];
  u64 starts = own << 1 | (base == 0 ? 1 : breaks[THREAD - 1] >> 63) | (starts_at_breaks ? own : 0);
  for (starts &= first_bits(length - base); starts != 0 && !lookup.full; starts &= starts - 1) {
    u32 start = base + lowest_bit(starts);
    if (!has_bit(shapes + 2, text_byte(text, start))) continue;
    // A span that is cut off here is too long even without a last CR.
    u32 bound = least(length, start + longest + 2);
    u32 next = start;
    for (u64 inner = shapes[1]; inner != 0 && next <= bound; inner >>= 1) {
      u32 end = next_bit(breaks, next, bound);
      next = end + 1;
      if ((inner & 1) == 0 || end == start) continue;
      u32 size = end - start - (drops_cr && text_byte(text, end - 1) == '\r');
#pragma unroll 1
      for (; size <= least(end - start, longest) && !lookup.full; size++) {
        if (has_bit(shapes, least(size, 63))) look_up(&lookup, start, size, present, present_words);
      }
    }
  }
  if (LOOPS_WERE_CUT()) ATOMIC_OR(lookup.pair_count, 0x80000000u);
}

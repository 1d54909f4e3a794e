// Two bit-parallel tests of edit distance, with a pattern and a text in each lane of a vector. The
// first checks every entry that mismatches.h finds, and the second aligns the few that pass.

#define MOST_CHECKED_EDITS 4

HELPER u64 all_bases(const u64 *bases, u32 position) {
  u32 shift = 2 * (position % 32);
  return bases[position / 32] >> shift | bases[position / 32 + 1] << 1 << (63 - shift);
}

// Each lane's 16 bases in the opposite order.
HELPER Ints reverse_bases(Ints bases) {
  static const u8 BYTES[16] = {3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12};
  Ints v = (Ints)shuffle((Bytes)bases, repeat16(BYTES));
  v = (v >> 4 & 0x0f0f0f0f) | (v & 0x0f0f0f0f) << 4;
  return (v >> 2 & 0x33333333) | (v & 0x33333333) << 2;
}

// How many edits it takes for a text to begin with a pattern, or `levels` + 1 if it takes more.
// `goal` has the bit of the first base beyond the pattern.
//
// This is the diagonal transition of Ukkonen and of Landau and Vishkin: each level allows one more
// edit, and finds how far each diagonal then gets. That is kept as a mask of the pattern's bases up
// to the one at which it stops. So the farthest of several is their OR, and to follow a diagonal to
// its next mismatch is to isolate a lowest bit.
HELPER Ints count_edits(Ints text, Ints pattern, Ints goal, const u32 levels) {
  // Diagonal d is at index MIDDLE + d.
  enum { MIDDLE = MOST_CHECKED_EDITS + 1 };
  Ints reached[2 * MIDDLE + 1] = {{0}};
  Ints edits = {0};
#pragma GCC unroll 5
  for (u32 level = 0; level <= levels; level++) {
    Ints farthest = {0};
    Ints below = {0};
#pragma GCC unroll 9
    for (u32 i = MIDDLE - level; i <= MIDDLE + level; i++) {
      Ints difference =
          pattern ^ (i < MIDDLE ? text << 2 * (MIDDLE - i) : text >> 2 * (i - MIDDLE));
      // After a substitution, a base that the text lacks, or one that it adds.
      Ints passed = reached[i] | reached[i + 1] | below >> 1;
      Ints ahead = (difference | difference >> 1) & 0x55555555 & ~passed;
      below = reached[i];
      reached[i] = ahead ^ (ahead - 1);
      farthest |= reached[i];
    }
    edits -= (Ints)((farthest & goal) == 0);
  }
  return edits;
}

// A bit for each pair (window, start) that matches near that start, by Myers' algorithm. A column
// of distances is two masks, of the rows that are one more and one less than the row above.
HELPER u32 align_lanes(const MismatchIndex *index, const u64 *bases, const u64 *found) {
  Indexes owners = low_halves(found);
  for (u32 lane = 0; lane < LONG_LANES; lane++) owners.at[lane] *= 4;
  Longs a = fetch_longs(index->windows, owners);
  Longs c = fetch_longs(index->windows + 1, owners);
  Longs t = fetch_longs(index->windows + 2, owners);
  Longs g = fetch_longs(index->windows + 3, owners);
  u32 last = index->window_length - 1;
  Longs rising = ~(Longs){0};
  Longs falling = {0};
  // It turns negative when the last row's distance is within the limit.
  Longs excess = (Longs){0} + (last - index->mismatches);
  Longs any = {0};
  Longs text = {0};
  for (u32 step = 0; step <= last + 2 * index->mismatches; step++, text >>= 2) {
    for (u32 lane = 0; step % 32 == 0 && lane < LONG_LANES; lane++) {
      text[lane] = all_bases(bases, (u32)(found[lane] >> 32) - index->mismatches + step);
    }
    Longs odd = -(text & 1);
    Longs a_or_c = a ^ (odd & (a ^ c));
    Longs t_or_g = t ^ (odd & (t ^ g));
    Longs equal = a_or_c ^ (-(text >> 1 & 1) & (a_or_c ^ t_or_g));
    Longs same = (((equal & rising) + rising) ^ rising) | equal | falling;
    Longs grown = falling | ~(same | rising);
    Longs shrunk = rising & same;
    excess += (grown >> last & 1) - (shrunk >> last & 1);
    any |= excess;
    falling = grown << 1 & same;
    rising = shrunk << 1 | ~(grown << 1 | same);
  }
  return nonzero_longs(any >> 63);
}

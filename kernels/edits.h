// Two bit-parallel tests of edit distance, as cpu/edits.h has them for vectors and explains them.

#define MOST_CHECKED_EDITS 4

// The 32 bases from a position on. Those outside the text are A, whatever the buffer holds there.
HELPER u64 padded_bases_at(Bases text, u32 position) {
  u32 word = position / 32;
  u64 low = word >= BASE_MARGIN / 32 && word < text.letters / 32 ? text.words[word] : 0;
  u64 high =
      word + 1 >= BASE_MARGIN / 32 && word + 1 < text.letters / 32 ? text.words[word + 1] : 0;
  return low >> (2 * position & 63) | high << 1 << (~(2 * position) & 63);
}

// Whether a text begins with the first `length` bases of a pattern, but for up to `edits` edits.
HELPER bool begins_with(u32 text, u32 pattern, u32 length, u32 edits) {
  if (edits > MOST_CHECKED_EDITS) return true;
  // Diagonal d is at index `middle` + d. The loops are unrolled so that these stay in registers.
  const u32 middle = MOST_CHECKED_EDITS + 1;
  u32 reached[2 * MOST_CHECKED_EDITS + 3] = {0};
  u32 farthest = 0;
#pragma unroll
  for (u32 level = 0; level <= MOST_CHECKED_EDITS; level++) {
    u32 below = 0;
#pragma unroll
    for (u32 i = 1; i < 2 * MOST_CHECKED_EDITS + 2; i++) {
      if (level > edits || i + level < middle || i > middle + level) continue;
      u32 shifted = i < middle ? text << 2 * (middle - i) : text >> 2 * (i - middle);
      u32 ahead =
          (u32)differing_bases(pattern ^ shifted) & ~(reached[i] | reached[i + 1] | below >> 1);
      below = reached[i];
      reached[i] = ahead ^ (ahead - 1);
      farthest |= reached[i];
    }
  }
  return farthest >> 2 * length != 0;
}

// Whether a window, given as a mask for each base, matches within `edits` of where it would lie
// without gaps. The four masks are one sector of memory.
HELPER bool aligns_near(GLOBAL const u64 *masks, u32 length, u32 edits, Bases text, u32 start) {
  Wide a_and_c = ((GLOBAL const Wide *)masks)[0];
  Wide t_and_g = ((GLOBAL const Wide *)masks)[1];
  u64 rising = ~(u64)0;
  u64 falling = 0;
  u64 bases = 0;
  u32 distance = length;
  for (u32 step = 0; step < length + 2 * edits && distance > edits; step++, bases >>= 2) {
    if (step % 32 == 0) bases = padded_bases_at(text, start - edits + step);
    u64 equal = bases & 2 ? (bases & 1 ? t_and_g.high : t_and_g.low)
                          : (bases & 1 ? a_and_c.high : a_and_c.low);
    u64 same = (((equal & rising) + rising) ^ rising) | equal | falling;
    u64 grown = falling | ~(same | rising);
    u64 shrunk = rising & same;
    distance += ((u32)(grown >> (length - 1)) & 1) - ((u32)(shrunk >> (length - 1)) & 1);
    falling = grown << 1 & same;
    rising = shrunk << 1 | ~(grown << 1 | same);
  }
  return distance <= edits;
}

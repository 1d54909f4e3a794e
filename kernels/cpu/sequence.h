// Packing nucleotides and finding their minimizers, as SequenceKernels describes.

#define MINIMIZER_BLOCK 2048
// The low bits of a hash are replaced by the gram's place in its block.
#define PLACE 0xfff

typedef u8 IntBytes __attribute__((vector_size(INT_LANES)));

static void pack_bases(Text text, u64 *bases, u64 *ambiguous) {
  // Each letter stands at the index of its own low four bits, and no other entry does.
  static const u8 LETTERS[16] = {1, 'A', 0, 'C', 'T', 0, 0, 'G'};
  Bytes letters = repeat16(LETTERS);
  u8 *into = (u8 *)bases;
  for (u32 at = text.from; at < text.to; at += 64) {
    Ints lanes;
    for (u32 i = 0; i < INT_LANES; i++) lanes[i] = 0x03020100 + 0x04040404 * i;
    u8 left = (u8)least(64, text.to - at);
    u64 plain = 0;
    for (u8 part = 0; part < 64; part += VECTOR_BYTES, into += INT_LANES) {
      Bytes bytes = load_bytes(text.bytes + at + part);
      Bytes is_plain =
          (Bytes)((shuffle(letters, bytes & 15) == bytes) & ((Bytes)lanes + part < left));
      // The product collects the four codes of a lane in its top byte.
      Ints codes = ((Ints)(bytes & is_plain) >> 1 & 0x03030303) * 0x01041040 >> 24;
      IntBytes packed = __builtin_convertvector(codes, IntBytes);
      __builtin_memcpy(into, &packed, sizeof packed);
      plain |= high_bits(is_plain) << part;
    }
    *ambiguous++ = ~plain;
  }
}

HELPER u64 reverse_complement(u64 bases) {
  u64 word = __builtin_bswap64(bases);
  word = (word >> 4 & 0x0f0f0f0f0f0f0f0f) | (word & 0x0f0f0f0f0f0f0f0f) << 4;
  word = (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
  return word ^ 0xaaaaaaaaaaaaaaaa;
}

// For each lane, the 16 bases that follow the first `skipped`, of which there are at most 15.
HELPER Ints bases_after(u64 word, Ints skipped) {
  return (u32)word >> 2 * skipped | (u32)(word >> 32) << 1 << (31 - 2 * skipped);
}

// Ranks the grams from `start`, a multiple of four, in whole groups of 16.
HELPER void rank_grams(const u64 *bases, u32 start, u32 count, u32 gram, u32 flip, u32 *ranks) {
  Ints lanes;
  for (u32 i = 0; i < INT_LANES; i++) lanes[i] = i;
  u32 mask = (u32)low_bits(2 * gram);
  for (u32 at = 0; at < count; at += 16) {
    u64 forward = load_word((const u8 *)bases + (start + at) / 4);
    u64 reverse = reverse_complement(forward) >> 2 * (17 - gram);
    for (u32 part = 0; part < 16; part += INT_LANES) {
      Ints canonical = smaller(bases_after(forward, lanes + part) & mask,
                               bases_after(reverse, 15 - part - lanes) & mask);
      Ints hash = (canonical ^ 0x6d2b79f5) * 0x9e3779b1;
      store_bytes(ranks + at + part, (Bytes)((hash & ~(u32)PLACE) | ((lanes + at + part) ^ flip)));
    }
  }
}

// Replaces each of `count` ranks by the least of the `width` from there on.
HELPER void slide_minimum(u32 *ranks, u32 count, u32 width) {
  for (u32 span = 1; span < width; span *= 2) {
    u32 distance = least(span, width - span);
    for (u32 at = 0; at < count + width - span - distance; at += INT_LANES) {
      store_bytes(ranks + at,
                  (Bytes)smaller(load_ints(ranks + at), load_ints(ranks + at + distance)));
    }
  }
}

static u32 find_minimizers(const u64 *bases, u32 from, u32 to, u32 k, u32 length, bool rightmost,
                           u64 *runs) {
  u32 flank = length < 17 ? 0 : (length - 15) / 2;
  u32 width = k - length + 1;
  u32 flip = rightmost ? PLACE : 0;
  // One vector before the ranks, for the comparison of the first window with its predecessor.
  _Alignas(64) u32 buffer[16 + MINIMIZER_BLOCK + 192] = {0};
  u32 *ranks = buffer + 16;
  u32 count = 0;
  for (u32 first = from + flank; first < to + flank;) {
    u32 start = first & ~3U;
    u32 windows = least(MINIMIZER_BLOCK, to + flank - start);
    rank_grams(bases, start, windows + width - 1, length - 2 * flank, flip, ranks);
    slide_minimum(ranks, windows, width);
    u32 skipped = first - start;
    u32 origin = start - flank;
    u32 position = origin + ((ranks[skipped] & PLACE) ^ flip);
    if (count == 0 || runs[count - 1] >> 32 != position)
      runs[count++] = pair(first - flank, position);
    u64 wanted = ~low_bits(skipped + 1);
    for (u32 at = 0; at < windows; at += 64, wanted = ~(u64)0) {
      u64 changes = 0;
      for (u32 part = 0; part < 64; part += INT_LANES) {
        const u32 *here = ranks + at + part;
        changes |= (u64)nonzero_ints(load_ints(here) ^ load_ints(here - 1)) << part;
      }
      for (changes &= wanted & low_bits(windows - at); changes != 0; changes &= changes - 1) {
        u32 window = at + lowest_bit(changes);
        runs[count++] = pair(origin + window, origin + ((ranks[window] & PLACE) ^ flip));
      }
    }
    first = start + windows;
  }
  runs[count] = to;
  return count;
}

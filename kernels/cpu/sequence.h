// Packing nucleotides and finding their minimizers, as SequenceKernels describes.

#define MINIMIZER_BLOCK 2048
// The low bits of a hash are replaced by the gram's place in its block.
#define PLACE 0xfff
// Every other one of a group's 64 letters can start a break.
#define MOST_GROUP_BREAKS 32

// Packs the first `count` of 64 letters, and returns a bit for each place that then has no base.
HELPER u64 pack_group(const u8 *text, u8 count, u8 *into) {
  // Each letter stands at the index of its own low four bits, and no other entry does.
  static const u8 LETTERS[16] = {1, 'A', 0, 'C', 'T', 0, 0, 'G'};
  static const u8 TOP_BYTES[16] = {3, 7, 11, 15};
  Ints lanes = lane_numbers();
  Bytes places = (Bytes)(0x03020100 + 0x04040404 * lanes);
  u64 plain = 0;
#pragma GCC unroll 4
  for (u8 part = 0; part < 64; part += VECTOR_BYTES) {
    Bytes bytes = load_bytes(text + part);
    Bytes is_plain = (Bytes)(shuffle(repeat16(LETTERS), bytes & 15) == bytes);
    if (count < 64) is_plain &= (Bytes)(places + part < count);
    // The product collects the four codes of a lane in its top byte.
    Ints codes = ((Ints)(bytes & is_plain) >> 1 & 0x03030303) * 0x01041040;
    Ints packed = permute((Ints)shuffle((Bytes)codes, repeat16(TOP_BYTES)), 4 * lanes % INT_LANES);
    __builtin_memcpy(into + part / 4, &packed, INT_LANES);
    plain |= high_bits(is_plain) << part;
  }
  return ~plain;
}

static void pack_bases(Text text, u64 *bases, u64 *ambiguous) {
  u32 at = text.from;
  for (; at + 64 <= text.to; at += 64, bases += 2) {
    prefetch_text(text.bytes + at);
    *ambiguous++ = pack_group(text.bytes + at, 64, (u8 *)bases);
  }
  if (at < text.to) *ambiguous = pack_group(text.bytes + at, (u8)(text.to - at), (u8 *)bases);
}

// Appends a break for each run of ambiguous letters in the word that starts at `position`.
HELPER u32 add_breaks(u64 ambiguous, u32 position, u32 *breaks, u32 count) {
  while (ambiguous != 0) {
    u32 start = lowest_bit(ambiguous);
    u32 length = lowest_bit(~(ambiguous >> start));
    breaks[count++] = (position + start) << 5 | (length - 1);
    ambiguous &= ~low_bits(start + length);
  }
  return count;
}

// Stops early if `breaks` might overflow. Returns where the next group starts, above the new count.
static u64 pack_with_breaks(Text text, u8 *into, u32 position, u32 *breaks, u32 count, u32 room) {
  u32 at = text.from;
  for (; at <= text.to && count + MOST_GROUP_BREAKS <= room; at += 64, position += 64) {
    prefetch_text(text.bytes + at);
    u8 *group = into + position / 4;
    u64 ambiguous = at + 64 <= text.to ? pack_group(text.bytes + at, 64, group)
                                       : pack_group(text.bytes + at, (u8)(text.to - at), group);
    if (ambiguous != 0) {
      count = add_breaks(ambiguous & low_bits(32), position, breaks, count);
      count = add_breaks(ambiguous >> 32, position + 32, breaks, count);
    }
  }
  return pair(count, at);
}

HELPER u64 reverse_complement(u64 bases) {
  u64 word = __builtin_bswap64(bases);
  word = (word >> 4 & 0x0f0f0f0f0f0f0f0f) | (word & 0x0f0f0f0f0f0f0f0f) << 4;
  word = (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
  return word ^ 0xaaaaaaaaaaaaaaaa;
}

// A block's grams are taken in quads, which are the four that start in one byte. Each quad has a
// lane, and each of its grams a row. A window is then the end of one quad, some whole quads and the
// start of another, so that its minimum costs about three comparisons.
#define QUADS (MINIMIZER_BLOCK / 4 + 48)

typedef struct {
  // The least rank of a quad from the row's gram on, and up to that gram. For windows that are
  // narrower than a quad, both hold the gram's own rank.
  _Alignas(64) u32 suffixes[4][QUADS];
  u32 prefixes[4][QUADS];
} QuadMinima;

// The reverse complement of each byte's four bases.
HELPER Bytes reverse_each_byte(Bytes bases) {
  static const u8 PAIRS[16] = {10, 14, 2, 6, 11, 15, 3, 7, 8, 12, 0, 4, 9, 13, 1, 5};
  Bytes pairs = repeat16(PAIRS);
  return (Bytes)((Ints)shuffle(pairs, bases & 15) << 4) | shuffle(pairs, bases >> 4);
}

// Ranks the grams that start in the first `quads` bytes.
HELPER void rank_grams(const u8 *bases, u32 quads, u32 gram, u32 flip, bool narrow,
                       QuadMinima *minima) {
  Ints lanes = lane_numbers();
  // After this permutation, lane i finds byte i of the input at index i % 4 of its 16-byte part.
  Ints spread = lanes / 4 + lanes % 4;
  Bytes rising = (Bytes)(lanes % 4 * 0x01010101 + 0x03020100);
  Bytes falling = (Bytes)(lanes % 4 * 0x01010101 + 0x00010203);
  u32 mask = (u32)low_bits(2 * gram);
  for (u32 quad = 0; quad < quads; quad += INT_LANES) {
    Bytes forward = (Bytes)permute(load_ints(bases + quad), spread);
    Bytes reverse = reverse_each_byte(forward);
    Ints first = (Ints)shuffle(forward, rising);
    Ints next = (Ints)shuffle(forward, rising + 4);
    Ints first_reversed = (Ints)shuffle(reverse, falling);
    Ints next_reversed = (Ints)shuffle(reverse, falling + 4);
    Ints places = 4 * (lanes + quad) ^ flip;
    Ints ranks[4];
    for (u32 row = 0; row < 4; row++) {
      Ints ahead = first >> 2 * row | next << 1 << (31 - 2 * row);
      Ints back = first_reversed << 2 * row | next_reversed >> 1 >> (31 - 2 * row);
      Ints hash = (smaller(ahead & mask, back >> (32 - 2 * gram)) ^ 0x6d2b79f5) * 0x9e3779b1;
      ranks[row] = (hash & ~(u32)PLACE) | (places ^ row);
    }
    Ints prefix = ranks[0];
    Ints suffix = ranks[3];
    for (u32 row = 0; row < 4; row++) {
      prefix = narrow || row == 0 ? ranks[row] : smaller(prefix, ranks[row]);
      suffix = narrow || row == 0 ? ranks[3 - row] : smaller(suffix, ranks[3 - row]);
      store_bytes(minima->prefixes[row] + quad, (Bytes)prefix);
      store_bytes(minima->suffixes[3 - row] + quad, (Bytes)suffix);
    }
  }
}

// For each window that starts in the first `quads`, writes the low byte of its minimum's place.
HELPER void choose_minima(const QuadMinima *minima, u32 quads, u32 width, u32 flip, u8 *places) {
  const u32 *whole = minima->prefixes[3];
  const u32 *middles[4];
  const u32 *ends[4];
  for (u32 row = 0; row < 4; row++) {
    u32 last = row + width - 1;
    u32 middle = row + width / 2;
    ends[row] = minima->prefixes[last % 4] + last / 4;
    middles[row] = width < 4 ? minima->prefixes[middle % 4] + middle / 4 : whole + last / 4 - 1;
    if (width < 3 || (width > 3 && last < 8)) middles[row] = ends[row];
  }
  for (u32 quad = 0; quad < quads; quad += INT_LANES) {
    // The quads that lie whole in the windows of all four rows.
    Ints shared = ~(Ints){0};
    for (u32 i = 1; i < (width - 1) / 4; i++) shared = smaller(shared, load_ints(whole + quad + i));
    Ints chosen = {0};
    for (u32 row = 0; row < 4; row++) {
      Ints edges = smaller(load_ints(minima->suffixes[row] + quad), load_ints(ends[row] + quad));
      Ints inner = smaller(shared, load_ints(middles[row] + quad));
      chosen |= (smaller(edges, inner) & 0xff) << 8 * row;
    }
    store_bytes(places + 4 * (u64)quad, (Bytes)chosen ^ (u8)flip);
  }
}

// The run that starts at a window. Its minimizer is less than 256 bases further on.
HELPER u64 run_at(const u8 *places, u32 origin, u32 window) {
  return pair(origin + window, origin + window + (u8)(places[window] - window));
}

// The same for a list of windows.
HELPER void write_runs(const u8 *places, u32 origin, const u32 *windows, u32 count, u64 *runs) {
  u32 i = 0;
  for (; i + LONG_LANES <= count; i += LONG_LANES) {
    Longs starts = widen(windows + i);
    Longs ahead = (fetch_text(places, load_indexes(windows + i, 1)) - starts) & 0xff;
    starts = (starts + origin) & 0xffffffff;
    store_longs(runs + i, (starts + ahead) << 32 | starts);
  }
  for (; i < count; i++) runs[i] = run_at(places, origin, windows[i]);
}

static u32 find_minimizers(const u64 *bases, u32 from, u32 to, u32 k, u32 length, bool rightmost,
                           u64 *runs) {
  u32 flank = length < 17 ? 0 : (length - 15) / 2;
  u32 gram = length - 2 * flank;
  u32 width = k - length + 1;
  u32 flip = rightmost ? PLACE : 0;
  QuadMinima minima;
  // A copy of the block, because vectors are read beyond its end.
  u8 block[QUADS + VECTOR_BYTES] = {0};
  // One byte comes before the places, for the comparison of the first window with its predecessor.
  _Alignas(64) u8 buffer[64 + MINIMIZER_BLOCK + sizeof(u64)] = {0};
  u8 *places = buffer + 64;
  u32 count = 0;
  for (u32 first = from + flank; first < to + flank;) {
    u32 start = first & ~3U;
    u32 windows = least(MINIMIZER_BLOCK, to + flank - start);
    u32 quads = (windows + 3) / 4;
    __builtin_memcpy(block, (const u8 *)bases + start / 4, (windows + width + gram + 1) / 4);
    // The last vector of windows reaches up to nine quads beyond itself.
    if (width < 4) {
      rank_grams(block, quads + INT_LANES + 9, gram, flip, true, &minima);
    } else {
      rank_grams(block, quads + INT_LANES + 9, gram, flip, false, &minima);
    }
    choose_minima(&minima, quads, width, flip, places);
    u32 skipped = first - start;
    u32 origin = start - flank;
    u64 opening = run_at(places, origin, skipped);
    if (count == 0 || runs[count - 1] >> 32 != opening >> 32) runs[count++] = opening;
    u64 wanted = ~low_bits(skipped + 1);
    u32 openings[MINIMIZER_BLOCK + 16];
    u32 opened = 0;
    for (u32 at = 0; at < windows; at += 64, wanted = ~(u64)0) {
      u64 changes = 0;
      for (u32 part = 0; part < 64; part += VECTOR_BYTES) {
        const u8 *here = places + at + part;
        changes |= nonzero_bytes(load_bytes(here) ^ load_bytes(here - 1)) << part;
      }
      opened += list_bits(changes & wanted & low_bits(windows - at), at, 1, openings + opened);
    }
    write_runs(places, origin, openings, opened, runs + count);
    count += opened;
    first = start + windows;
  }
  runs[count] = to;
  return count;
}

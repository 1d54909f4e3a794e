// The candidates of a search for whole lines or whole words. Shapes explains them.

#define MOST_BREAKS 62

// How many breaks are listed before the candidates between them are written.
#define BREAK_GROUP 512
#define BREAK_ROOM (BREAK_GROUP + MOST_BREAKS + 2 * VECTOR_BYTES)

HELPER u32 may_match(const Shapes *shapes, const u8 *text, u32 start, u32 length) {
  return (u32)(shapes->lengths >> least(length, 63) & 1) & shapes->first_bytes[text[start]] &
         (length <= shapes->longest);
}

HELPER void add_candidate(const Shapes *shapes, const u8 *text, u32 start, u32 end, u64 *hits,
                          u32 *count) {
  hits[*count] = pair(start, end - start);
  *count += may_match(shapes, text, start, end - start);
}

HELPER void add_line_candidates(const Shapes *shapes, const u8 *text, u32 start, u32 end,
                                HitBuffer *out) {
  if (end > start && text[end - 1] == '\r') {
    add_candidate(shapes, text, start, end - 1, out->hits, &out->count);
  }
  add_candidate(shapes, text, start, end, out->hits, &out->count);
}

static void find_lines(const Shapes *shared_shapes, Text text, u8 first, u8 second,
                       HitBuffer *buffer) {
  const Shapes shapes = *shared_shapes;
  HitBuffer out = *buffer;
  u32 start = out.next;
  out.next = text.to;
  for (u32 at = start; at < text.to;) {
    u32 ends[LINE_ENDS_ROOM];
    for (u32 i = 0, count = list_line_ends(text, &at, first, second, ends); i < count; i++) {
      add_line_candidates(&shapes, text.bytes, start, ends[i], &out);
      start = ends[i] + 1;
    }
    if (out.capacity - out.count < 2 * LINE_ENDS_ROOM) {
      out.next = start;
      break;
    }
  }
  if (out.next == text.to && start < text.to) {
    add_line_candidates(&shapes, text.bytes, start, text.to, &out);
  }
  *buffer = out;
}

// How many bytes from `at` are a letter of two or three bytes that ends by `to`, or else 0.
HELPER u32 letter_bytes(const u32 *letters, const u8 *text, u32 at, u32 to) {
  u32 word = load_int(text + at);
  bool two = (word & 0xc0e0) == 0x80c0;
  bool three = (word & 0xc0c0f0) == 0x8080e0;
  u32 head = (word & 0x1f) << 6 | (word >> 8 & 0x3f);
  u32 code_point = two ? head : (head << 6 | (word >> 16 & 0x3f)) & 0xffff;
  u32 length = two ? 2 : three && code_point >= 0x800 ? 3 : 0;
  return length <= to - at && (letters[code_point / 32] >> code_point % 32 & 1) ? length : 0;
}

// Bit i is set if the byte at `at + i` is a break. `carry` has the bytes of a letter that began in
// the vector before.
HELPER u64 find_breaks(const Shapes *shapes, Text text, u32 at, u64 *carry) {
  Bytes bytes = load_bytes(text.bytes + at);
  u64 in_words =
      high_bits((Bytes)(((bytes | 0x20) - 'a' < 26) | (bytes - '0' < 10) | (bytes == '_'))) |
      *carry;
  u64 inside = low_bits(least(text.to - at, VECTOR_BYTES));
  *carry = 0;
  if (shapes->letters != NULL) {
    for (u64 leads = high_bits((Bytes)(bytes >= 0xc2)) & inside; leads != 0; leads &= leads - 1) {
      u32 i = lowest_bit(leads);
      u64 letter = low_bits(letter_bytes(shapes->letters, text.bytes, at + i, text.to));
      in_words |= letter << i;
      *carry = letter >> 1 >> (VECTOR_BYTES - 1 - i);
    }
  }
  return ~in_words & inside;
}

static void measure_words(Shapes *shapes, const PatternBlock *block) {
  for (u32 i = 0; i < block->count; i++) {
    Text pattern = {block->bytes, block->starts[i], block->ends[i]};
    u32 breaks = 0;
    u64 carry = 0;
    for (u32 at = pattern.from; at < pattern.to; at += VECTOR_BYTES) {
      breaks += (u32)__builtin_popcountll(find_breaks(shapes, pattern, at, &carry));
    }
    if (pattern.from == pattern.to) continue;
    u8 first = block->bytes[pattern.from];
    const u8 *end = block->bytes + pattern.to;
    bool cut = (first & 0xc0) == 0x80 || end[-1] >= 0xc0 ||
               (pattern.to - pattern.from > 1 && end[-2] >= 0xe0);
    shapes->first_bytes[first] = 1;
    shapes->breaks |= (u64)1 << (cut && shapes->letters != NULL ? 63 : least(breaks, 63));
  }
}

// Writes the candidates between neighbouring breaks, and returns how many. It may overwrite a
// vector beyond them.
HELPER u32 add_single_words(const Shapes *shapes, const u8 *text, const u32 *breaks, u32 count,
                            u64 *hits) {
  u32 may_start[BREAK_ROOM];
#pragma GCC unroll 8
  for (size_t i = 0; i < count; i++) {
    ((volatile u32 *)may_start)[i] = shapes->first_bytes[text[breaks[i] + 1]];
  }
  store_bytes(may_start + count, (Bytes){0});
  Longs known_lengths = (Longs){0} + shapes->lengths;
  u32 longest = shapes->longest;
  u32 written = 0;
  for (u32 i = 0; i < count; i += LONG_LANES) {
    Longs starts = (widen(breaks + i) + 1) & 0xffffffff;
    Longs lengths = (widen(breaks + i + 1) - starts) & 0xffffffff;
    Longs possible = known_lengths >> smaller_longs(lengths, 63) & widen(may_start + i) &
                     (lengths - longest - 1) >> 63;
    written += keep_longs(lengths << 32 | starts, nonzero_longs(possible), hits + written);
  }
  return written;
}

// Writes the candidates that start after, or at, each of the first `count` breaks.
HELPER void add_word_candidates(const Shapes *shapes, const u8 *text, const u32 *breaks, u32 count,
                                u32 listed, HitBuffer *out) {
  u32 written = out->count;
  if (shapes->breaks == 1) {
    written += add_single_words(shapes, text, breaks, count, out->hits + written);
  } else {
    for (u32 i = 0; i < count; i++) {
      for (u64 left = shapes->breaks & low_bits(listed - i - 1); left != 0; left &= left - 1) {
        u32 end = breaks[i + 1 + lowest_bit(left)];
        add_candidate(shapes, text, breaks[i] + 1, end, out->hits, &written);
        if (shapes->starts_at_breaks && end > breaks[i + 1] && breaks[i + 1] > breaks[i] + 1) {
          add_candidate(shapes, text, breaks[i + 1], end, out->hits, &written);
        }
      }
    }
  }
  out->count = written;
}

// As list_bits for one vector's breaks. They are many, so a table lists them faster than a loop.
HELPER u32 list_breaks(u64 mask, u32 first, u32 *into) {
#ifdef HAS_LOWEST_BITS
  return list_bits(mask, first, 1, into);
#else
  typedef u32 EightInts __attribute__((vector_size(32)));
  u32 count = 0;
#pragma GCC unroll 8
  for (u32 bit = 0; bit < VECTOR_BYTES; bit += 8) {
    u32 part = mask >> bit & 0xff;
    const u8 *at = (const u8 *)(BIT_NUMBERS + part);
    EightInts breaks = {at[0], at[1], at[2], at[3], at[4], at[5], at[6], at[7]};
    breaks += first + bit;
    __builtin_memcpy(into + count, &breaks, sizeof breaks);
    count += (u32)__builtin_popcount(part);
  }
  return count;
#endif
}

static void find_words(const Shapes *shared_shapes, Text text, HitBuffer *out) {
  const Shapes shapes = *shared_shapes;
  u32 breaks[BREAK_ROOM];
  // The text is taken to begin after a break, and to end at one.
  breaks[0] = out->next - 1;
  u32 listed = 1;
  u64 carry = 0;
  for (u32 at = out->next;;) {
    for (; at < text.to && listed < BREAK_GROUP; at += VECTOR_BYTES) {
      listed += list_breaks(find_breaks(&shapes, text, at, &carry), at, breaks + listed);
    }
    bool last = at >= text.to;
    if (last) breaks[listed++] = text.to;
    u32 count = last ? listed - 1 : listed - MOST_BREAKS - 1;
    u32 most = 2 * count * (u32)__builtin_popcountll(shapes.breaks) + LONG_LANES;
    if (out->capacity - out->count <= most) {
      out->next = breaks[0] + 1;
      return;
    }
    add_word_candidates(&shapes, text.bytes, breaks, count, listed, out);
    if (last) break;
    listed -= count;
    for (u32 i = 0; i < listed; i++) breaks[i] = breaks[count + i];
  }
  out->next = text.to;
}

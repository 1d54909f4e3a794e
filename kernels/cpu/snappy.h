// Decodes the elements of a snappy block, as SnappyBlock does.
//
// Where an element starts depends on the one before it, and that chain is what limits a plain
// decoder. So the starts of many are listed first, in vectors. In text, literals and copies of a
// few bytes alternate without a pattern, so both are then moved by the same instructions.

enum { SNAPPY_LITERAL, SNAPPY_NEAR_COPY, SNAPPY_COPY, SNAPPY_FAR_COPY };

// A literal's tag holds a length up to this. A larger number says how many bytes hold it.
#define SNAPPY_SHORT_LITERAL 60
// How many stored bytes are listed at once.
#define SNAPPY_SPAN 512
// Any element but a long literal reads and writes less than this.
#define SNAPPY_MARGIN 128

// What a tag says of a usual element, which is one that a single move decodes. A literal has its
// length as its offset, and an unusual element has none, so that one comparison tells them apart.
typedef struct {
  u16 length;
  u16 offset;
  // The bits of the offset in the two bytes after the tag.
  u16 offset_mask;
  u16 is_copy;
} SnappyTag;

#define TAG_IS(tag, kind) ((tag) % 4 == SNAPPY_##kind && (tag) / 4 < MOVE_BYTES)
#define TAG_IS_NEAR(tag) ((tag) % 4 == SNAPPY_NEAR_COPY)
#define TAG(tag)                                                                          \
  {                                                                                       \
    TAG_IS_NEAR(tag) ? (tag) / 4 % 8 + 4 : (tag) / 4 + 1,                                 \
        TAG_IS_NEAR(tag) * ((tag) / 32 << 8) + TAG_IS(tag, LITERAL) * ((tag) / 4 + 1),    \
        TAG_IS_NEAR(tag) * 0xff + TAG_IS(tag, COPY) * 0xffff, (tag) % 4 != SNAPPY_LITERAL \
  }
#define TAGS_4(tag) TAG(tag), TAG((tag) + 1), TAG((tag) + 2), TAG((tag) + 3)
#define TAGS_16(tag) TAGS_4(tag), TAGS_4((tag) + 4), TAGS_4((tag) + 8), TAGS_4((tag) + 12)
#define TAGS_64(tag) TAGS_16(tag), TAGS_16((tag) + 16), TAGS_16((tag) + 32), TAGS_16((tag) + 48)
static const SnappyTag snappy_tags[256] = {TAGS_64(0), TAGS_64(64), TAGS_64(128), TAGS_64(192)};

// For each byte as a tag, the stored size of its element. That of a long literal is wrong.
HELPER Bytes element_sizes(Bytes tags) {
  static const u8 by_kind[16] = {2, 2, 3, 5};
  Bytes kinds = tags & 3;
  Bytes literal = (Bytes)(kinds == SNAPPY_LITERAL) & (Bytes)(tags < 4 * SNAPPY_SHORT_LITERAL);
  return shuffle(repeat16(by_kind), kinds) + (literal & (tags >> 2));
}

#ifdef HAS_WIDE_SHUFFLE

// table[at], except that a position beyond the vector stays as it is.
HELPER Bytes step_within(Bytes table, Bytes at) {
  Bytes beyond = (Bytes)(at >= VECTOR_BYTES);
  return (beyond & at) | (~beyond & wide_shuffle(table, at));
}

// Lists where the elements in a span start, and then where the last ends. Returns their number.
// A table that leads from each byte to the next element is applied to itself, to lead over 2, 4 and
// more elements, and each lane takes the steps that the bits of its number name.
HELPER u32 list_elements(const u8 *in, u32 span, u16 *starts) {
  typedef u8 Half __attribute__((vector_size(VECTOR_BYTES / 2)));
  typedef u16 Shorts __attribute__((vector_size(VECTOR_BYTES), aligned(2)));
  Bytes lanes;
  for (u32 i = 0; i < VECTOR_BYTES; i++) lanes[i] = (u8)i;
  Bytes first = {0};
  u32 count = 0;
  for (u32 at = 0; at < span; at += VECTOR_BYTES) {
    Bytes next = lanes + element_sizes(load_bytes(in + at));
    Bytes found = first;
    // An element has at least two bytes, so half of the lanes are enough.
#pragma GCC unroll 5
    for (u32 bit = 1; bit < VECTOR_BYTES / 2; bit *= 2) {
      Bytes steps = (Bytes)((lanes & (u8)bit) != 0);
      found = (steps & step_within(next, found)) | (~steps & found);
      next = step_within(next, next);
    }
    first = wide_shuffle(next, first) - VECTOR_BYTES;
    Half half;
    __builtin_memcpy(&half, &found, sizeof half);
    *(Shorts *)(starts + count) = __builtin_convertvector(half, Shorts) + (u16)at;
    count += (u32)__builtin_popcount((u32)~high_bits(found + found));
  }
  starts[count] = (u16)(span + first[0]);
  return count;
}

#else

// Lists where the elements in a span start, and then where the last ends. Returns their number.
HELPER u32 list_elements(const u8 *in, u32 span, u16 *starts) {
  u8 sizes[SNAPPY_SPAN];
  for (u32 at = 0; at < span; at += VECTOR_BYTES) {
    store_bytes(sizes + at, element_sizes(load_bytes(in + at)));
  }
  u32 count = 0;
  size_t at = 0;
  for (; at < span; at += sizes[at]) starts[count++] = (u16)at;
  starts[count] = (u16)at;
  return count;
}

#endif

// Decodes any element but a long literal, and returns its length. That is 0 if it is a long
// literal, or a copy from before the `written` bytes.
HELPER size_t expand_unusual(const u8 *in, u8 *out, size_t written) {
  u32 kind = in[0] & 3;
  SnappyTag tag = snappy_tags[in[0]];
  if (kind == SNAPPY_LITERAL) {
    if (tag.length > SNAPPY_SHORT_LITERAL) return 0;
    move_fixed(out, in + 1);
    move_fixed(out + MOVE_BYTES, in + 1 + MOVE_BYTES);
    return tag.length;
  }
  size_t offset = (load_int(in + 1) & low_bits(4U << kind)) | tag.offset;
  if (offset - 1 >= written) return 0;
  copy_match(out, offset, tag.length);
  return tag.length;
}

// Decodes the elements that start in a span, while less than `until` is written. Returns false if
// it stopped at one that expand_unusual leaves.
HELPER bool expand_span(DecodeCursor *at, u32 span, u32 until) {
  const u8 *stored = at->stored + at->read;
  u16 starts[SNAPPY_SPAN / 2 + VECTOR_BYTES];
  const u16 *end = starts + list_elements(stored, span, starts);
  const u16 *start = starts;
  u8 *block = at->into + at->start;
  size_t written = at->written - at->start;
  size_t most = until - at->start;
  for (; start < end && written < most; start++) {
    const u8 *in = stored + *start;
    const SnappyTag *tag = &snappy_tags[in[0]];
    size_t length = tag->length;
    size_t offset = (u16)((load_short(in + 1) & tag->offset_mask) | tag->offset);
    if (__builtin_expect(offset < length || offset > written, 0)) {
      length = expand_unusual(in, block + written, written);
      if (length == 0) break;
    } else {
      const u8 *copied = block + written - offset;
      const u8 *literal = in + 1;
      // Unless both are at hand, the compiler chooses between them with a branch.
      __asm__("" : "+r"(copied), "+r"(literal));
      move_fixed(block + written, tag->is_copy ? copied : literal);
    }
    written += length;
  }
  at->read += *start;
  at->written = at->start + (u32)written;
  return start == end || written >= most;
}

// Copies the element at which a span stopped, if it is a literal and fits.
HELPER bool copy_long_literal(DecodeCursor *at) {
  const u8 *in = at->stored + at->read;
  if ((in[0] & 3) != SNAPPY_LITERAL) return false;
  u32 header = 2 + (in[0] >> 2) - SNAPPY_SHORT_LITERAL;
  u64 length = (load_int(in + 1) & low_bits(8 * (header - 1))) + 1;
  if (length > least(at->stored_end - at->read - header, at->end - at->written)) return false;
  __builtin_memcpy(at->into + at->written, in + header, length);
  at->read += header + (u32)length;
  at->written += (u32)length;
  return true;
}

static void expand_snappy(DecodeCursor *at) {
  u32 until = at->end - least(at->end, SNAPPY_MARGIN);
  while (at->written < until && at->stored_end - at->read >= SNAPPY_MARGIN + VECTOR_BYTES) {
    u32 span = least(SNAPPY_SPAN, (at->stored_end - at->read - SNAPPY_MARGIN) & -VECTOR_BYTES);
    if (!expand_span(at, span, until) && !copy_long_literal(at)) break;
  }
}

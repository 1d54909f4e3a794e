// Marks the bytes that end lines or words, with a bit for each byte, and numbers the lines.

#define ONES ((u64)0x0101010101010101)
#define HIGH_BITS (0x80 * ONES)

// The lines before every this many words of bits are counted beforehand.
#define BLOCK_WORDS 8

HELPER u32 text_byte(GLOBAL const u64 *text, u32 at) { return (u8)(text[at / 8] >> 8 * (at % 8)); }

HELPER bool has_bit(GLOBAL const u64 *bits, u32 bit) {
  return (bits[bit / 64] >> bit % 64 & 1) != 0;
}

HELPER u32 bits_in(u64 word) { return BIT_COUNT((u32)word) + BIT_COUNT((u32)(word >> 32)); }

// The first bit that is set in `[from, to)`, or `to`.
HELPER u32 next_bit(GLOBAL const u64 *bits, u32 from, u32 to) {
  for (u32 at = from; at < to; at = (at | 63) + 1) {
    u64 rest = bits[at / 64] >> at % 64;
    if (rest != 0) return least(to, at + lowest_bit(rest));
  }
  return to;
}

// `line_ends` has the two bytes that end a line in its low half.
HELPER bool is_line_end(u32 byte, u32 line_ends) {
  return byte == (line_ends & 0xff) || byte == line_ends >> 8;
}

// This and the next two set the high bit of each byte that they find.
HELPER u64 bytes_equal_to(u64 word, u32 byte) {
  u64 differing = word ^ byte * ONES;
  return ~(((differing & ~HIGH_BITS) + ~HIGH_BITS) | differing) & HIGH_BITS;
}

HELPER u64 ascii_between(u64 word, u32 first, u32 last) {
  u64 low = word & ~HIGH_BITS;
  return (low + (0x80 - first) * ONES) & ~(low + (0x7f - last) * ONES) & ~word & HIGH_BITS;
}

HELPER u64 ascii_word_bytes(u64 word) {
  return ascii_between(word | 0x20 * ONES, 'a', 'z') | ascii_between(word, '0', '9') |
         bytes_equal_to(word, '_');
}

// The high bits of a word's bytes, as eight bits.
HELPER u64 gather_high_bits(u64 word) {
  return ((word & HIGH_BITS) >> 7) * 0x0102040810204080 >> 56;
}

// The length of the character at `at` if `letters` has it, and otherwise 0.
HELPER u32 letter_length(GLOBAL const u64 *text, u32 length, u32 at, GLOBAL const u64 *letters) {
  u32 bytes = (u32)WORD_AT(text, at);
  u32 two = (bytes & 0x1f) << 6 | (bytes >> 8 & 0x3f);
  if ((bytes & 0xc0e0) == 0x80c0) return at + 2 <= length && has_bit(letters, two) ? 2 : 0;
  u32 three = two << 6 | (bytes >> 16 & 0x3f);
  bool valid = (bytes & 0xc0c0f0) == 0x8080e0 && three >= 0x800 && at + 3 <= length;
  return valid && has_bit(letters, three) ? 3 : 0;
}

// A bit for each of the 64 bytes at `base` that is part of a letter. `high` has those over 127.
HELPER u64 letter_bytes(GLOBAL const u64 *text, u32 length, u32 base, u64 high,
                        GLOBAL const u64 *letters) {
  u64 found = 0;
  for (u32 back = 1; back <= 2 && base != 0 && (high & 1) != 0; back++) {
    found |= first_bits(letter_length(text, length, base - back, letters)) >> back;
  }
  for (u64 rest = high & ~found; rest != 0; rest &= (rest - 1) & ~found) {
    u32 at = lowest_bit(rest);
    found |= first_bits(letter_length(text, length, base + at, letters)) << at;
  }
  return found;
}

// Writes `words` words of bits from `work[into]` on, one from each thread: for the ends of lines,
// or if `of_words` for the bytes that are part of no word. Bits beyond the text are 0.
KERNEL mark_breaks(GLOBAL const u64 *text, u32 length, u32 line_ends, u32 of_words,
                   GLOBAL const u64 *letters, GLOBAL u64 *work, u32 into, u32 words) {
  if (THREAD >= words) return;
  u32 base = 64 * THREAD;
  u64 inside = base < length ? first_bits(length - base) : 0;
  u64 found = 0;
  u64 high = 0;
  for (u32 at = 0; at < 64 && base + at < length; at += 16) {
    Wide bytes = ((GLOBAL const Wide *)text)[(base + at) / 16];
    for (u32 part = 0; part < 16; part += 8) {
      u64 word = part == 0 ? bytes.low : bytes.high;
      u64 breaks =
          of_words ? ~ascii_word_bytes(word)
                   : bytes_equal_to(word, line_ends & 0xff) | bytes_equal_to(word, line_ends >> 8);
      found |= gather_high_bits(breaks) << (at + part);
      high |= gather_high_bits(word) << (at + part);
    }
  }
  if (of_words) found &= ~letter_bytes(text, length, base, high & inside, letters);
  work[into + THREAD] = found & inside;
}

// Counts the line ends in each thread's `share` of the `blocks`, into `work` after their bits.
KERNEL count_line_ends(GLOBAL u64 *work, u32 end_bits_at, u32 blocks, u32 share) {
  if (THREAD * share >= blocks) return;
  u32 count = 0;
  u32 end = BLOCK_WORDS * least(blocks, (THREAD + 1) * share);
  for (u32 i = BLOCK_WORDS * THREAD * share; i < end; i++) count += bits_in(work[end_bits_at + i]);
  work[end_bits_at + BLOCK_WORDS * blocks + THREAD] = count;
}

// Writes from those counts how many lines end before each block, and lastly in all of them, and
// clears a bit for each line.
KERNEL number_lines(GLOBAL const u64 *work, u32 end_bits_at, u32 blocks, u32 share,
                    GLOBAL u32 *output, u32 lines_before_at, u32 line_bits_at, u32 line_capacity) {
  for (u32 i = THREAD; i < line_capacity / 32; i += GROUPS * MEMBERS) output[line_bits_at + i] = 0;
  if (THREAD * share >= blocks) return;
  u32 count = 0;
  for (u32 i = 0; i < THREAD; i++) count += (u32)work[end_bits_at + BLOCK_WORDS * blocks + i];
  u32 end = least(blocks, (THREAD + 1) * share);
  for (u32 block = THREAD * share; block < end; block++) {
    output[lines_before_at + block] = count;
    for (u32 i = 0; i < BLOCK_WORDS; i++) {
      count += bits_in(work[end_bits_at + BLOCK_WORDS * block + i]);
    }
  }
  if (end == blocks) output[lines_before_at + blocks] = count;
}

// How many lines end before a position.
HELPER u32 line_of(GLOBAL const u64 *end_bits, GLOBAL const u32 *lines_before, u32 position) {
  u32 word = position / 64;
  u32 line = lines_before[word / BLOCK_WORDS];
  for (u32 i = word - word % BLOCK_WORDS; i < word; i++) line += bits_in(end_bits[i]);
  return line + bits_in(end_bits[word] & first_bits(position % 64));
}

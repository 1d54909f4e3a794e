// Line ends and letter case.

static u32 index_of(Text text, u8 first, u8 second) {
  for (u32 at = text.from; at < text.to; at += VECTOR_BYTES) {
    u64 found = find_either(text, at, first, second);
    if (found != 0) return at + lowest_bit(found);
  }
  return text.to;
}

static u32 index_of_name(Text text, const u8 *name, u32 length) {
  u8 first = name[0] | 0x20;
  u8 last = name[length - 1] | 0x20;
  for (u32 at = text.from; at + length < text.to; at += VECTOR_BYTES) {
    const u8 *bytes = text.bytes + at;
    u64 found = high_bits((Bytes)(((load_bytes(bytes) | 0x20) == first) &
                                  ((load_bytes(bytes + length - 1) | 0x20) == last) &
                                  ((load_bytes(bytes + length) | 0x20) - 'a' >= 26)));
    for (; found != 0; found &= found - 1) {
      u32 start = at + lowest_bit(found);
      u32 same = 0;
      while (same < length && (text.bytes[start + same] | 0x20) == (name[same] | 0x20)) same++;
      if (same == length && start + length < text.to) return start;
    }
  }
  return text.to;
}

// The four tables of 16 bytes are those of BytePairs.
static u32 index_of_pair(Text text, const u8 *tables) {
  Bytes first_low = repeat16(tables);
  Bytes first_high = repeat16(tables + 16);
  Bytes second_low = repeat16(tables + 32);
  Bytes second_high = repeat16(tables + 48);
  for (u32 at = text.from; at < text.to; at += VECTOR_BYTES) {
    prefetch_text(text.bytes + at);
    Bytes first = load_bytes(text.bytes + at);
    Bytes second = load_bytes(text.bytes + at + 1);
    u64 found = nonzero_bytes(shuffle(first_low, first & 15) & shuffle(first_high, first >> 4) &
                              shuffle(second_low, second & 15) & shuffle(second_high, second >> 4));
    if (found != 0) return least(text.to, at + lowest_bit(found));
  }
  return text.to;
}

static u32 count_bytes(Text text, u8 first, u8 second) {
  u32 count = 0;
  for (u32 at = text.from; at < text.to; at += VECTOR_BYTES) {
    count += (u32)__builtin_popcountll(find_either(text, at, first, second));
  }
  return count;
}

HELPER void fold_ascii(const u8 *text, u8 *into) {
  Bytes bytes = load_bytes(text);
  store_bytes(into, bytes | ((Bytes)(bytes - 'A' < 26) & 0x20));
}

// The bytes that may start a letter with case beyond ASCII, as CaseFolding.mayHaveCase has them.
HELPER u64 cased_leads(Bytes v) {
  return high_bits((Bytes)((v - 0xc2 < 0x15) | (v - 0xe1 < 2) | (v == 0xea) | (v - 0xef < 2)));
}

// Folds the character that starts with one of those bytes, unless it is ill-formed. Returns false
// if Java must fold it.
HELPER bool fold_character(const u8 *text, u32 left, u8 *into, const u16 *known) {
  u32 bytes = load_int(text);
  if (text[0] < 0xe0) {
    if ((bytes & 0xc000) != 0x8000 || left < 2) return true;
    u32 folded = known[(bytes & 0x1f) << 6 | (bytes >> 8 & 0x3f)];
    into[0] = (u8)(0xc0 | folded >> 6);
    into[1] = (u8)(0x80 | (folded & 0x3f));
    return folded != 0;
  }
  if ((bytes & 0xc0c000) != 0x808000 || left < 3) return true;
  // Emoji and the ideographs after them have no case.
  if (text[0] == 0xf0) return text[1] >= 0x9f;
  u32 folded = known[(bytes & 0xf) << 12 | (bytes >> 2 & 0xfc0) | (bytes >> 16 & 0x3f)];
  into[0] = (u8)(0xe0 | folded >> 12);
  into[1] = (u8)(0x80 | (folded >> 6 & 0x3f));
  into[2] = (u8)(0x80 | (folded & 0x3f));
  return folded != 0;
}

static u32 fold_case(Text text, u8 *into, const u16 *known) {
  fold_ascii(text.bytes + text.from, into);
  for (u32 at = text.from; at < text.to; at += VECTOR_BYTES, into += VECTOR_BYTES) {
    const u8 *bytes = text.bytes + at;
    u32 left = text.to - at;
    // The next vector is copied first, because a character of this one may reach into it.
    if (left > VECTOR_BYTES) fold_ascii(bytes + VECTOR_BYTES, into + VECTOR_BYTES);
    if (known == NULL || high_bits(load_bytes(bytes)) == 0) continue;
    for (u64 leads = cased_leads(load_bytes(bytes)) & low_bits(left); leads; leads &= leads - 1) {
      u32 i = lowest_bit(leads);
      if (!fold_character(bytes + i, left - i, into + i, known)) return at + i;
    }
  }
  return text.to;
}

#define LINE_ENDS 256
#define LINE_ENDS_ROOM (LINE_ENDS + VECTOR_BYTES + 16)

// Lists the next few hundred line ends from `*at` on, moves it past them, and returns how many. A
// loop over each vector's ends would mispredict a branch for most lines.
HELPER u32 list_line_ends(Text text, u32 *at, u8 first, u8 second, u32 *ends) {
  u32 count = 0;
  for (; *at < text.to && count < LINE_ENDS; *at += VECTOR_BYTES) {
    count += list_bits(find_either(text, *at, first, second), *at, 1, ends + count);
  }
  return count;
}

// Adds the line [start, end) to the block, as LineSyntax would.
HELPER void add_line(PatternBlock *block, u32 start, u32 end, bool lenient) {
  if (lenient) {
    bool marked = (load_int(block->bytes + start) & 0xffffff) == 0xbfbbef && end - start >= 3;
    start += marked ? 3 : 0;
    end -= end > start && block->bytes[end - 1] == '\r';
  }
  block->starts[block->count] = start;
  block->ends[block->count] = end;
  block->count += !lenient || end > start;
}

static u32 split_lines(PatternBlock *into, u32 length, u8 terminator, bool lenient, u32 *lines) {
  PatternBlock block = *into;
  Text text = {block.bytes, 0, length};
  u32 line = 0;
  u32 start = 0;
  for (u32 at = 0; at < length;) {
    u32 ends[LINE_ENDS_ROOM];
    for (u32 i = 0, count = list_line_ends(text, &at, terminator, terminator, ends); i < count;
         i++) {
      lines[block.count] = line++;
      add_line(&block, start, ends[i], lenient);
      start = ends[i] + 1;
    }
  }
  if (start < length) {
    lines[block.count] = line++;
    add_line(&block, start, length, lenient);
  }
  *into = block;
  return line;
}

// Folding for --normalize and --ngrams, in which each gap becomes one space.

// How far a text has been folded.
typedef struct {
  u32 at;
  u32 out;
  bool after_gap;
} GapCursor;

// Skips `length` more bytes of the gap that the last folded byte, a space, replaces.
HELPER void extend_gap(GapCursor *cursor, u32 length, Edits *edits) {
  cursor->at += length;
  edits->last += edits->all[edits->last].folded_end != cursor->out;
  edits->all[edits->last] = (Edit){cursor->at, cursor->out, 1};
}

// One vector in which each byte of a gap is a space, and the bits of those and of refused bytes.
typedef struct {
  Bytes bytes;
  u64 gaps;
  u64 refused;
} FoldedAscii;

HELPER FoldedAscii fold_ascii_bytes(const GapRules *rules, Bytes v) {
  Bytes gaps = rules->words_only ? (Bytes)(((v | 0x20) - 'a' >= 26) & (v - '0' >= 10))
                                 : (Bytes)((v == ' ') | (v - '\t' < 5));
  Bytes refused = (Bytes)((v >= 0x80) | (v == rules->refused));
  gaps &= ~(refused | (Bytes)((v == rules->line_end) | (v == rules->other_line_end)));
  Bytes lowered = v | ((Bytes)(v - 'A' < 26) & rules->case_bit);
  return (FoldedAscii){(lowered & ~gaps) | (gaps & ' '), high_bits(gaps), high_bits(refused)};
}

// Folds whole vectors of ASCII, up to the first with a refused byte, and records only the last
// edit. No load then waits for the end of a gap, and no branch depends on one.
HELPER void fold_gaps_unmapped(const GapRules *rules, Text text, u8 *into, GapCursor *cursor,
                               Edits *edits) {
  u8 *out = into + cursor->out;
  u32 at = cursor->at;
  u64 after_gap = cursor->after_gap;
  u32 last_edited = 0;
  u64 last_dropped = 0;
  for (; text.to - at >= VECTOR_BYTES; at += VECTOR_BYTES) {
    prefetch_text(text.bytes + at);
    FoldedAscii folded = fold_ascii_bytes(rules, load_bytes(text.bytes + at));
    if (folded.refused != 0) break;
    u64 dropped = folded.gaps & (folded.gaps << 1 | after_gap);
    out = keep_bytes(folded.bytes, ~dropped, out);
    after_gap = folded.gaps >> (VECTOR_BYTES - 1);
    u64 any = -(u64)(dropped != 0);
    last_edited ^= (last_edited ^ at) & (u32)any;
    last_dropped = (last_dropped & ~any) | dropped;
  }
  *cursor = (GapCursor){at, (u32)(out - into), after_gap != 0};
  if (last_dropped != 0) {
    u32 end = last_edited + 64 - (u32)__builtin_clzll(last_dropped);
    u32 folded_end = cursor->out - (at - end);
    edits->last += edits->all[edits->last].folded_end != folded_end;
    edits->all[edits->last] = (Edit){end, folded_end, 1};
  }
}

// Folds up to one vector of ASCII, as far as the end of the first gap that has several bytes.
// Returns false if it came to a byte that it cannot fold.
HELPER bool fold_gaps_in_ascii(const GapRules *rules, Text text, u8 *into, GapCursor *cursor,
                               Edits *edits) {
  FoldedAscii folded = fold_ascii_bytes(rules, load_bytes(text.bytes + cursor->at));
  store_bytes(into + cursor->out, folded.bytes);

  u32 left = least(VECTOR_BYTES, text.to - cursor->at);
  u64 gap_bits = folded.gaps & low_bits(left);
  u64 stops = ((gap_bits & (gap_bits << 1 | cursor->after_gap)) | folded.refused) & low_bits(left);
  u32 plain = stops == 0 ? left : lowest_bit(stops);
  cursor->at += plain;
  cursor->out += plain;
  if (plain > 0) cursor->after_gap = (gap_bits >> (plain - 1) & 1) != 0;
  if (stops == 0) return true;
  u64 others = ~(gap_bits >> plain);
  if ((others & 1) != 0) return false;
  extend_gap(cursor, others == 0 ? 64 : lowest_bit(others), edits);
  return true;
}

// Folds one character of two or three bytes, and returns false if the table does not say how.
HELPER bool fold_gaps_in_wide(const u16 *table, Text text, u8 *into, GapCursor *cursor,
                              Edits *edits) {
  u32 bytes = load_int(text.bytes + cursor->at);
  u32 length = 2;
  u32 folded = 0;
  u32 encoded = 0;
  if ((bytes & 0xc0e0) == 0x80c0) {
    u32 character = (bytes & 0x1f) << 6 | (bytes >> 8 & 0x3f);
    folded = character < 0x80 ? 0 : table[character];
    encoded = 0x80c0 | folded >> 6 | (folded & 0x3f) << 8;
  } else if ((bytes & 0xc0c0f0) == 0x8080e0) {
    u32 character = (bytes & 0xf) << 12 | (bytes >> 2 & 0xfc0) | (bytes >> 16 & 0x3f);
    length = 3;
    folded = character < 0x800 ? 0 : table[character];
    encoded = 0x8080e0 | folded >> 12 | (folded & 0xfc0) << 2 | (folded & 0x3f) << 16;
  }
  if (folded < ' ' || length > text.to - cursor->at) return false;
  if (folded == ' ') {
    if (!cursor->after_gap) into[cursor->out++] = ' ';
    extend_gap(cursor, length, edits);
  } else {
    __builtin_memcpy(into + cursor->out, &encoded, sizeof encoded);
    cursor->at += length;
    cursor->out += length;
  }
  cursor->after_gap = folded == ' ';
  return true;
}

static u32 fold_gaps(const GapRules *given, Text text, u8 *into, bool after_gap, Edits *recorded) {
  // Copies, which the compiler need not load again after each store to the text.
  GapRules rules = *given;
  Edits edits = *recorded;
  Edit last = edits.all[edits.last];
  GapCursor cursor = {text.from, text.from - last.original_end + last.folded_end, after_gap};
  bool folding = true;
  // The vector that has ended a run without edits is folded a gap at a time.
  u32 mapped_until = rules.maps ? text.to : text.from;
  while (folding && cursor.at < text.to) {
    if (text.bytes[cursor.at] >= 0x80) {
      folding = fold_gaps_in_wide(rules.table, text, into, &cursor, &edits);
    } else if (cursor.at >= mapped_until) {
      fold_gaps_unmapped(&rules, text, into, &cursor, &edits);
      mapped_until = cursor.at + VECTOR_BYTES;
    } else if (!fold_gaps_in_ascii(&rules, text, into, &cursor, &edits)) {
      folding = text.bytes[cursor.at] >= 0x80;
    }
  }
  *recorded = edits;
  return cursor.at;
}

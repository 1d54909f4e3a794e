// Folds patterns and lists their n-grams, as NormalizedBlock does.

// A longer pattern is left to Java, as its edits would not fit on the stack.
#define LONGEST_WITH_NGRAMS 4096

// Writes where each word of a folded text ends, and returns how many it has. The text starts and
// ends with a word.
HELPER u32 list_word_ends(Text folded, u32 *ends) {
  u32 words = 0;
  for (u32 at = folded.from; at < folded.to; at += VECTOR_BYTES) {
    words += list_bits(find_either(folded, at, ' ', ' '), at, 1, ends + words);
  }
  ends[words] = folded.to;
  return words + 1;
}

static u32 list_ngrams(const GapRules *rules, const PatternBlock *written, const u32 *lines,
                       u32 first, NgramArrays *out) {
  Edit all_edits[LONGEST_WITH_NGRAMS / 2 + 2];
  u32 index = first;
  for (; index < written->count; index++) {
    Text text = {written->bytes, written->starts[index], written->ends[index]};
    u32 length = text.to - text.from;
    // list_bits writes up to 16 places too many.
    if (length > LONGEST_WITH_NGRAMS || length / 2 + 32 > out->capacity - out->count ||
        length > out->room - out->size) {
      break;
    }
    Edits edits = {all_edits, 0};
    all_edits[0] = (Edit){text.from, out->size, 0};
    if (length == 0 || fold_gaps(rules, text, out->bytes, false, &edits) < text.to) break;

    Edit last = all_edits[edits.last];
    Text folded = {out->bytes, out->size, last.folded_end + (text.to - last.original_end)};
    folded.from += folded.bytes[folded.from] == ' ';
    folded.to -= folded.bytes[folded.to - 1] == ' ';
    if (folded.from >= folded.to) break;
    u32 *starts = out->starts + out->count;
    u32 *ends = out->ends + out->count;
    u32 words = list_word_ends(folded, ends);
    if (words < out->fewest_words) break;

    u32 later_words = least(words, out->words) - 1;
    u32 count = words - later_words;
    starts[0] = folded.from;
    for (u32 i = 1; i < count; i++) starts[i] = ends[i - 1] + 1;
    __builtin_memmove(ends, ends + later_words, count * sizeof *ends);
    u32 *own_lines = out->lines + out->count;
    u32 line = lines[index];
    for (u32 i = 0; i < count; i++) own_lines[i] = line;
    out->count += count;
    out->size = folded.to;
  }
  return index;
}

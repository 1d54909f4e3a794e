// Reads plain FASTQ records, as FastqKernel describes.

// Copies the letters from `at` on in upper case and with U as T, and returns where they end.
HELPER u32 fold_letters(Text text, u32 at, u8 *into) {
  for (; at < text.to; at += VECTOR_BYTES, into += VECTOR_BYTES) {
    Bytes bytes = load_bytes(text.bytes + at);
    Bytes upper = bytes & 0xdf;
    store_bytes(into, upper ^ ((Bytes)(upper == 'U') & 1));
    u64 others = nonzero_bytes((bytes & 0xc0) ^ 0x40);
    if (others != 0) return least(text.to, at + lowest_bit(others));
  }
  return text.to;
}

HELPER u32 skip_printable(Text text, u32 at) {
  for (; at < text.to; at += VECTOR_BYTES) {
    u64 others = high_bits((Bytes)(load_bytes(text.bytes + at) - '!' > '~' - '!'));
    if (others != 0) return least(text.to, at + lowest_bit(others));
  }
  return text.to;
}

// The first space or control character from `at` on.
HELPER u32 next_control(Text text, u32 at) {
  for (; at < text.to; at += VECTOR_BYTES) {
    u64 blanks = high_bits((Bytes)(load_bytes(text.bytes + at) <= ' '));
    if (blanks != 0) return least(text.to, at + lowest_bit(blanks));
  }
  return text.to;
}

HELPER u32 line_end(Text text, u32 at) {
  return index_of((Text){text.bytes, at, text.to}, '\n', '\n');
}

// Reads the record at `text.from`, unless it is incomplete or not plain.
HELPER bool read_record(Text text, bool any_title, u8 *sequences, u32 size, FastqMarks *marks) {
  const u8 *bytes = text.bytes;
  u32 start = text.from;
  if (start >= text.to || bytes[start] != '@') return false;
  u32 id_end = next_control(text, start);
  u32 header_end = line_end(text, start);
  bool blank_follows = (bytes[id_end] == ' ' || bytes[id_end] == '\t') && id_end > start + 1;
  u32 letters = header_end + 1;
  if ((id_end < header_end && !blank_follows) || letters >= text.to || bytes[letters] == '@') {
    return false;
  }
  u32 count = fold_letters(text, letters, sequences + size) - letters;
  u32 plus = letters + count + 1;
  if (plus + 1 >= text.to || bytes[plus - 1] != '\n' || bytes[plus] != '+') return false;
  u32 quality = bytes[plus + 1] == '\n' ? plus + 2 : line_end(text, plus) + 1;
  u32 title = quality - plus - 2;
  bool title_fits = any_title || title == 0 ||
                    ((title == header_end - start - 1 || title == id_end - start - 1) &&
                     __builtin_memcmp(bytes + plus + 1, bytes + start + 1, title) == 0);
  if (!title_fits) return false;
  u32 end = skip_printable(text, quality);
  *marks = (FastqMarks){start, id_end, end + 1, size + count};
  return end < text.to && bytes[end] == '\n' && end - quality == count;
}

static u32 read_fastq(Text text, Text mates, bool any_title, u8 *sequences, u32 size,
                      FastqMarks *marks, u32 most) {
  u32 count = 0;
  for (; count < most && read_record(text, any_title, sequences, size, marks + count); count++) {
    text.from = marks[count].end;
    size = marks[count].letters_end;
    sequences[size++] = '\n';
    if (mates.bytes != NULL) {
      Text next = mates;
      mates = text;
      text = next;
    }
  }
  return count;
}

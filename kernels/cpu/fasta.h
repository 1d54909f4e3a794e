// Copies the letters of a wrapped sequence, as FastaKernel describes.

// The bits that a letter keeps, and what is then added to a U by exclusive or.
typedef struct {
  u8 kept;
  u8 change_of_u;
} LetterFolding;

// Returns a bit for each byte that is no letter.
HELPER u64 copy_letters(const u8 *text, LetterFolding folding, u8 *into) {
  Bytes bytes = load_bytes(text);
  Bytes upper = bytes & folding.kept;
  store_bytes(into, upper ^ ((Bytes)(upper == 'U') & folding.change_of_u));
  return nonzero_bytes((bytes & 0xc0) ^ 0x40);
}

// Copies lines of `width` letters and a LF, and returns how many. Where the next line starts does
// not depend on this one's bytes, so the processor works on several at once.
HELPER u32 copy_equal_lines(Text text, u32 width, LetterFolding folding, u8 *into) {
  u32 lines = 0;
  for (u32 at = text.from; width < text.to - at && text.bytes[at + width] == '\n'; lines++) {
    u64 others = 0;
    u32 done = 0;
    for (; done + VECTOR_BYTES <= width; done += VECTOR_BYTES) {
      others |= copy_letters(text.bytes + at + done, folding, into + done);
    }
    others |= copy_letters(text.bytes + at + done, folding, into + done) & low_bits(width - done);
    if (others != 0) break;
    at += width + 1;
    into += width;
  }
  return lines;
}

// Returns where it stopped, above the new size of `into`.
static u64 join_lines(Text text, bool folds, bool protein, u8 *into, u32 size) {
  LetterFolding folding = {folds ? 0xdf : 0xff, folds && !protein ? 1 : 0};
  u32 at = text.from;
  u32 line = at;
  while (at < text.to) {
    u64 others = copy_letters(text.bytes + at, folding, into + size);
    if (others == 0 && text.to - at >= VECTOR_BYTES) {
      at += VECTOR_BYTES;
      size += VECTOR_BYTES;
      continue;
    }
    u32 letters = others == 0 ? text.to - at : least(text.to - at, lowest_bit(others));
    at += letters;
    size += letters;
    if (at == text.to || (text.bytes[at] != '\n' && text.bytes[at] != '\r')) break;
    u32 width = at++ - line;
    u32 lines = copy_equal_lines((Text){text.bytes, at, text.to}, width, folding, into + size);
    at += lines * (width + 1);
    size += lines * width;
    line = at;
  }
  return pair(size, at);
}

// Copies the letters of a wrapped sequence, as FastaKernel describes.

// Returns where it stopped, above the new size of `into`.
static u64 join_lines(Text text, bool folds, bool protein, u8 *into, u32 size) {
  u8 kept = folds ? 0xdf : 0xff;
  u8 change_of_u = folds && !protein ? 1 : 0;
  u32 at = text.from;
  while (at < text.to) {
    Bytes bytes = load_bytes(text.bytes + at);
    Bytes upper = bytes & kept;
    store_bytes(into + size, upper ^ ((Bytes)(upper == 'U') & change_of_u));
    u64 others = nonzero_bytes((bytes & 0xc0) ^ 0x40);
    if (others == 0 && text.to - at >= VECTOR_BYTES) {
      at += VECTOR_BYTES;
      size += VECTOR_BYTES;
      continue;
    }
    u32 letters = others == 0 ? text.to - at : least(text.to - at, lowest_bit(others));
    at += letters;
    size += letters;
    if (at == text.to || (text.bytes[at] != '\n' && text.bytes[at] != '\r')) break;
    at++;
  }
  return pair(size, at);
}

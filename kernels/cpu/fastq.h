// Reads FASTQ records of four lines, as VectorKernels.readFastq describes.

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

static u32 read_fastq(Text text, u8 *sequence, u32 size, u32 *ends, u32 most) {
  const u8 *bytes = text.bytes;
  u32 count = 0;
  for (u32 at = text.from; count < most && at < text.to && bytes[at] == '@'; count++) {
    u32 letters = index_of((Text){bytes, at, text.to}, '\n', '\n') + 1;
    u32 plus = fold_letters(text, letters, sequence + size) + 1;
    if (plus + 1 >= text.to || bytes[letters] == '@' || bytes[plus - 1] != '\n' ||
        bytes[plus] != '+') {
      break;
    }
    // The third line is bare, or repeats the header.
    u32 quality = bytes[plus + 1] == '\n' ? plus + 2 : plus + (letters - at);
    if (quality >= text.to) break;
    if (bytes[plus + 1] != '\n' &&
        __builtin_memcmp(bytes + plus + 1, bytes + at + 1, letters - at - 1) != 0) {
      break;
    }
    u32 end = skip_printable(text, quality);
    if (end == text.to || bytes[end] != '\n' || end - quality != plus - 1 - letters) break;
    at = end + 1;
    size += end - quality;
    *ends++ = at;
    *ends++ = size;
    sequence[size++] = '\n';
  }
  return count;
}

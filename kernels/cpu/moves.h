// The copies of the decoders, which move a fixed number of bytes at a time and so write too many.

#define MOVE_BYTES 32

// The ranges may overlap.
HELPER void move_fixed(u8 *into, const u8 *from) {
  typedef u8 Move __attribute__((vector_size(MOVE_BYTES), aligned(1)));
  *(Move *)into = *(const Move *)from;
}

// Copies from `distance` bytes before `out`. A match that overlaps itself repeats its first bytes,
// and each move doubles how many of them are right.
HELPER void copy_match(u8 *out, size_t distance, size_t length) {
  size_t done = 0;
  for (; distance < MOVE_BYTES && done < length; done += distance, distance *= 2) {
    move_fixed(out + done, out + done - distance);
  }
  for (; done < length; done += MOVE_BYTES) move_fixed(out + done, out + done - distance);
}

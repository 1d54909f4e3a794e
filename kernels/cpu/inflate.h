// Decodes raw DEFLATE as a stream.
//
// Each symbol starts where the one before it ends, so the time goes to a chain of table lookups.
// One lookup here yields up to two literals and a whole match, and they are written without a
// branch. The input and the output pass through buffers in the state, so that the loop needs no
// other bounds than their ends, and the window is always just before the output.

#define STEP_BITS 11
#define INFLATE_WINDOW 32768
#define INFLATE_OUTPUT 65536
#define INFLATE_INPUT 16384
// A symbol or a block's header reads and writes less than this.
#define INFLATE_MARGIN 1024
// A block of fewer bytes is decoded a symbol at a time sooner than the table of steps is built.
#define SHORT_BLOCK 4096

// What the next STEP_BITS bits decode to.
typedef union {
  struct {
    // The bits of the step, or 0 if the next symbol must be decoded alone.
    u8 bits;
    // Those before the extra bits of the distance.
    u8 code_bits;
    u8 literal_count;
    // 0 if there is no match.
    u8 length;
    u16 distance;
    u16 literals;
  };
  u64 word;
} InflateStep;

enum { AT_HEADER, IN_STORED, IN_CODED, AT_STREAM_END, AT_DAMAGE };

// A new one is all zeros, and clearing its first two words starts another stream. It holds no
// pointers, so Java may move it.
typedef struct {
  u8 phase;
  bool is_last_block;
  u16 stored_left;
  // The input that is kept is too short for the next symbol or header. Some bits of it are used.
  u16 kept, used_bits;
  // The output is [0, written), of which the caller has had [0, delivered).
  u32 written, delivered;
  // What the current block has decoded to, and after how much of that the steps are built.
  u64 block_bytes, steps_after;
  bool has_fixed_codes, has_steps;
  HuffmanCode litlens, distances;
  InflateStep steps[1 << STEP_BITS];
  u8 input[INFLATE_INPUT + INFLATE_MARGIN];
  u8 output[INFLATE_WINDOW + INFLATE_OUTPUT + INFLATE_MARGIN];
} Inflater;

_Static_assert(sizeof(Inflater) <= 140 * 1024UL, "STATE_BYTES in NativeInflater");

// A step without a match still moves bytes, from this far back. A read of bytes that were just
// written would have to wait for them.
#define IDLE_DISTANCE 1024

// Fills the table with the steps of a match alone, and then puts literals before those that fit.
static void build_steps(Inflater *state) {
  InflateStep *steps = state->steps;
  const HuffmanCode *litlens = &state->litlens;
  const HuffmanCode *distances = &state->distances;
  // The table is doubled for each further bit, and gains the steps that have as many code bits.
  steps[0].word = 0;
  for (u32 width = 1; width <= STEP_BITS; width++) {
    __builtin_memcpy(steps + (1 << (width - 1)), steps, sizeof(InflateStep) << (width - 1));
    for (u32 i = 0; i < litlens->first[least(width, LONGEST_CODE) + 1]; i++) {
      u32 symbol = litlens->symbols[i];
      u32 code = litlens->codes[i];
      u32 bits = litlens->lengths[symbol];
      if (symbol < END_OF_BLOCK) {
        if (bits == width)
          steps[code] = (InflateStep){{(u8)bits, (u8)bits, 1, 0, IDLE_DISTANCE, (u16)symbol}};
        continue;
      }
      if (symbol == END_OF_BLOCK) continue;
      SymbolRange length = length_ranges[symbol - END_OF_BLOCK - 1];
      u32 length_bits = bits + length.extra_bits;
      if (length_bits >= width || length.base == 0) continue;
      for (u32 j = distances->first[width - length_bits];
           j < distances->first[width - length_bits + 1]; j++) {
        SymbolRange distance = distance_ranges[distances->symbols[j]];
        if (distance.base == 0) continue;
        for (u32 extra = 0; extra < 1U << length.extra_bits; extra++) {
          if (length.base + extra > least(MOVE_BYTES, distance.base)) break;
          steps[code | extra << bits | (u32)distances->codes[j] << length_bits] =
              (InflateStep){{(u8)(width + distance.extra_bits), (u8)width, 0,
                             (u8)(length.base + extra), distance.base, 0}};
        }
      }
    }
  }
  // Downwards, so that the step after a literal, which has a lower index, is still a single one.
  for (u32 i = (1 << STEP_BITS) - 1; i > 0; i--) {
    InflateStep first = steps[i];
    InflateStep second = steps[i >> first.code_bits];
    u64 joined = second.word + (first.word & 0xffffff) + (second.word >> 48) * (0xffULL << 48) +
                 (first.word >> 48 << 48);
    bool joins = (first.literal_count != 0) & (second.bits != 0) &
                 (first.code_bits + second.code_bits <= STEP_BITS);
    steps[i].word = first.word ^ ((first.word ^ joined) & -(u64)joins);
  }
}

// Takes steps until one must be decoded alone, or a limit is near. Returns the new `written`.
HELPER size_t inflate_steps(Inflater *state, BitReader *reader, const u8 *input_end,
                            size_t written) {
  u8 *output = state->output;
  while (reader->next + 2 * sizeof(u64) <= input_end && written < INFLATE_WINDOW + INFLATE_OUTPUT) {
#pragma GCC unroll 2
    for (u32 i = 0; i < 2; i++) {
      const InflateStep *step = &state->steps[reader->bits & low_bits(STEP_BITS)];
      if (i == 0) refill_bits(reader);
      u32 bits = step->bits;
      size_t distance =
          step->distance + ((reader->bits & (((u64)1 << bits) - 1)) >> step->code_bits);
      if (__builtin_expect(bits == 0 || distance > written, 0)) return written;
      drop_bits(reader, bits);
      size_t length = step->length;
      size_t literals = step->literal_count;
      __builtin_memcpy(output + written, &step->literals, sizeof step->literals);
      written += literals;
      move_fixed(output + written, output + written - distance);
      written += length;
    }
  }
  return written;
}

// Decodes a block's symbols until it ends, the input does, or the output is full.
HELPER void inflate_coded(Inflater *state, BitReader *given, const u8 *input_end) {
  BitReader reader = *given;
  size_t written = state->written;
  while (written < INFLATE_WINDOW + INFLATE_OUTPUT) {
    if (state->has_steps) {
      refill_bits(&reader);
      written = inflate_steps(state, &reader, input_end, written);
    } else if (state->block_bytes + written - state->written >= state->steps_after) {
      build_steps(state);
      state->has_steps = true;
    }
    refill_bits(&reader);
    BitReader before = reader;
    u32 symbol = take_symbol(&state->litlens, &reader);
    u32 length = 0;
    u32 distance = 0;
    if (symbol > END_OF_BLOCK && symbol != NO_SYMBOL) {
      length = take_in_range(length_ranges[symbol - END_OF_BLOCK - 1], &reader);
      u32 code = take_symbol(&state->distances, &reader);
      distance = code == NO_SYMBOL ? 0 : take_in_range(distance_ranges[code], &reader);
    }
    if (is_beyond(&reader, input_end)) {
      reader = before;
      break;
    }
    if (symbol < END_OF_BLOCK) {
      state->output[written++] = (u8)symbol;
    } else if (symbol == END_OF_BLOCK) {
      state->phase = state->is_last_block ? AT_STREAM_END : AT_HEADER;
      break;
    } else if (length == 0 || distance == 0 || distance > written) {
      state->phase = AT_DAMAGE;
      break;
    } else {
      copy_match(state->output + written, distance, length);
      written += length;
    }
  }
  state->block_bytes += written - state->written;
  state->written = (u32)written;
  *given = reader;
}

HELPER void inflate_stored(Inflater *state, BitReader *reader, const u8 *input_end) {
  const u8 *from = next_byte(reader);
  u32 room = INFLATE_WINDOW + INFLATE_OUTPUT - state->written;
  u32 count = least(state->stored_left, least((u32)(input_end - from), room));
  __builtin_memcpy(state->output + state->written, from, count);
  state->written += count;
  state->stored_left -= (u16)count;
  *reader = (BitReader){from + count, 0, 0};
  if (state->stored_left == 0) state->phase = state->is_last_block ? AT_STREAM_END : AT_HEADER;
}

// Reads a block's header, unless the input ends within it.
HELPER void read_block_header(Inflater *state, BitReader *given, const u8 *input_end) {
  enum { STORED, FIXED_CODES, OWN_CODES };
  BitReader reader = *given;
  refill_bits(&reader);
  state->is_last_block = take_bits(&reader, 1);
  u32 type = take_bits(&reader, 2);
  bool valid = false;
  if (type == STORED) {
    drop_bits(&reader, reader.count % 8);
    state->stored_left = (u16)take_bits(&reader, 16);
    valid = (take_bits(&reader, 16) ^ state->stored_left) == 0xffff;
  } else if (type == FIXED_CODES) {
    if (!state->has_fixed_codes) build_fixed_codes(&state->litlens, &state->distances);
    state->has_steps &= state->has_fixed_codes;
    valid = state->has_fixed_codes = true;
  } else if (type == OWN_CODES) {
    state->has_steps = state->has_fixed_codes = false;
    valid = read_codes(&reader, &state->litlens, &state->distances);
  }
  if (is_beyond(&reader, input_end)) return;
  *given = reader;
  state->phase = !valid ? AT_DAMAGE : type == STORED ? IN_STORED : IN_CODED;
  if (state->phase == IN_CODED) {
    // A long block is usually followed by another.
    state->steps_after = state->block_bytes > 2UL * SHORT_BLOCK ? 0 : SHORT_BLOCK;
    state->block_bytes = 0;
  }
}

// Decodes the kept input and some of `stored`, and returns how many bytes of that it took.
HELPER u32 inflate_some(Inflater *state, const u8 *stored, u32 size) {
  if (state->written >= INFLATE_WINDOW + INFLATE_OUTPUT) {
    __builtin_memcpy(state->output, state->output + state->written - INFLATE_WINDOW,
                     INFLATE_WINDOW);
    state->written = state->delivered = INFLATE_WINDOW;
  }
  u32 added = least(size, INFLATE_INPUT - state->kept);
  __builtin_memcpy(state->input + state->kept, stored, added);
  const u8 *end = state->input + state->kept + added;
  BitReader reader = {state->input, 0, 0};
  refill_bits(&reader);
  drop_bits(&reader, state->used_bits);
  bool is_full = false;
  for (u32 phase = AT_DAMAGE; phase != state->phase && !is_full;) {
    phase = state->phase;
    if (phase == AT_HEADER) read_block_header(state, &reader, end);
    if (phase == IN_STORED) inflate_stored(state, &reader, end);
    if (phase == IN_CODED) inflate_coded(state, &reader, end);
    is_full = state->written >= INFLATE_WINDOW + INFLATE_OUTPUT;
  }
  // Unless more input is needed, the bytes that were not begun stay the caller's.
  const u8 *unbegun = next_byte(&reader);
  u32 returned = is_full || state->phase >= AT_STREAM_END ? least(added, (u32)(end - unbegun)) : 0;
  state->used_bits = -reader.count % 8;
  const u8 *rest = unbegun - (state->used_bits != 0);
  state->kept = (u16)(end - returned - rest);
  __builtin_memmove(state->input, rest, state->kept);
  return added - returned;
}

static Inflation inflate(void *words, DecodeCursor *at) {
  Inflater *state = words;
  for (bool has_tried = false;; has_tried = true) {
    u32 count = least(state->written - state->delivered, at->end - at->written);
    __builtin_memcpy(at->into + at->written, state->output + state->delivered, count);
    at->written += count;
    state->delivered += count;
    if (state->delivered < state->written) return INFLATE_UNFINISHED;
    if (state->phase == AT_STREAM_END) return INFLATE_FINISHED;
    // The bytes before the damage are given first.
    if (state->phase == AT_DAMAGE)
      return at->written > at->start ? INFLATE_UNFINISHED : INFLATE_DAMAGED;
    if (at->written == at->end || (has_tried && at->read == at->stored_end))
      return INFLATE_UNFINISHED;
    at->read += inflate_some(state, at->stored + at->read, at->stored_end - at->read);
  }
}

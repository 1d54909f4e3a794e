// The bits and the Huffman codes of DEFLATE, as RFC 1951 defines them.

// The low `count` of `bits` are the next, and those above them are the following ones or zeros.
typedef struct {
  const u8 *next;
  u64 bits;
  u32 count;
} BitReader;

// Afterwards there are at least 56 bits, which hold any match. It reads eight bytes.
HELPER void refill_bits(BitReader *reader) {
  reader->bits |= load_word(reader->next) << reader->count;
  reader->next += (63 - reader->count) / 8;
  reader->count |= 56;
}

HELPER void drop_bits(BitReader *reader, u32 count) {
  reader->bits >>= count;
  reader->count -= count;
}

HELPER u32 take_bits(BitReader *reader, u32 count) {
  u32 value = (u32)reader->bits & ((1U << count) - 1);
  drop_bits(reader, count);
  return value;
}

// The first byte of which no bit is taken.
HELPER const u8 *next_byte(const BitReader *reader) { return reader->next - reader->count / 8; }

HELPER bool is_beyond(const BitReader *reader, const u8 *end) { return next_byte(reader) > end; }

#define LONGEST_CODE 15
#define SHORT_CODE 10
#define END_OF_BLOCK 256
#define LITLEN_SYMBOLS 288
#define DISTANCE_SYMBOLS 32
#define NO_SYMBOL 0xfff

// The lengths or distances that a symbol stands for. One that must not occur has the base 0.
typedef struct {
  u16 base;
  u16 extra_bits;
} SymbolRange;

static const SymbolRange length_ranges[LITLEN_SYMBOLS - END_OF_BLOCK - 1] = {
    {3, 0},  {4, 0},  {5, 0},  {6, 0},   {7, 0},   {8, 0},   {9, 0},   {10, 0},  {11, 1}, {13, 1},
    {15, 1}, {17, 1}, {19, 2}, {23, 2},  {27, 2},  {31, 2},  {35, 3},  {43, 3},  {51, 3}, {59, 3},
    {67, 4}, {83, 4}, {99, 4}, {115, 4}, {131, 5}, {163, 5}, {195, 5}, {227, 5}, {258, 0}};

static const SymbolRange distance_ranges[DISTANCE_SYMBOLS] = {
    {1, 0},     {2, 0},     {3, 0},     {4, 0},      {5, 1},      {7, 1},
    {9, 2},     {13, 2},    {17, 3},    {25, 3},     {33, 4},     {49, 4},
    {65, 5},    {97, 5},    {129, 6},   {193, 6},    {257, 7},    {385, 7},
    {513, 8},   {769, 8},   {1025, 9},  {1537, 9},   {2049, 10},  {3073, 10},
    {4097, 11}, {6145, 11}, {8193, 12}, {12289, 12}, {16385, 13}, {24577, 13}};

HELPER u32 take_in_range(SymbolRange range, BitReader *reader) {
  return range.base + take_bits(reader, range.extra_bits);
}

typedef struct {
  // By the next bits, 16 times the symbol plus the length of its code, or 0 if that is not short.
  u16 table[1 << SHORT_CODE];
  // The symbols in the order of their codes. Those of n bits are at [first[n], first[n + 1]).
  u16 symbols[LITLEN_SYMBOLS];
  u16 first[LONGEST_CODE + 2];
  // Their codes, as they are read: with the first bit lowest.
  u16 codes[LITLEN_SYMBOLS];
  // By symbol.
  u8 lengths[LITLEN_SYMBOLS];
} HuffmanCode;

// Makes the code for these lengths. Like zlib, it refuses one that leaves some bits without a
// meaning, unless it has no symbol or a single one of one bit.
static bool build_code(const u8 *lengths, u32 count, HuffmanCode *code) {
  u16 counts[LONGEST_CODE + 1] = {0};
  u16 places[LONGEST_CODE + 1];
  for (u32 symbol = 0; symbol < count; symbol++) counts[lengths[symbol]]++;
  u32 space = 0;
  code->first[1] = 0;
  for (u32 bits = 1; bits <= LONGEST_CODE; bits++) {
    places[bits] = code->first[bits];
    code->first[bits + 1] = code->first[bits] + counts[bits];
    space += (u32)counts[bits] << (LONGEST_CODE - bits);
  }
  u32 used = code->first[LONGEST_CODE + 1];
  if (space != 1 << LONGEST_CODE && (used > 1 || used != counts[1])) return false;
  places[0] = (u16)used;
  for (u32 symbol = 0; symbol < count; symbol++)
    code->symbols[places[lengths[symbol]]++] = (u16)symbol;
  __builtin_memcpy(code->lengths, lengths, count);

  u32 next = 0;
  code->table[0] = 0;
  for (u32 bits = 1; bits <= LONGEST_CODE; bits++) {
    if (bits <= SHORT_CODE) {
      __builtin_memcpy(code->table + (1 << (bits - 1)), code->table, sizeof(u16) << (bits - 1));
    }
    for (u32 i = code->first[bits]; i < code->first[bits + 1]; i++) {
      code->codes[i] = (u16)next;
      if (bits <= SHORT_CODE) code->table[next] = (u16)(code->symbols[i] << 4 | bits);
      // Adding one to a reversed number sets its highest zero, and clears the ones above that.
      u32 zero = 0x80000000U >> __builtin_clz((next ^ ((1U << bits) - 1)) | 1);
      next = (next & (zero - 1)) | zero;
    }
  }
  return true;
}

// 16 times the symbol of a code that is not short, plus its length.
static u32 find_long_code(const HuffmanCode *code, u64 bits) {
  // How many codes of the current length come before the bits so far.
  u32 rank = 0;
  for (u32 length = 1; length <= LONGEST_CODE; length++, bits >>= 1) {
    rank = 2 * rank + (u32)(bits & 1);
    u32 count = code->first[length + 1] - code->first[length];
    if (rank < count) return (u32)code->symbols[code->first[length] + rank] << 4 | length;
    rank -= count;
  }
  return NO_SYMBOL << 4 | 1;
}

HELPER u32 take_symbol(const HuffmanCode *code, BitReader *reader) {
  u32 entry = code->table[reader->bits & low_bits(SHORT_CODE)];
  if (__builtin_expect(entry == 0, 0)) entry = find_long_code(code, reader->bits);
  drop_bits(reader, entry & 15);
  return entry >> 4;
}

HELPER void build_fixed_codes(HuffmanCode *litlens, HuffmanCode *distances) {
  u8 lengths[LITLEN_SYMBOLS];
  for (u32 i = 0; i < LITLEN_SYMBOLS; i++) lengths[i] = i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : 8;
  build_code(lengths, LITLEN_SYMBOLS, litlens);
  __builtin_memset(lengths, 5, DISTANCE_SYMBOLS);
  build_code(lengths, DISTANCE_SYMBOLS, distances);
}

// Reads the codes that a block's header defines, and returns false if they are malformed.
HELPER bool read_codes(BitReader *reader, HuffmanCode *litlens, HuffmanCode *distances) {
  enum { REPEAT = 16, FEW_ZEROS, MANY_ZEROS, LENGTH_SYMBOLS };
  static const u8 order[LENGTH_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                           11, 4,  12, 3, 13, 2, 14, 1, 15};
  u32 litlen_count = 257 + take_bits(reader, 5);
  u32 distance_count = 1 + take_bits(reader, 5);
  u32 listed = 4 + take_bits(reader, 4);
  if (litlen_count > 286 || distance_count > 30) return false;
  u8 lengths[LITLEN_SYMBOLS + DISTANCE_SYMBOLS] = {0};
  for (u32 i = 0; i < listed; i++) {
    refill_bits(reader);
    lengths[order[i]] = (u8)take_bits(reader, 3);
  }
  HuffmanCode of_lengths;
  if (!build_code(lengths, LENGTH_SYMBOLS, &of_lengths)) return false;
  for (u32 i = 0; i < litlen_count + distance_count;) {
    refill_bits(reader);
    u32 symbol = take_symbol(&of_lengths, reader);
    if (symbol < REPEAT) {
      lengths[i++] = (u8)symbol;
      continue;
    }
    if (symbol == NO_SYMBOL || (symbol == REPEAT && i == 0)) return false;
    static const SymbolRange runs[] = {{3, 2}, {3, 3}, {11, 7}};
    u32 run = take_in_range(runs[symbol - REPEAT], reader);
    if (i + run > litlen_count + distance_count) return false;
    __builtin_memset(lengths + i, symbol == REPEAT ? lengths[i - 1] : 0, run);
    i += run;
  }
  return lengths[END_OF_BLOCK] != 0 && build_code(lengths, litlen_count, litlens) &&
         build_code(lengths + litlen_count, distance_count, distances);
}

// The keys of indicators, as Keys.java has them, and the pass over a text that finds the tokens
// which a list may cover. IndicatorKernels describes it.
//
// Each 64 bytes give a mask for each class of characters, and an addition finds where the runs of
// a class end. The runs of some blocks are gathered, then turned into keys while the filter's words
// are prefetched, and then tested, so that few branches depend on the text.

#define KEY_FIRST 0x9e3779b97f4a7c15u
#define KEY_SECOND 0xd6e8feb86659fd93u
#define NO_ADDRESS (~(u64)0)

enum { LONGEST_NAME = 512, LONGEST_V6 = 45, GATHERED_BYTES = 2048, MOST_PROBES = 512 };

// Bit i of each mask describes byte i of a block.
typedef struct {
  u64 digits, hex, letters, dots, colons, name, beyond_ascii;
} TokenClasses;

// Bytes beyond ASCII count as letters.
HELPER TokenClasses classify_tokens(const u8 *bytes) {
  TokenClasses is = {0};
  for (u32 at = 0; at < 64; at += VECTOR_BYTES) {
    Bytes v = load_bytes(bytes + at);
    Bytes alphabet = (v | 0x20) - 'a';
    Bytes digits = (Bytes)(v - '0' <= 9), dots = (Bytes)(v == '.');
    Bytes letters = (Bytes)(alphabet <= 25) | v;
    is.digits |= high_bits(digits) << at;
    is.hex |= high_bits(digits | (Bytes)(alphabet <= 5)) << at;
    is.letters |= high_bits(letters) << at;
    is.dots |= high_bits(dots) << at;
    is.colons |= high_bits((Bytes)(v == ':')) << at;
    is.name |= high_bits(digits | dots | letters | (Bytes)(v == '-') | (Bytes)(v == '_')) << at;
    is.beyond_ascii |= high_bits(v) << at;
  }
  return is;
}

HELPER u64 mix_key(u64 hash, u64 word) {
  u64 product = (hash ^ word) * KEY_SECOND;
  return product ^ product >> 29;
}

HELPER u64 text_key(const u8 *bytes, u32 length) {
  const u64 lower_case = 0x2020202020202020u;
  u64 hash = length * KEY_FIRST;
  u32 at = 0;
  for (; length - at > 8; at += 8) hash = mix_key(hash, load_word(bytes + at) | lower_case);
  u64 last = (load_word(bytes + at) | lower_case) & ~(u64)0 >> (64 - 8 * (length - at));
  return mix_key(hash, last) | (u64)1 << 63;
}

HELPER u64 network_key(u64 address, u32 bits) {
  return (u64)(bits + 1) << 32 | (address & ~((u64)0xffffffff >> bits));
}

HELPER bool is_hash_length(u32 length) {
  return length == 64 || length == 32 || length == 40 || length == 128;
}

// The value of one to three digits.
HELPER u32 small_number(const u8 *digits, u32 count) {
  u32 word = (load_int(digits) & 0x0f0f0f0f) << (32 - 8 * count);
  return 100 * (word >> 8 & 15) + 10 * (word >> 16 & 15) + (word >> 24);
}

// The IPv4 address in some digits and dots, or NO_ADDRESS.
HELPER u64 parse_v4(const u8 *bytes, u32 length) {
  if (length < 7 || length > 15) return NO_ADDRESS;
  u64 ends = (high_bits((Bytes)(load_bytes(bytes) == '.')) & low_bits(length)) | (u64)1 << length;
  if (__builtin_popcountll(ends) != 4) return NO_ADDRESS;
  u32 address = 0, start = 0, invalid = 0;
  for (u32 group = 0; group < 4; group++, ends &= ends - 1) {
    u32 count = lowest_bit(ends) - start;
    u32 number = small_number(bytes + start, ((count - 1) & 3) + 1);
    invalid |= (count - 1 > 2) | (number > 255);
    address = address << 8 | number;
    start += count + 1;
  }
  return invalid ? NO_ADDRESS : address;
}

// Tests that wait for their words to be fetched. One passes if its word has all of its bits.
typedef struct {
  const u64 *words[MOST_PROBES];
  u64 bits[MOST_PROBES];
  u32 places[MOST_PROBES];
  u32 count;
} TokenProbes;

HELPER void mark_place(u64 *marks, u32 place) { marks[place / 64] |= (u64)1 << (place % 64); }

static void run_token_probes(TokenProbes *probes, u64 *marks) {
  for (u32 i = 0; i < probes->count; i++) {
    if ((~*probes->words[i] & probes->bits[i]) == 0) mark_place(marks, probes->places[i]);
  }
  probes->count = 0;
}

HELPER void probe_word(TokenProbes *probes, const u64 *word, u64 bits, u32 place, u64 *marks) {
  if (probes->count == MOST_PROBES) run_token_probes(probes, marks);
  __builtin_prefetch(word);
  u32 at = probes->count++;
  probes->words[at] = word;
  probes->bits[at] = bits;
  probes->places[at] = place;
}

HELPER void probe_key(TokenProbes *probes, Bloom filter, u64 key, u32 place, u64 *marks) {
  u64 hash = key * KEY_FIRST;
  hash = (hash ^ hash >> 32) * KEY_SECOND;
  hash ^= hash >> 32;
  u64 bits = 0;
  for (u32 shift = 0; shift < 24; shift += 6) bits |= (u64)1 << (hash >> shift & 63);
  probe_word(probes, filter.words + ((hash >> 32) * filter.count >> 32), bits, place, marks);
}

// The runs of one class that have ended, each as a pair of its start and end. Every run that is
// listed has at least two bytes and one after it.
typedef struct {
  u64 runs[GATHERED_BYTES / 3 + 2];
  u32 count;
  // Where the run starts that reaches the end of the latest block.
  u32 open;
} TokenRuns;

// The places just after the runs of `members` that hold one of the `seeds`.
HELPER u64 ends_of_seeded(u64 members, u64 seeds, u64 *carry) {
  unsigned __int128 sum = (unsigned __int128)members + seeds + *carry;
  *carry = (u64)(sum >> 64);
  return (u64)sum & ~members;
}

// The first run is written whether there is one or not, which spares a branch.
HELPER void gather_runs(TokenRuns *list, u64 members, u64 ends, u32 base) {
  do {
    u64 before = ~members & (ends - 1) & ~ends;
    u32 start = base + 64 - (u32)__builtin_clzll(before | 1);
    u32 end = base + lowest_bit(ends | (u64)1 << 63);
    list->runs[list->count] = pair(before ? start : list->open, end);
    list->count += ends != 0;
    ends &= ends - 1;
  } while (ends);
  list->open = ~members ? base + 64 - (u32)__builtin_clzll(~members | 1) : list->open;
}

// The mask of the bytes that lie `by` places after those of a class, in this block or the last.
HELPER u64 after_class(u64 mask, u64 previous, u32 by) {
  return mask << by | previous >> (64 - by);
}

// The places just after the runs of at least 32 hex digits.
HELPER u64 ends_of_long_hex(u64 hex, u64 previous) {
  // Bit i of each comes to say that its bits i to i + 31 were all set.
  u64 low = previous >> 32 | hex << 32, high = hex;
  for (u32 by = 1; by < 32; by *= 2) {
    low &= low >> by;
    high &= high >> by;
  }
  return ((low & 0xffffffff) | high << 32) & ~hex;
}

HELPER bool is_hex_digit(u8 byte) {
  return (u8)(byte - '0') <= 9 || (u8)((byte | 0x20) - 'a') <= 5;
}

// Whether the hex digits and colons up to `last` may belong to an IPv6 address that matters.
// Without such entries, that is one which maps an IPv4 address and spells it in hex.
static bool may_be_v6(const u8 *bytes, u32 last, bool has_v6) {
  u32 colons = 0;
  for (u32 at = last + 1; at-- > 0 && last - at < LONGEST_V6;) {
    if (bytes[at] != ':') {
      if (!is_hex_digit(bytes[at])) return false;
      continue;
    }
    colons++;
    if (has_v6 && (colons == 6 || (at > 0 && bytes[at - 1] == ':'))) return true;
    if (colons == 2 && at >= 4 && (load_int(bytes + at - 4) | 0x20202020) == 0x66666666)
      return true;
  }
  return false;
}

HELPER void probe_hashes(const TokenFilter *filter, const u8 *bytes, TokenRuns *list,
                         TokenProbes *probes, u64 *marks) {
  for (u32 i = 0; i < list->count; i++) {
    u32 start = (u32)list->runs[i], end = (u32)(list->runs[i] >> 32);
    if (is_hash_length(end - start)) {
      probe_key(probes, filter->keys, text_key(bytes + start, end - start), end, marks);
    }
  }
  list->count = 0;
}

HELPER void probe_addresses(const TokenFilter *filter, const u8 *bytes, TokenRuns *list,
                            TokenProbes *probes, u64 *marks) {
  for (u32 i = 0; i < list->count; i++) {
    u32 start = (u32)list->runs[i], end = (u32)(list->runs[i] >> 32);
    // The run holds a digit, at which these loops stop.
    while (bytes[start] == '.') start++;
    while (bytes[end - 1] == '.') end--;
    u64 address = parse_v4(bytes + start, end - start);
    if (address == NO_ADDRESS) continue;
    probe_key(probes, filter->keys, network_key(address, 32), end, marks);
    if (filter->networks) {
      u64 bit = (u64)1 << (address >> 8 & 63);
      probe_word(probes, filter->networks + (address >> 14), bit, end, marks);
    }
  }
  list->count = 0;
}

// Probes each name, and those above it.
HELPER void probe_names(const TokenFilter *filter, const u8 *bytes, TokenRuns *list,
                        TokenProbes *probes, u64 *marks) {
  for (u32 i = 0; i < list->count; i++) {
    u32 start = (u32)list->runs[i], end = (u32)(list->runs[i] >> 32);
    // The run holds a letter, at which these loops stop.
    while (bytes[start] == '.' || bytes[start] == '-') start++;
    while (bytes[end - 1] == '.' || bytes[end - 1] == '-') end--;
    if (end - start > LONGEST_NAME) continue;
    u32 label = start;
    for (u32 at = start; at < end; at += VECTOR_BYTES) {
      u64 dots = high_bits((Bytes)(load_bytes(bytes + at) == '.')) & low_bits(end - at);
      for (; dots; dots &= dots - 1) {
        probe_key(probes, filter->keys, text_key(bytes + label, end - label), end, marks);
        label = at + lowest_bit(dots) + 1;
      }
    }
    if (filter->has_top_level) {
      probe_key(probes, filter->keys, text_key(bytes + label, end - label), end, marks);
    }
  }
  list->count = 0;
}

static void mark_tokens(const TokenFilter *shared_filter, Text text, u64 *marks) {
  const TokenFilter filter = *shared_filter;
  const u8 *bytes = text.bytes + text.from;
  const u32 length = text.to - text.from;
  TokenRuns hashes, addresses, names;
  TokenProbes probes;
  hashes.count = addresses.count = names.count = probes.count = 0;
  hashes.open = addresses.open = names.open = 0;
  u64 last_hex = 0, last_dots = 0, last_colons = 0;
  u64 address_carry = 0, name_carry = 0, foreign_carry = 0;
  u32 last_links = 0;
  for (u32 base = 0; base <= length; base += 64) {
    prefetch_text(bytes + base);
    TokenClasses is = classify_tokens(bytes + base);
    if (length - base < 64) {
      u64 in = low_bits(length - base);
      is = (TokenClasses){is.digits & in, is.hex & in,  is.letters & in,     is.dots & in,
                          is.colons & in, is.name & in, is.beyond_ascii & in};
    }
    u64 after_dot = after_class(is.dots, last_dots, 1), numeric = is.digits | is.dots;
    u64 named = ends_of_seeded(is.name, is.letters & after_dot, &name_carry);
    u64 foreign = ends_of_seeded(is.name, is.beyond_ascii, &foreign_carry);
    gather_runs(&hashes, is.hex, ends_of_long_hex(is.hex, last_hex), base);
    gather_runs(&addresses, numeric, ends_of_seeded(numeric, is.digits & after_dot, &address_carry),
                base);
    gather_runs(&names, is.name, named & ~foreign, base);
    // Java reads the names beyond ASCII, and the runs that two dots divide.
    u64 marked =
        (named & foreign) | (is.name & ~is.dots & after_dot & after_class(is.dots, last_dots, 2));

    // An IPv6 address lies in two blocks. It has two colons together, or six between hex digits.
    u64 after_colon = after_class(is.colons, last_colons, 1);
    u64 doubled = is.colons & after_colon;
    u64 linked = is.hex & after_colon & after_class(is.hex, last_hex, 2);
    u32 links = doubled ? 6 : (u32)__builtin_popcountll(linked);
    for (u64 left = links + last_links >= 6 ? doubled | linked : 0; left; left &= left - 1) {
      if (may_be_v6(bytes, base + lowest_bit(left), filter.has_v6)) marked |= left & -left;
    }
    marks[base / 64] = marked;
    last_links = links;
    last_hex = is.hex;
    last_dots = is.dots;
    last_colons = is.colons;

    if ((base + 64) % GATHERED_BYTES == 0 || length - base < 64) {
      run_token_probes(&probes, marks);
      probe_hashes(&filter, bytes, &hashes, &probes, marks);
      probe_addresses(&filter, bytes, &addresses, &probes, marks);
      probe_names(&filter, bytes, &names, &probes, marks);
    }
  }
  run_token_probes(&probes, marks);
}

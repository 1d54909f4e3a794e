// Reads the usual lines of a feed: a hash, an IPv4 address or network, or a name in ASCII. These
// may have "[.]" for a dot, and a comment after them. A name may be a rule of Adblock or a line of
// a hosts file. Plain URLs are only recognised. FeedLine.java reads all other lines, and gives the
// same for these.

HELPER bool starts_with(const u8 *bytes, u32 length, const char *prefix) {
  u32 count = (u32)__builtin_strlen(prefix);
  return length >= count && __builtin_memcmp(bytes, prefix, count) == 0;
}

// The length of a line's first word, or 0 if more than a comment follows that.
HELPER u32 length_before_comment(const u8 *bytes, u32 length) {
  for (u32 at = 0; at < length; at += VECTOR_BYTES) {
    u64 blanks = high_bits((Bytes)(load_bytes(bytes + at) == ' ')) & low_bits(length - at);
    if (blanks) {
      u32 end = at + lowest_bit(blanks);
      return end + 1 < length && (bytes[end + 1] == '#' || bytes[end + 1] == ';') ? end : 0;
    }
  }
  return length;
}

// The key of an entry of 1 to 64 bytes, or 0.
HELPER u64 key_of_entry(const u8 *bytes, u32 length, bool only_names) {
  TokenClasses is = classify_tokens(bytes);
  u64 all = low_bits(length), dots = is.dots & all, last = (u64)1 << (length - 1);
  if (dots == 0) {
    bool is_hash = (all & ~is.hex) == 0 && is_hash_length(length);
    return is_hash && !only_names ? text_key(bytes, length) : 0;
  }
  u64 top_level = (u64)1 << (63 - __builtin_clzll(dots)) << 1;
  if (top_level & is.letters & all) {
    bool valid = (all & (~is.name | is.beyond_ascii)) == 0 && (dots & (dots << 1 | 1)) == 0;
    return valid && bytes[0] != '-' && bytes[length - 1] != '-' ? text_key(bytes, length) : 0;
  }
  if (only_names) return 0;
  u64 others = all & ~is.digits & ~dots;
  u32 end = others ? lowest_bit(others) : length, bits = 32;
  if (others) {
    bool is_prefix = bytes[end] == '/' && (others & (others - 1)) == 0 && dots >> end == 0;
    if (!is_prefix || others == last || length - end > 3) return 0;
    bits = small_number(bytes + end + 1, length - end - 1);
  }
  u64 address = parse_v4(bytes, end);
  return address == NO_ADDRESS || bits > 32 ? 0 : network_key(address, bits);
}

// The same for one with "[.]" in it, which is restored in place if it has a key.
static u64 key_of_defanged(u8 *bytes, u32 *length) {
  u8 restored[128] = {0};
  u32 size = 0;
  for (u32 at = 0; at < *length;) {
    bool bracketed = *length - at >= 3 && (load_int(bytes + at) & 0xffffff) == 0x5d2e5b;
    restored[size++] = bracketed ? '.' : bytes[at];
    at += bracketed ? 3 : 1;
  }
  u64 key = size < *length ? key_of_entry(restored, size, false) : 0;
  if (key) {
    __builtin_memcpy(bytes, restored, size);
    *length = size;
  }
  return key;
}

// IndicatorKernels.PLAIN_URL and LONGEST_PLAIN_URL.
#define PLAIN_URL ((u64)1 << 62)
enum { LONGEST_PLAIN_URL = 256 };

// Whether an entry is a URL with a path, and with nothing to restore or to drop.
static bool is_plain_url(const u8 *bytes, u32 length) {
  if (length > LONGEST_PLAIN_URL) return false;
  u32 host = starts_with(bytes, length, "http://")    ? 7
             : starts_with(bytes, length, "https://") ? 8
                                                      : 0;
  u32 path = host;
  while (path < length && bytes[path] != '/') path++;
  if (path == host || path == length || path - host > 64) return false;
  // Without a scheme, an address and a slash may be a network.
  u64 key = key_of_entry(bytes + host, path - host, true);
  if (!key && (host == 0 || (int64_t)key_of_entry(bytes + host, path - host, false) <= 0))
    return false;
  u64 others = 0;
  for (u32 at = path; at < length; at += VECTOR_BYTES) {
    Bytes v = load_bytes(bytes + at);
    Bytes stops = (Bytes)((v <= ' ') | (v == '#') | (v == ',') | (v == ';') | (v == ')') |
                          ((v | 0x20) == '}'));
    others |= high_bits(stops | v) & low_bits(length - at);
  }
  return others == 0;
}

HELPER u64 key_of_line(u8 *bytes, u32 *start, u32 *end) {
  u8 *line = bytes + *start;
  u32 length = *end - *start;
  u32 sink = starts_with(line, length, "0.0.0.0 ")     ? 8
             : starts_with(line, length, "127.0.0.1 ") ? 10
                                                       : 0;
  u8 *entry = line + sink;
  length = length_before_comment(entry, length - sink);
  u64 key = 0;
  if (length == 128 && !sink) {
    bool is_hash = (classify_tokens(entry).hex & classify_tokens(entry + 64).hex) == ~(u64)0;
    key = is_hash ? text_key(entry, length) : 0;
  } else if (length == 0 || length > 64) {
    key = 0;
  } else if (length > 3 && starts_with(entry, length, "||") && entry[length - 1] == '^') {
    key = key_of_entry(entry + 2, length - 3, true);
  } else if (sink) {
    // Java knows which of the names like "localhost.localdomain" are the machine's own.
    bool may_be_own = (load_int(entry) | 0x20202020) == load_int("loca");
    key = may_be_own ? 0 : key_of_entry(entry, length, true);
  } else {
    key = key_of_entry(entry, length, false);
    if (!key) key = key_of_defanged(entry, &length);
  }
  if (!key && !sink && is_plain_url(entry, length)) key = PLAIN_URL;
  if (key) {
    *start += sink;
    *end = *start + length;
  }
  return key;
}

static u32 key_entries(const PatternBlock *block, u64 *keys) {
  u32 others = 0;
  for (u32 i = 0; i < block->count; i++) {
    keys[i] = key_of_line((u8 *)block->bytes, block->starts + i, block->ends + i);
    others += keys[i] == 0;
  }
  return others;
}

// Reads JSON Lines, as VectorKernels.readJson describes. A function returns the byte after what it
// read, or NULL to leave the record to Java.

#define DEEPEST_JSON 1000
#define IGNORED_NODE 0
#define SEARCHED_NODE 1

// A digit's value, plus 16 to mark it as one.
static const u8 HEX_DIGITS[256] = {
    ['0'] = 16, ['1'] = 17, ['2'] = 18, ['3'] = 19, ['4'] = 20, ['5'] = 21, ['6'] = 22, ['7'] = 23,
    ['8'] = 24, ['9'] = 25, ['A'] = 26, ['B'] = 27, ['C'] = 28, ['D'] = 29, ['E'] = 30, ['F'] = 31,
    ['a'] = 26, ['b'] = 27, ['c'] = 28, ['d'] = 29, ['e'] = 30, ['f'] = 31,
};

static const u8 SHORT_ESCAPES[256] = {
    ['"'] = '"',  ['\\'] = '\\', ['/'] = '/',  ['b'] = '\b',
    ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t',
};

#define NO_UNIT 0x10000

// The UTF-16 unit that the six bytes of a \u escape stand for, or NO_UNIT.
HELPER u32 escaped_unit(const u8 *at) {
  u32 a = HEX_DIGITS[at[2]];
  u32 b = HEX_DIGITS[at[3]];
  u32 c = HEX_DIGITS[at[4]];
  u32 d = HEX_DIGITS[at[5]];
  bool valid = at[0] == '\\' && at[1] == 'u' && (a & b & c & d & 16) != 0;
  return valid ? (a << 12) + (b << 8) + (c << 4) + d - 0x11110 : NO_UNIT;
}

HELPER u8 *put_utf8(u32 point, u8 *out) {
  if (point < 0x80) {
    *out++ = (u8)point;
    return out;
  }
  if (point < 0x800) {
    *out++ = (u8)(0xc0 | point >> 6);
  } else if (point < 0x10000) {
    *out++ = (u8)(0xe0 | point >> 12);
    *out++ = (u8)(0x80 | (point >> 6 & 0x3f));
  } else {
    *out++ = (u8)(0xf0 | point >> 18);
    *out++ = (u8)(0x80 | (point >> 12 & 0x3f));
    *out++ = (u8)(0x80 | (point >> 6 & 0x3f));
  }
  *out++ = (u8)(0x80 | (point & 0x3f));
  return out;
}

HELPER const u8 *read_escape(const u8 *at, u8 **out) {
  if (at[1] != 'u') {
    *(*out)++ = SHORT_ESCAPES[at[1]];
    return SHORT_ESCAPES[at[1]] != 0 ? at + 2 : NULL;
  }
  u32 point = escaped_unit(at);
  if (point == NO_UNIT) return NULL;
  if (point >> 10 == 0xd800 >> 10) {
    u32 low = escaped_unit(at + 6);
    if (low >> 10 == 0xdc00 >> 10) {
      point = 0x10000 + ((point & 0x3ff) << 10 | (low & 0x3ff));
      at += 6;
    }
  }
  *out = put_utf8(point, *out);
  return at + 6;
}

// After an escape, a string is decoded a vector at a time until this many in a row have none.
#define VECTORS_WITHOUT_ESCAPES (256 / VECTOR_BYTES)

// By their low four bits: the escaped characters that vectors decode besides quotes and
// backslashes, and what changes each into its value. The others never equal a byte that has those
// bits.
static const u8 ESCAPE_LETTERS[16] = {1, 0, 'r', 0, 't', 0, 'f', [14] = 'n', '/'};
static const u8 ESCAPE_CHANGES[16] = {
    [2] = 'r' ^ '\r', [4] = 't' ^ '\t', [6] = 'f' ^ '\f', [14] = 'n' ^ '\n'};

// Decodes whole vectors of a string without a branch for each escape. It stops before the string's
// end, and before any fault or other escape.
HELPER const u8 *read_short_escapes(const u8 *at, u8 **out) {
  const u64 odd_bits = 0xaaaaaaaaaaaaaaaa;
  // 1 if the last vector ended with a backslash that escapes this one's first byte.
  u64 pending = 0;
  for (u32 plain = 0; plain < VECTORS_WITHOUT_ESCAPES; at += VECTOR_BYTES) {
    prefetch_text(at);
    Bytes bytes = load_bytes(at);
    u64 backslashes = high_bits((Bytes)(bytes == '\\'));
    u64 quotes = high_bits((Bytes)(bytes == '"'));
    // The subtraction borrows through each run of backslashes, and so marks every other one.
    u64 runs = backslashes & ~pending;
    u64 marked = ((runs << 1 | odd_bits) - runs) ^ odd_bits;
    u64 escaping = marked & backslashes;
    u64 escaped = (escaping << 1 | pending) & low_bits(VECTOR_BYTES);

    Bytes letters = (Bytes)(shuffle(repeat16(ESCAPE_LETTERS), bytes & 15) == bytes);
    u64 stops = high_bits((Bytes)((bytes & 0xe0) == 0)) | (quotes & ~escaped) |
                (escaped & ~(high_bits(letters) | quotes | backslashes));
    if (stops != 0) break;
    bytes ^= shuffle(repeat16(ESCAPE_CHANGES), bytes & 15) & letters & bytes_of_bits(escaped);
    *out = keep_bytes(bytes, ~escaping, *out);
    pending = escaping >> (VECTOR_BYTES - 1);
    plain = (plain + 1) & -(u32)(backslashes == 0);
  }
  return at - pending;
}

// Decodes a string from after its opening quote, and moves `out` to the end of the result.
HELPER const u8 *read_string(const u8 *at, u8 **out) {
  while (true) {
    prefetch_text(at);
    Bytes bytes = load_bytes(at);
    store_bytes(*out, bytes);
    u64 stops = high_bits((Bytes)((bytes == '"') | (bytes == '\\') | ((bytes & 0xe0) == 0)));
    if (stops == 0) {
      at += VECTOR_BYTES;
      *out += VECTOR_BYTES;
      continue;
    }
    at += lowest_bit(stops);
    *out += lowest_bit(stops);
    if (*at != '\\') return *at == '"' ? at + 1 : NULL;
    bool is_short = at[1] != 'u';
    do {
      at = read_escape(at, out);
      if (at == NULL) return NULL;
    } while (*at == '\\');
    if (is_short) at = read_short_escapes(at, out);
  }
}

HELPER const u8 *skip_space(const u8 *at) {
  while (*at <= ' ' && (*at == ' ' || *at == '\t' || *at == '\r')) at++;
  return at;
}

HELPER const u8 *read_digits(const u8 *at) {
  const u8 *end = at;
  while ((u8)(*end - '0') < 10) end++;
  return end > at ? end : NULL;
}

// Reads a number, true, false or null.
HELPER const u8 *read_literal(const u8 *at) {
  if (__builtin_memcmp(at, "true", 4) == 0 || __builtin_memcmp(at, "null", 4) == 0) return at + 4;
  if (*at == 'f') return __builtin_memcmp(at + 1, "alse", 4) == 0 ? at + 5 : NULL;
  at += *at == '-';
  at = *at == '0' ? at + 1 : read_digits(at);
  if (at != NULL && *at == '.') at = read_digits(at + 1);
  if (at != NULL && (*at | 0x20) == 'e') at = read_digits(at + 1 + (at[1] == '+' || at[1] == '-'));
  return at;
}

HELPER const u8 *read_scalar(const u8 *at, bool searched, const RecordArrays *out,
                             NewValues *values) {
  u8 *decoded = values->next;
  const u8 *end = *at == '"' ? read_string(at + 1, &decoded) : read_literal(at);
  if (end == NULL || !searched || *at == 'n') return end;
  if (*at != '"') {
    // A call of memcpy would make the compiler load its vectors of constants again and again.
    for (const u8 *part = at; part < end; part += VECTOR_BYTES) {
      store_bytes(decoded + (part - at), load_bytes(part));
    }
    decoded += end - at;
  }
  return end_value(out, values, decoded) ? end : NULL;
}

HELPER u32 child_node(const KeyPaths *paths, u32 parent, const u8 *key, u32 length) {
  for (const KeyEdge *edge = paths->edges; edge < paths->edges + paths->edge_count; edge++) {
    if (edge->source != parent || edge->length != length) continue;
    u32 same = 0;
    while (same < length && paths->keys[edge->key + same] == key[same]) same++;
    if (same == length) return edge->target;
  }
  return paths->searched[parent] ? SEARCHED_NODE : IGNORED_NODE;
}

// A key as it was written in an earlier record, up to its value, and where it led. Records mostly
// have the same keys in the same order, and one comparison is faster than reading a key.
typedef struct {
  Bytes text;
  u64 mask;
  u32 length;
  u32 source;
  u32 target;
} KnownKey;

#define KNOWN_KEYS 64

// Reads a key and its colon, and changes `node` from the object's to the member's.
HELPER const u8 *read_key(const KeyPaths *paths, const u8 *start, u8 *scratch, KnownKey *known,
                          u32 *node) {
  Bytes text = load_bytes(start);
  if (known->length > 0 && known->source == *node &&
      (nonzero_bytes(text ^ known->text) & known->mask) == 0) {
    *node = known->target;
    return skip_space(start + known->length);
  }
  u8 *end = scratch;
  const u8 *at = *start == '"' ? read_string(start + 1, &end) : NULL;
  if (at == NULL) return NULL;
  at = skip_space(at);
  if (*at != ':') return NULL;
  at = skip_space(at + 1);
  u32 length = at - start <= VECTOR_BYTES ? (u32)(at - start) : 0;
  u32 target = child_node(paths, *node, scratch, (u32)(end - scratch));
  *known = (KnownKey){text, low_bits(length), length, *node, target};
  *node = target;
  return at;
}

// Reads a record's value and the space after it.
HELPER const u8 *read_document(const KeyPaths *paths, const u8 *at, KnownKey *known,
                               const RecordArrays *out, NewValues *values) {
  // For each open object or array: its node, above the bracket that will close it.
  u32 open[DEEPEST_JSON];
  u32 depth = 0;
  u32 keys = 0;
  u32 node = paths->root;
  while (true) {
    bool opened = *at == '{' || *at == '[';
    if (opened) {
      if (depth == DEEPEST_JSON) return NULL;
      open[depth++] = node << 8 | (*at == '{' ? '}' : ']');
      at++;
    } else {
      at = read_scalar(at, paths->searched[node], out, values);
      if (at == NULL) return NULL;
    }
    for (at = skip_space(at); depth > 0 && *at == (u8)open[depth - 1]; at = skip_space(at + 1)) {
      depth--;
      opened = false;
    }
    if (depth == 0) return at;
    if (!opened) {
      if (*at != ',') return NULL;
      at = skip_space(at + 1);
    }
    node = open[depth - 1] >> 8;
    if ((u8)open[depth - 1] == '}') {
      at = read_key(paths, at, values->next, known + keys++ % KNOWN_KEYS, &node);
      if (at == NULL) return NULL;
      out->seen[node] = 1;
    }
  }
}

static u32 read_json(const KeyPaths *key_paths, Text text, RecordArrays *arrays) {
  // Copies stay in registers, although the values are written through pointers to bytes.
  const KeyPaths paths = *key_paths;
  RecordArrays out = *arrays;
  NewValues values = new_values(&out);
  KnownKey known[KNOWN_KEYS];
  for (u32 i = 0; i < KNOWN_KEYS; i++) known[i].length = 0;
  u32 at = text.from;
  while (at < text.to && out.record_count < out.most_records) {
    const u8 *first = skip_space(text.bytes + at);
    const u8 *last = *first == '\n' ? first : read_document(&paths, first, known, &out, &values);
    if (last == NULL || *last != '\n') break;
    u32 end = (u32)(last + 1 - text.bytes);
    if (last > first) end_record(&out, values, at, end);
    out.lines++;
    at = end;
  }
  *arrays = out;
  return at;
}

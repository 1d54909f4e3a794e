// Reads the rows of a table, as VectorKernels.readTable describes. A function that returns NULL
// leaves the row to Java.

// Decodes a quoted cell from after its opening quote, and returns the byte after its closing one.
HELPER const u8 *unquote(const u8 *at, const u8 *limit, u8 **into, u32 *lines) {
  for (u8 *out = *into;; at++) {
    const u8 *stop = copy_until(at, '"', '\n', out);
    out += stop - at;
    at = stop;
    if (*at == '\n') {
      if (at + 1 == limit) return NULL;
      ++*lines;
    } else if (at[-1] == '\\') {
      // The backslash may be an escape.
      return NULL;
    } else if (*++at != '"') {
      *into = out;
      return at;
    }
    out++;
  }
}

// Reads a cell without the spaces around it, and returns the delimiter or the line feed after it.
HELPER const u8 *read_cell(const u8 *at, const u8 *limit, u8 delimiter, u8 **into, u32 *lines) {
  if (*at == '"') {
    at = unquote(at + 1, limit, into, lines);
    if (at == NULL) return NULL;
    at += at[0] == '\r' && at[1] == '\n';
    return *at == delimiter || *at == '\n' ? at : NULL;
  }
  while (*at == ' ' && delimiter != ' ') at++;
  if (*at == '"') return NULL;
  const u8 *end = copy_until(at, delimiter, '\n', *into);
  const u8 *last = end;
  while (*end == '\n' && last > at && last[-1] == '\r') last--;
  while (last > at && last[-1] == ' ') last--;
  *into += last - at;
  return end;
}

// Reads a row, and returns its last line feed.
HELPER const u8 *read_row(const Columns *columns, const u8 *at, const u8 *limit,
                          const RecordArrays *out, NewValues *values, u32 *lines) {
  for (u32 column = 0;; column++, at++) {
    if (column == columns->count && column > 0 && columns->cells == 0) {
      // The other cells are not wanted, and without a quote they end with the line.
      const u8 *stop = copy_until(at, '"', '\n', NULL);
      if (*stop == '\n') return stop;
    }
    u8 *end = values->next;
    at = read_cell(at, limit, columns->delimiter, &end, lines);
    if (at == NULL) return NULL;
    bool listed = column < columns->count && columns->wanted[column];
    if ((listed || columns->count == 0) && !end_value(out, values, end)) return NULL;
    if (listed) out->seen[column] = 1;
    if (*at == '\n') return columns->cells == 0 || columns->cells == column + 1 ? at : NULL;
  }
}

// The same for a row that ends within 64 bytes and has no quote or CR, so that one set of masks
// gives all of its cells. Returns NULL for any other, and has then added no value.
HELPER const u8 *read_short_row(const Columns *columns, const u8 *row, const RecordArrays *out,
                                NewValues *values) {
  u64 line_ends = 0;
  u64 delimiters = 0;
  u64 others = 0;
  for (u32 part = 0; part < 64; part += VECTOR_BYTES) {
    Bytes bytes = load_bytes(row + part);
    line_ends |= high_bits((Bytes)(bytes == '\n')) << part;
    delimiters |= high_bits((Bytes)(bytes == columns->delimiter)) << part;
    others |= high_bits((Bytes)((bytes == '"') | (bytes == '\r'))) << part;
  }
  u64 inside = line_ends ^ (line_ends - 1);
  if (line_ends == 0 || (others & inside) != 0 || columns->count == 0 ||
      out->most_values - values->count < columns->count) {
    return NULL;
  }
  u64 stops = (delimiters | line_ends) & inside;
  if (columns->cells != 0 && columns->cells != (u32)__builtin_popcountll(stops)) return NULL;
  for (u32 column = 0, start = 0; column < columns->count && stops != 0; column++) {
    if (columns->wanted[column]) {
      u32 end = lowest_bit(stops);
      while (start < end && row[start] == ' ') start++;
      while (start < end && row[end - 1] == ' ') end--;
      __builtin_memcpy(values->next, row + start, 64);
      end_value(out, values, values->next + (end - start));
      out->seen[column] = 1;
    }
    start = lowest_bit(stops) + 1;
    stops &= stops - 1;
  }
  return row + lowest_bit(line_ends);
}

static u32 read_table(const Columns *wanted, Text text, RecordArrays *arrays) {
  // Copies stay in registers, although the values are written through pointers to bytes.
  const Columns columns = *wanted;
  RecordArrays out = *arrays;
  NewValues values = new_values(&out);
  u32 at = text.from;
  while (at < text.to && out.record_count < out.most_records) {
    const u8 *row = text.bytes + at;
    prefetch_text(row);
    if (*row == '\n' || (row[0] == '\r' && row[1] == '\n')) {
      at += *row == '\n' ? 1 : 2;
      out.lines++;
      continue;
    }
    if (*row == '\r' || (*row == '#' && columns.skips_comments)) break;
    u32 lines = 1;
    const u8 *last = read_short_row(&columns, row, &out, &values);
    if (last == NULL) last = read_row(&columns, row, text.bytes + text.to, &out, &values, &lines);
    if (last == NULL) break;
    u32 end = (u32)(last + 1 - text.bytes);
    end_record(&out, values, at, end);
    out.lines += lines;
    at = end;
  }
  *arrays = out;
  return at;
}

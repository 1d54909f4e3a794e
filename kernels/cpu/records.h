// What the readers of tables and of JSON Lines share. Their text ends with a line feed, which ends
// every loop that is not inside a table's quotes.

// The values of the record that is being read. They count only once the record is ended.
typedef struct {
  u8 *next;
  u32 count;
} NewValues;

HELPER NewValues new_values(const RecordArrays *out) {
  u32 size = out->value_count == 0 ? 0 : out->value_ends[out->value_count - 1] + 1;
  return (NewValues){out->values + size, out->value_count};
}

// Ends the value that was written up to `end`. Returns false if there is no room for it.
HELPER bool end_value(const RecordArrays *out, NewValues *values, u8 *end) {
  if (values->count == out->most_values) return false;
  *end = 0;
  out->value_ends[values->count++] = (u32)(end - out->values);
  values->next = end + 1;
  return true;
}

HELPER void end_record(RecordArrays *out, NewValues values, u32 start, u32 end) {
  out->records[out->record_count++] = (Record){start, end, out->lines, values.count};
  out->value_count = values.count;
}

// The first of the two bytes from `at` on. The text before it is copied, unless `into` is NULL.
HELPER const u8 *copy_until(const u8 *at, u8 first, u8 second, u8 *into) {
  for (size_t done = 0;; done += VECTOR_BYTES) {
    Bytes bytes = load_bytes(at + done);
    if (into != NULL) store_bytes(into + done, bytes);
    u64 found = high_bits((Bytes)((bytes == first) | (bytes == second)));
    if (found != 0) return at + done + lowest_bit(found);
  }
}

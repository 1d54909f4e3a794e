// Writes matches as rows of BED6, as BedKernel describes.

// Two numbers of up to 20 digits, three tabs, and the score and the strand.
#define BED_ROW_BYTES (2 * 20 + 3 + 5)
#define EIGHT_DIGITS 100000000

// The eight digits of a number below EIGHT_DIGITS, as values, the first in the lowest byte. Each
// product and shift divides every lane, by 100 and then by 10.
HELPER u64 eight_digits(u32 number) {
  u64 fours = number / 10000 | (u64)(number % 10000) << 32;
  u64 hundreds = fours * 10486 >> 20 & 0x7f0000007f;
  u64 twos = hundreds | (fours - 100 * hundreds) << 16;
  u64 tens = twos * 103 >> 10 & 0x000f000f000f000f;
  return tens | (twos - 10 * tens) << 8;
}

// Writes a number and a tab, and returns where they end.
HELPER u8 *write_number_field(u8 *into, u64 number) {
  u32 groups[3];
  u32 count = 0;
  do {
    groups[count++] = (u32)(number % EIGHT_DIGITS);
    number /= EIGHT_DIGITS;
  } while (number != 0);
  for (bool first = true; count > 0; first = false) {
    u64 digits = eight_digits(groups[--count]);
    u32 zeros = first ? lowest_bit(digits | (u64)1 << 56) / 8 : 0;
    u64 text = (digits | 0x3030303030303030) >> 8 * zeros;
    __builtin_memcpy(into, &text, sizeof text);
    into += 8 - zeros;
  }
  *into = '\t';
  return into + 1;
}

// Returns false if the name has a byte that must be escaped.
HELPER bool copy_plain_name(u8 *into, const u8 *name, u32 length) {
  for (u32 i = 0; i < length; i++) {
    if (name[i] < ' ' || name[i] > '~' || name[i] == '\\') return false;
    into[i] = name[i];
  }
  return true;
}

// Returns the first match that has no row, above the new size of `into`.
static u64 write_bed(const BedRows *rows, u8 *into, u32 size, u32 room) {
  u32 match = rows->from;
  for (; match < rows->to && rows->ids[match] / 2 < rows->patterns; match++) {
    u32 id = rows->ids[match];
    u32 name = rows->name_bounds[id / 2];
    u32 length = rows->name_bounds[id / 2 + 1] - name;
    if (length == 0 || (u64)size + rows->record_length + length + BED_ROW_BYTES > room) break;
    u8 *at = into + size;
    __builtin_memcpy(at, rows->record, rows->record_length);
    at += rows->record_length;
    *at++ = '\t';
    at = write_number_field(at, rows->starts[match] + rows->shift);
    at = write_number_field(at, rows->ends[match] + rows->shift);
    if (!copy_plain_name(at, rows->names + name, length)) break;
    __builtin_memcpy(at + length, id % 2 == 0 ? "\t0\t+\n" : "\t0\t-\n", 5);
    size = (u32)(at - into) + length + 5;
  }
  return pair(size, match);
}

// The windows that a gate proposes, and their test against the window table.

// This many are hashed, and their words prefetched, before the first is tested.
#define GROUP_WINDOWS 256

// Windows are proposed once this many probes have an open rotation.
#define GROUP_OPEN 192

// The vector that completes a group may reach beyond it, and one more is written as padding.
#define OPEN_ROOM (GROUP_OPEN + 2 * LONG_LANES)
#define WINDOW_ROOM (GROUP_WINDOWS + OPEN_ROOM)

// Windows that wait for their test, as hits.
typedef struct {
  u64 hits[WINDOW_ROOM];
  u32 count;
} WindowGroup;

// Probes with an open rotation, which is one whose four bits are all set in the gate.
typedef struct {
  u64 rotations[OPEN_ROOM];
  u64 positions[OPEN_ROOM];
  u32 count;
} OpenProbes;

static void test_windows(Bloom filter, const u8 *text, WindowGroup *windows, HitBuffer *out) {
  u64 keys[WINDOW_ROOM];
  u64 slots[WINDOW_ROOM];
  u32 count = windows->count;
  hash_hits(text, windows->hits, count, filter, 1, keys, slots);
  u8 passed[WINDOW_ROOM / LONG_LANES + 1];
  for (u32 i = 0; i < count; i += LONG_LANES) {
    passed[i / LONG_LANES] = (u8)bloom_members(filter, keys + i, slots + i);
  }
  u64 *hits = out->hits + out->count;
  for (u32 i = 0; i < count; i += LONG_LANES) {
    hits += keep_longs(load_longs(windows->hits + i),
                       passed[i / LONG_LANES] & lanes_before(count, i), hits);
  }
  out->count = (u32)(hits - out->hits);
  windows->count = 0;
}

// Proposes the window of each probe's lowest open rotation if it lies in the text, and clears that
// rotation's bit. Probes with no bit left are dropped.
HELPER void propose_lowest(const Gate *gate, Text text, OpenProbes *open, WindowGroup *windows) {
  u32 count = open->count;
  u64 shapes[OPEN_ROOM];
  for (u32 i = 0; i < count; i++) {
    u32 rotation = lowest_bit(open->rotations[i]);
    ((volatile u64 *)shapes)[i] =
        pair(gate->rotation_offsets[rotation], gate->rotation_windows[rotation]);
  }
  store_longs(shapes + count, (Longs){0});
  u32 proposed = windows->count;
  u32 left = 0;
  for (u32 i = 0; i < count; i += LONG_LANES) {
    Longs positions = load_longs(open->positions + i);
    Longs lengths = load_longs(shapes + i) >> 32;
    Longs starts = positions - (load_longs(shapes + i) & 0xffffffff);
    // One of the two differences is negative for a window that leaves the text.
    u32 outside = nonzero_longs(((starts - text.from) | (text.to - starts - lengths)) >> 63);
    u32 real = lanes_before(count, i);
    proposed += keep_longs(lengths << 32 | starts, real & ~outside, windows->hits + proposed);

    Longs rotations = load_longs(open->rotations + i);
    rotations &= rotations - 1;
    u32 more = nonzero_longs(rotations) & real;
    keep_longs(positions, more, open->positions + left);
    left += keep_longs(rotations, more, open->rotations + left);
  }
  windows->count = proposed;
  open->count = left;
}

// Proposes and tests the windows of all open rotations. Some may be left waiting in `windows`.
static void propose_windows(const Gate *gate, Text text, OpenProbes *open, WindowGroup *windows,
                            HitBuffer *out) {
  while (open->count > 0) {
    propose_lowest(gate, text, open, windows);
    if (windows->count >= GROUP_WINDOWS) test_windows(gate->windows, text.bytes, windows, out);
  }
}

// Adds probes that have an open rotation, and proposes their windows when there are enough.
HELPER void add_open_probes(const Gate *gate, Text text, const u64 *rotations, const u64 *positions,
                            u32 count, OpenProbes *open, WindowGroup *windows, HitBuffer *out) {
  for (u32 i = 0; i < count; i += LONG_LANES) {
    store_longs(open->positions + open->count, load_longs(positions + i));
    store_longs(open->rotations + open->count, load_longs(rotations + i));
    open->count += least(count - i, LONG_LANES);
    if (open->count >= GROUP_OPEN) propose_windows(gate, text, open, windows, out);
  }
}

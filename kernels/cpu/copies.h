// Finds the first copy of each K-mer among runs, as IndexKernels.CopyFinder describes.

// How many runs ahead their bases are prefetched.
#define COPIES_AHEAD 16

HELPER const u64 *page_word(const Reference *reference, u64 position) {
  return reference->pages[position >> (5 + PAGE_SHIFT)] + (position >> 5 & low_bits(PAGE_SHIFT));
}

HELPER u64 bases_at(const Reference *reference, u64 position) {
  return join_words(*page_word(reference, position), *page_word(reference, position + 32),
                    2 * (u32)position);
}

HELPER void prefetch_run(const Reference *reference, u64 place) {
  __builtin_prefetch(page_word(reference, place >> 12));
  __builtin_prefetch(page_word(reference, (place >> 12) + 64));
}

HELPER u64 start_of_part(const Reference *reference, u64 position) {
  u32 low = 0;
  for (u32 high = reference->parts - 1; low < high;) {
    u32 middle = (low + high + 1) / 2;
    if (reference->part_starts[middle] <= position) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return reference->part_starts[low];
}

typedef struct {
  u64 first;
  u64 later;
} CopyMasks;

// Adds the K-mers of one run to the set.
HELPER CopyMasks add_copies(const Reference *reference, KmerSet seen, u64 place, bool wide) {
  u32 k = reference->k;
  u64 first = place >> 12;
  u64 part_start = start_of_part(reference, first);
  u64 low = bases_at(reference, first);
  u64 high = bases_at(reference, first + 32);
  u64 wanted = low_bits(2 * k);
  u32 shift = leading_zeros(seen.size - 1);
  CopyMasks masks = {0};
  for (u32 kmer = 0; kmer < (place & 63); kmer++, low = low >> 2 | high << 62, high >>= 2) {
    u64 bases = low & wanted;
    u64 last = wide ? bases_at(reference, first + kmer + k - 32) : 0;
    u64 at = mix_bases(wide ? bases + mix_bases(last) : bases) >> shift;
    while (seen.slots[at].position != 0 &&
           (seen.slots[at].bases != bases ||
            (wide && bases_at(reference, seen.slots[at].position + k - 32) != last))) {
      at = (at + 1) & (seen.size - 1);
    }
    KmerSlot *slot = seen.slots + at;
    if (slot->position < part_start) {
      masks.first |= (u64)(slot->position == 0) << kmer;
      masks.later |= (u64)(slot->position != 0) << kmer;
      *slot = (KmerSlot){bases, first + kmer};
    }
  }
  return masks;
}

static bool find_first_copies(const Reference *shared_reference, KmerSet seen, const u64 *places,
                              u32 count, u64 *masks, u64 *later_masks) {
  // A local copy, so that the compiler knows that no store changes it.
  const Reference reference = *shared_reference;
  for (u32 i = 0; i < least(count, COPIES_AHEAD); i++) prefetch_run(&reference, places[i]);
  __builtin_memset(seen.slots, 0, seen.size * sizeof *seen.slots);
  for (u32 i = 0, filled = 0; i < count; i++) {
    if (filled > seen.size / 2) return false;
    if (i + COPIES_AHEAD < count) prefetch_run(&reference, places[i + COPIES_AHEAD]);
    CopyMasks found = reference.k > 32 ? add_copies(&reference, seen, places[i], true)
                                       : add_copies(&reference, seen, places[i], false);
    masks[i] = found.first;
    later_masks[i] = found.later;
    filled += (u32)__builtin_popcountll(found.first);
  }
  return true;
}

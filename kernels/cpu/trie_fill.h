// Fills one shard of the trie over characters, a level at a time, as TrieShardBuilder does.

#define TRIE_SEARCH_ON ((u64)1 << 63)
#define TRIE_MOST_PROBES 1000
#define NO_PATTERN 0xffffffffu

// The code point of a well-formed character of `length` bytes.
HELPER u32 code_point_of(const u8 *bytes, u32 length) {
  u32 point = length == 1 ? bytes[0] : bytes[0] & 0x7fu >> length;
  for (u32 i = 1; i < length; i++) point = point << 6 | (bytes[i] & 0x3f);
  return point;
}

HELPER bool is_first_level(u32 node) { return node >> 31; }

HELPER u32 trie_pattern(const Trie *trie, u32 node) {
  return (is_first_level(node) ? trie->singles[~node]
                               : trie->slots[2 * (size_t)node - 1] >> 32 & 0x7fffffff) -
         1;
}

// Moves a pattern to a node, which gets it if it ends there and no equal one has a lower ID.
HELPER void trie_move(const Trie *trie, const u32 *ids, OpenPattern *open, u32 node) {
  open->node = node;
  if (open->position != open->end) return;
  u32 equal = trie_pattern(trie, node);
  if (equal != NO_PATTERN && (int32_t)ids[equal] <= (int32_t)ids[open->pattern]) return;
  if (is_first_level(node)) {
    trie->singles[~node] = open->pattern + 1;
  } else {
    trie->slots[2 * (size_t)node - 1] += (u64)(open->pattern - equal) << 32;
  }
}

// Returns the node's child, which it adds if it is new, or 0 if it finds no slot.
HELPER u32 trie_add_child(const Trie *trie, u32 shard, u32 node, u32 character) {
  if (is_first_level(node)) {
    u32 hash = TRIE_PAIR_HASH(~node, character * TRIE_MIXER);
    trie->pairs[shard << trie->pair_bits | hash >> (32 - trie->pair_bits)] |=
        1u << (hash & 31) | 1u << (hash >> 5 & 31);
  } else {
    trie->slots[2 * (size_t)node - 1] |= (u64)1 << trie_child_bit(character);
  }
  const u32 *bounds = trie->bounds + shard;
  u64 edge = (u64)node << 32 | character;
  size_t slot = trie_first_slot(bounds, edge);
  for (u32 probes = 0; trie->slots[2 * slot] != edge && trie->slots[2 * slot] != 0; probes++) {
    if (probes == TRIE_MOST_PROBES) return 0;
    trie->slots[2 * slot + 1] |= TRIE_SEARCH_ON;
    slot = trie_next_slot(bounds, (u32)slot);
  }
  trie->slots[2 * slot] = edge;
  return (u32)slot + 1;
}

HELPER void link_prefix(const ChainedPatterns *all, u32 pattern, u32 prefix) {
  bool first =
      prefix == NO_PATTERN || (int32_t)all->ids[pattern] < (int32_t)all->ids[all->earliest[prefix]];
  all->shorter[pattern] = prefix;
  all->sizes[pattern] = prefix == NO_PATTERN ? 1 : 1 + all->sizes[prefix];
  all->earliest[pattern] = first ? pattern : all->earliest[prefix];
}

// Links the patterns that have ended, and returns how many stay open.
HELPER u32 trie_close_ended(const Trie *trie, const ChainedPatterns *all, OpenPattern *open,
                            u32 count) {
  u32 kept = 0;
  for (u32 i = 0; i < count; i++) {
    OpenPattern own = open[i];
    u32 here = trie_pattern(trie, own.node);
    if (own.position < own.end) {
      own.prefix = here == NO_PATTERN ? own.prefix : here;
      open[kept++] = own;
    } else if (here == own.pattern) {
      link_prefix(all, here, own.prefix);
    }
  }
  return kept;
}

static bool fill_trie(const Trie *trie, const ChainedPatterns *all, u32 shard, const u32 *patterns,
                      u32 count, OpenPattern *open) {
  // A shard's patterns lie far apart, so what is read of each is fetched first.
  for (u32 i = 0; i < count; i++) {
    u32 pattern = patterns[i];
    open[i] = (OpenPattern){pattern, all->bounds[pattern], all->bounds[pattern + 1], 0, NO_PATTERN};
    __builtin_prefetch(all->bytes + open[i].position);
    __builtin_prefetch(all->ids + pattern);
  }
  for (u32 i = 0; i < count; i++) {
    u32 start = open[i].position;
    trie_character(all->bytes, &open[i].position);
    trie_move(trie, all->ids, open + i,
              ~code_point_of(all->bytes + start, open[i].position - start));
  }
  count = trie_close_ended(trie, all, open, count);
  for (; count > 0; count = trie_close_ended(trie, all, open, count)) {
    for (u32 i = 0; i < count; i++) {
      u32 node =
          trie_add_child(trie, shard, open[i].node, trie_character(all->bytes, &open[i].position));
      if (node == 0) return false;
      trie_move(trie, all->ids, open + i, node);
    }
  }
  return true;
}

// The native methods of dev.trawl.simd.Jni. Each pins its arrays, calls one kernel of the set whose
// address it is given, and unpins them. Java has checked every range.
#include "file_cache.h"
#include "huge_pages.h"
#include "mapped_list.h"
#include "pins.h"
#include "processor.h"

#define METHOD(type, name, ...)                          \
  JNIEXPORT type JNICALL Java_dev_trawl_simd_Jni_##name( \
      JNIEnv *env __attribute__((unused)), jclass owner __attribute__((unused)), __VA_ARGS__)

// NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds the address as a number.
static const KernelSet *kernels(jlong set) { return (const KernelSet *)(intptr_t)set; }

static Text pin_text(Pins *pins, jbyteArray text, jint from, jint to) {
  return (Text){pin(pins, text, 1), (u32)from, (u32)to};
}

static Bloom pin_bloom(Pins *pins, jlongArray words, jint count) {
  return (Bloom){pin(pins, words, 8), (u32)count};
}

static PatternBlock pin_block(Pins *pins, jbyteArray bytes, jintArray starts, jintArray ends,
                              jint count) {
  return (PatternBlock){pin(pins, bytes, 1), pin(pins, starts, 4), pin(pins, ends, 4), (u32)count};
}

static HitBuffer pin_hits(Pins *pins, jlongArray hits, jint capacity, jint next) {
  return (HitBuffer){.hits = pin(pins, hits, 8), .capacity = (u32)capacity, .next = (u32)next};
}

static AutomatonRun pin_run(Pins *pins, jbyteArray text, jint from, jint to, jint run_up_end,
                            jintArray trace, jintArray chain_sizes, jlongArray marks) {
  u64 *first_mark = pin(pins, marks, 8);
  return (AutomatonRun){pin_text(pins, text, from, to), (u32)run_up_end, pin(pins, trace, 4),
                        pin(pins, chain_sizes, 4),
                        first_mark == NULL ? NULL : first_mark + (to - from)};
}

static jlong two_ints(u32 high, u32 low) { return (jlong)((u64)high << 32 | low); }

METHOD(jlong, kernelSet, jint number) { return (jlong)(intptr_t)supported_kernel_set(number); }

METHOD(jboolean, pinsAreShared, jbyteArray array) { return pins_are_shared(env, array); }

METHOD(jint, descriptorOf, jobject channel) { return descriptor_of(env, channel); }

METHOD(jint, readCached, jint descriptor, jlong position, jbyteArray array, jint offset,
       jint length) {
  Pins pins = {.env = env};
  u8 *into = pin(&pins, array, 1);
  size_t count = pins.failed ? 0 : read_cached(descriptor, into + offset, (size_t)length, position);
  unpin_all(&pins);
  return (jint)count;
}

METHOD(jobject, mapList, jint descriptor, jint size) {
  void *bytes = map_list(descriptor, (size_t)size);
  return bytes == NULL ? NULL : (*env)->NewDirectByteBuffer(env, bytes, size);
}

METHOD(jboolean, listIsUntouched, jobject mapped __attribute__((unused))) {
  return list_is_untouched();
}

METHOD(jboolean, detachList, jobject mapped __attribute__((unused))) { return detach_list(); }

METHOD(void, unmapList, jobject mapped __attribute__((unused))) { unmap_list(); }

METHOD(jint, indexOf, jlong set, jbyteArray bytes, jint from, jint to, jbyte first, jbyte second) {
  Pins pins = {.env = env};
  Text text = pin_text(&pins, bytes, from, to);
  u32 index = pins.failed ? 0 : kernels(set)->index_of(text, (u8)first, (u8)second);
  unpin_all(&pins);
  return (jint)index;
}

METHOD(jint, indexOfPair, jlong set, jbyteArray bytes, jint from, jint to, jbyteArray tables) {
  Pins pins = {.env = env};
  Text text = pin_text(&pins, bytes, from, to);
  const u8 *nibbles = pin(&pins, tables, 1);
  u32 index = pins.failed ? 0 : kernels(set)->index_of_pair(text, nibbles);
  unpin_all(&pins);
  return (jint)index;
}

METHOD(jint, countBytes, jlong set, jbyteArray bytes, jint from, jint to, jbyte first,
       jbyte second) {
  Pins pins = {.env = env};
  Text text = pin_text(&pins, bytes, from, to);
  u32 count = pins.failed ? 0 : kernels(set)->count_bytes(text, (u8)first, (u8)second);
  unpin_all(&pins);
  return (jint)count;
}

METHOD(jint, foldCase, jlong set, jbyteArray bytes, jint from, jint to, jbyteArray folded,
       jint offset, jcharArray known_array) {
  Pins pins = {.env = env};
  Text text = pin_text(&pins, bytes, from, to);
  u8 *into = pin(&pins, folded, 1);
  const u16 *known = pin(&pins, known_array, 2);
  u32 end = pins.failed ? 0 : kernels(set)->fold_case(text, into + offset, known);
  unpin_all(&pins);
  return (jint)end;
}

METHOD(jlong, foldGaps, jlong set, jcharArray table, jboolean words_only, jboolean ignore_case,
       jbyte line_end, jbyte other_line_end, jbyte refused, jbyteArray bytes, jint from, jint to,
       jbyteArray folded, jboolean after_gap, jintArray edit_array, jint last_edit) {
  Pins pins = {.env = env};
  GapRules rules = {.table = pin(&pins, table, 2),
                    .words_only = words_only,
                    .case_bit = ignore_case ? 0x20 : 0,
                    .line_end = (u8)line_end,
                    .other_line_end = (u8)other_line_end,
                    .refused = (u8)refused};
  Text text = pin_text(&pins, bytes, from, to);
  u8 *into = pin(&pins, folded, 1);
  Edits edits = {pin(&pins, edit_array, 4), (u32)last_edit};
  u32 end = pins.failed ? 0 : kernels(set)->fold_gaps(&rules, text, into, after_gap, &edits);
  unpin_all(&pins);
  return two_ints(end, edits.last);
}

METHOD(jlong, splitLines, jlong set, jbyteArray bytes, jint length, jbyte terminator,
       jboolean lenient, jintArray starts, jintArray ends, jintArray line_numbers) {
  Pins pins = {.env = env};
  PatternBlock block = pin_block(&pins, bytes, starts, ends, 0);
  u32 *numbers = pin(&pins, line_numbers, 4);
  u32 lines = pins.failed ? 0
                          : kernels(set)->split_lines(&block, (u32)length, (u8)terminator, lenient,
                                                      numbers);
  unpin_all(&pins);
  return two_ints(lines, block.count);
}

METHOD(jint, countLengths, jlong set, jintArray starts, jintArray ends, jint count,
       jlongArray tally_array, jlongArray next_array, jintArray examples_array) {
  Pins pins = {.env = env};
  PatternBlock block = pin_block(&pins, NULL, starts, ends, count);
  u64 *tally = pin(&pins, tally_array, 8);
  u64 *next_example = pin(&pins, next_array, 8);
  u32 *examples = pin(&pins, examples_array, 4);
  u32 picked = pins.failed ? 0 : kernels(set)->count_lengths(&block, tally, next_example, examples);
  unpin_all(&pins);
  return (jint)picked;
}

METHOD(jint, findByEnds, jlong set, jbyteArray bytes, jintArray starts, jintArray ends, jint count,
       jint first, jbyteArray rules) {
  Pins pins = {.env = env};
  PatternBlock block = pin_block(&pins, bytes, starts, ends, count);
  const void *tables = pin(&pins, rules, 1);
  u32 index = pins.failed ? 0 : kernels(set)->find_by_ends(&block, (u32)first, tables);
  unpin_all(&pins);
  return (jint)index;
}

METHOD(jint, hashPatterns, jlong set, jint gram, jboolean packed, jint stride, jbyteArray front,
       jint front_log, jbyteArray alphabet, jintArray context_front, jint context_log,
       jintArray length_classes, jbyteArray surprise_table, jbyteArray bytes, jintArray starts,
       jintArray ends, jint first, jint count, jbyteArray anchor_array, jlongArray gram_hashes,
       jintArray gram_sizes, jlongArray window_hashes, jintArray window_sizes, jint depth) {
  Pins pins = {.env = env};
  GateFill fill = {.gram = (u32)gram,
                   .packed = packed,
                   .stride = (u32)stride,
                   .front = pin(&pins, front, 1),
                   .front_log = (u32)front_log,
                   .alphabet = pin(&pins, alphabet, 1),
                   .context_front = {pin(&pins, context_front, 4), (u32)context_log},
                   .classes = pin(&pins, length_classes, 4),
                   .surprises = pin(&pins, surprise_table, 1),
                   .grams = {pin(&pins, gram_hashes, 8), pin(&pins, gram_sizes, 4)},
                   .windows = {pin(&pins, window_hashes, 8), pin(&pins, window_sizes, 4)},
                   .depth = (u32)depth};
  PatternBlock block = pin_block(&pins, bytes, starts, ends, count);
  u8 *anchors = pin(&pins, anchor_array, 1);
  u32 next = pins.failed ? 0 : kernels(set)->hash_patterns(&fill, &block, (u32)first, anchors);
  unpin_all(&pins);
  return (jint)next;
}

METHOD(void, packFront, jlong set, jbyteArray front, jint length, jintArray bit_array) {
  Pins pins = {.env = env};
  const u8 *bytes = pin(&pins, front, 1);
  u8 *bits = pin(&pins, bit_array, 4);
  if (!pins.failed) kernels(set)->pack_front(bytes, (u32)length, bits);
  unpin_all(&pins);
}

METHOD(void, insertHashes, jlong set, jlongArray words, jint word_count, jlongArray hash_array,
       jint from, jint count) {
  Pins pins = {.env = env};
  Bloom filter = pin_bloom(&pins, words, word_count);
  const u64 *hashes = pin(&pins, hash_array, 8);
  if (!pins.failed) kernels(set)->insert_hashes(filter, hashes + from, (u32)count);
  unpin_all(&pins);
}

METHOD(void, patternKeys, jlong set, jbyteArray bytes, jintArray starts, jintArray ends, jint count,
       jintArray window_array, jbyteArray anchor_array, jlongArray key_array) {
  Pins pins = {.env = env};
  PatternBlock block = pin_block(&pins, bytes, starts, ends, count);
  const u32 *windows = pin(&pins, window_array, 4);
  const u8 *anchors = pin(&pins, anchor_array, 1);
  u64 *keys = pin(&pins, key_array, 8);
  if (!pins.failed) kernels(set)->pattern_keys(&block, windows, anchors, keys);
  unpin_all(&pins);
}

static Lookup pin_lookup(Pins *pins, jlongArray slots, jint slot_count, jbyteArray entries,
                         jlongArray present, jint present_words, jlong key_mask, jlong list) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds the address as a number.
  const u8 *mapped = (const u8 *)(intptr_t)list;
  return (Lookup){pin_bloom(pins, slots, slot_count), pin(pins, entries, 1),
                  pin_bloom(pins, present, present_words), (u64)key_mask, mapped};
}

METHOD(jint, lookupInsert, jlong set, jlongArray slots, jint slot_count, jbyteArray entries,
       jlongArray present, jint present_words, jlong key_mask, jlong list, jbyteArray bytes,
       jintArray starts, jintArray ends, jint count, jlongArray keys, jbyteArray anchors,
       jintArray lines, jint first_id, jint shortest, jint longest, jint first_entry,
       jint end_entry, jintArray crowded_array) {
  Pins pins = {.env = env};
  Lookup table =
      pin_lookup(&pins, slots, slot_count, entries, present, present_words, key_mask, list);
  LookupBlock block = {.patterns = pin_block(&pins, bytes, starts, ends, count),
                       .keys = pin(&pins, keys, 8),
                       .anchors = pin(&pins, anchors, 1),
                       .lines = pin(&pins, lines, 4),
                       .first_id = (u32)first_id,
                       .shortest = (u32)shortest,
                       .longest = (u32)longest,
                       .first_entry = (u32)first_entry,
                       .end_entry = (u32)end_entry};
  u32 *crowded = pin(&pins, crowded_array, 4);
  u32 crowded_count = pins.failed ? 0 : kernels(set)->lookup_insert(&table, &block, crowded);
  unpin_all(&pins);
  return (jint)crowded_count;
}

METHOD(jint, lookupVerify, jlong set, jlongArray slots, jint slot_count, jbyteArray entries,
       jlongArray present, jint present_words, jlong key_mask, jlong list, jbyteArray bytes,
       jint from, jint to, jint limit, jlongArray candidate_array, jint count, jlongArray matches,
       jint capacity, jint size) {
  Pins pins = {.env = env};
  Lookup table =
      pin_lookup(&pins, slots, slot_count, entries, present, present_words, key_mask, list);
  Text text = pin_text(&pins, bytes, from, to);
  const u64 *candidates = pin(&pins, candidate_array, 8);
  HitBuffer out = pin_hits(&pins, matches, capacity, 0);
  out.count = (u32)size;
  bool fitted = !pins.failed &&
                kernels(set)->lookup_verify(&table, text, (u32)limit, candidates, (u32)count, &out);
  unpin_all(&pins);
  return fitted ? (jint)out.count : -1;
}

METHOD(jlong, measureWords, jlong set, jbyteArray first_bytes, jintArray letters, jbyteArray bytes,
       jintArray starts, jintArray ends, jint count) {
  Pins pins = {.env = env};
  Shapes shapes = {.first_bytes = pin(&pins, first_bytes, 1), .letters = pin(&pins, letters, 4)};
  PatternBlock block = pin_block(&pins, bytes, starts, ends, count);
  if (!pins.failed) kernels(set)->measure_words(&shapes, &block);
  unpin_all(&pins);
  return (jlong)shapes.breaks;
}

METHOD(jlong, findBounded, jlong set, jlong lengths, jint longest, jbyteArray first_bytes,
       jlong breaks, jintArray letters, jboolean starts_at_breaks, jboolean words, jbyte terminator,
       jbyte other_terminator, jbyteArray bytes, jint from, jint to, jlongArray hits,
       jint capacity) {
  Pins pins = {.env = env};
  Shapes shapes = {.lengths = (u64)lengths,
                   .longest = (u32)longest,
                   .first_bytes = pin(&pins, first_bytes, 1),
                   .breaks = (u64)breaks,
                   .letters = pin(&pins, letters, 4),
                   .starts_at_breaks = starts_at_breaks};
  Text text = pin_text(&pins, bytes, from, to);
  HitBuffer out = pin_hits(&pins, hits, capacity, from);
  if (!pins.failed && words) {
    kernels(set)->find_words(&shapes, text, &out);
  } else if (!pins.failed) {
    kernels(set)->find_lines(&shapes, text, (u8)terminator, (u8)other_terminator, &out);
  }
  unpin_all(&pins);
  return two_ints(out.next, out.count);
}

METHOD(void, testKeys, jlong set, jlongArray words, jint word_count, jlongArray key_array,
       jint count, jbooleanArray passed_array) {
  Pins pins = {.env = env};
  Bloom filter = pin_bloom(&pins, words, word_count);
  const u64 *keys = pin(&pins, key_array, 8);
  u8 *passed = pin(&pins, passed_array, 1);
  if (!pins.failed) kernels(set)->test_keys(filter, keys, (u32)count, passed);
  unpin_all(&pins);
}

METHOD(jlong, probeGate, jlong set, jint gram, jboolean packed, jint stride, jintArray front,
       jint front_log, jbyteArray alphabet, jintArray context_front, jint context_log,
       jlongArray grams, jint gram_words, jintArray lane_windows, jintArray lane_offsets,
       jint lane_count, jlongArray windows, jint window_words, jbyteArray bytes, jint from, jint to,
       jint next, jlongArray hits, jint capacity) {
  Pins pins = {.env = env};
  Gate gate = {.gram = (u32)gram,
               .packed = packed,
               .stride = (u32)stride,
               .front = pin(&pins, front, 4),
               .front_log = (u32)front_log,
               .alphabet = pin(&pins, alphabet, 1),
               .context_front = {pin(&pins, context_front, 4), (u32)context_log},
               .grams = pin_bloom(&pins, grams, gram_words),
               .lane_windows = pin(&pins, lane_windows, 4),
               .lane_offsets = pin(&pins, lane_offsets, 4),
               .lane_count = (u32)lane_count,
               .windows = pin_bloom(&pins, windows, window_words)};
  Text text = pin_text(&pins, bytes, from, to);
  HitBuffer out = pin_hits(&pins, hits, capacity, next);
  if (!pins.failed) kernels(set)->probe_gate(&gate, text, &out);
  unpin_all(&pins);
  return two_ints(out.next, out.count);
}

METHOD(jlong, probeShuffle, jlong set, jint gram, jbyteArray buckets, jint count, jintArray heads,
       jintArray offsets, jintArray windows, jlongArray keys, jbyteArray bytes, jint from, jint to,
       jint next, jlongArray hits, jint capacity) {
  Pins pins = {.env = env};
  Shuffle tables = {.gram = (u32)gram,
                    .buckets = pin(&pins, buckets, 1),
                    .count = (u32)count,
                    .heads = pin(&pins, heads, 4),
                    .offsets = pin(&pins, offsets, 4),
                    .windows = pin(&pins, windows, 4),
                    .keys = pin(&pins, keys, 8)};
  Text text = pin_text(&pins, bytes, from, to);
  HitBuffer out = pin_hits(&pins, hits, capacity, next);
  if (!pins.failed) kernels(set)->probe_shuffle(&tables, text, &out);
  unpin_all(&pins);
  return two_ints(out.next, out.count);
}

METHOD(jlong, runDfa, jlong set, jint classes, jbyteArray class_of, jintArray rows, jint row_words,
       jboolean has_cold_states, jbyteArray labels, jintArray first_child, jintArray fail,
       jintArray state_of, jintArray results, jbyteArray bytes, jint from, jint to, jint run_up_end,
       jintArray trace, jintArray chain_sizes, jlongArray marks) {
  Pins pins = {.env = env};
  Dfa dfa = {.classes = (u32)classes,
             .class_of = pin(&pins, class_of, 1),
             .rows = pin(&pins, rows, 4),
             .row_words = (u32)row_words,
             .has_cold_states = has_cold_states,
             .labels = pin(&pins, labels, 1),
             .first_child = pin(&pins, first_child, 4),
             .fail = pin(&pins, fail, 4),
             .state_of = pin(&pins, state_of, 4),
             .results = pin(&pins, results, 4)};
  AutomatonRun run = pin_run(&pins, bytes, from, to, run_up_end, trace, chain_sizes, marks);
  u64 total = pins.failed ? 0 : kernels(set)->run_dfa(&dfa, &run);
  unpin_all(&pins);
  return (jlong)total;
}

METHOD(jlong, runBfsm, jlong set, jintArray defaults, jcharArray tests, jintArray targets,
       jintArray accepting, jintArray ranks, jintArray results, jbyteArray bytes, jint from,
       jint to, jint run_up_end, jintArray trace, jintArray chain_sizes, jlongArray marks) {
  Pins pins = {.env = env};
  Bfsm bfsm = {.defaults = pin(&pins, defaults, 4),
               .tests = pin(&pins, tests, 2),
               .targets = pin(&pins, targets, 4),
               .accepting = pin(&pins, accepting, 4),
               .ranks = pin(&pins, ranks, 4),
               .results = pin(&pins, results, 4)};
  AutomatonRun run = pin_run(&pins, bytes, from, to, run_up_end, trace, chain_sizes, marks);
  u64 total = pins.failed ? 0 : kernels(set)->run_bfsm(&bfsm, &run);
  unpin_all(&pins);
  return (jlong)total;
}

METHOD(jlong, walkTrie, jlong set, jlongArray slots, jint slot_count, jint root_slots,
       jlongArray present, jint present_words, jbyteArray bytes, jint from, jint to, jint limit,
       jlongArray mark_array) {
  Pins pins = {.env = env};
  Trie trie = {pin(&pins, slots, 8), (u32)slot_count, (u32)root_slots,
               pin_bloom(&pins, present, present_words)};
  Text text = pin_text(&pins, bytes, from, to);
  u64 *marks = pin(&pins, mark_array, 8);
  u64 total = pins.failed ? 0 : kernels(set)->walk_trie(trie, text, (u32)limit, marks);
  unpin_all(&pins);
  return (jlong)total;
}

METHOD(void, packBases, jlong set, jbyteArray bytes, jint from, jint to, jlongArray base_words,
       jlongArray ambiguous_words, jint first_group) {
  Pins pins = {.env = env};
  Text text = pin_text(&pins, bytes, from, to);
  u64 *bases = pin(&pins, base_words, 8);
  u64 *ambiguous = pin(&pins, ambiguous_words, 8);
  if (!pins.failed) {
    kernels(set)->pack_bases(text, bases + 2 * (size_t)first_group, ambiguous + first_group);
  }
  unpin_all(&pins);
}

METHOD(jint, findMinimizers, jlong set, jlongArray base_words, jint from, jint to, jint k,
       jint length, jboolean rightmost, jlongArray run_array) {
  Pins pins = {.env = env};
  const u64 *bases = pin(&pins, base_words, 8);
  u64 *runs = pin(&pins, run_array, 8);
  u32 count = pins.failed ? 0
                          : kernels(set)->find_minimizers(bases, (u32)from, (u32)to, (u32)k,
                                                          (u32)length, rightmost, runs);
  unpin_all(&pins);
  return (jint)count;
}

METHOD(jobject, allocatePages, jint bytes) {
  void *pages = allocate_pages((size_t)bytes);
  return pages == NULL ? NULL : (*env)->NewDirectByteBuffer(env, pages, bytes);
}

METHOD(void, freePages, jlong address, jint bytes) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds the address as a number.
  free_pages((void *)(intptr_t)address, (size_t)bytes);
}

METHOD(jlong, addressOf, jobject buffer) {
  return (jlong)(intptr_t)(*env)->GetDirectBufferAddress(env, buffer);
}

METHOD(jint, findWindows, jlong set, jint key_length, jint window_length, jint mismatches,
       jintArray pieces, jint piece_count, jlongArray present, jintArray first_entries,
       jintArray checks, jintArray owners, jlongArray windows, jlongArray base_array, jint from,
       jint to, jlongArray found, jint capacity) {
  Pins pins = {.env = env};
  MismatchIndex index = {(u32)key_length,
                         (u32)window_length,
                         (u32)mismatches,
                         pin(&pins, pieces, 4),
                         (u32)piece_count,
                         pin(&pins, present, 8),
                         pin(&pins, first_entries, 4),
                         pin(&pins, checks, 4),
                         pin(&pins, owners, 4),
                         pin(&pins, windows, 8)};
  const u64 *bases = pin(&pins, base_array, 8);
  HitBuffer out = {.hits = pin(&pins, found, 8), .capacity = (u32)capacity};
  bool fitted = !pins.failed && kernels(set)->find_windows(&index, bases, (u32)from, (u32)to, &out);
  unpin_all(&pins);
  return fitted ? (jint)out.count : -1;
}

METHOD(void, countKmers, jlong set, jint k, jint minimizer_length, jlongArray address_array,
       jint position_shards, jint repeat_shards, jlong reference_bases, jlongArray stretches,
       jintArray first_of_block, jint block_shift, jlongArray bases, jlongArray ambiguous,
       jlongArray runs, jint run_count, jintArray limits, jbooleanArray forward_only,
       jint first_read, jint offset, jintArray counts, jint enough) {
  Pins pins = {.env = env};
  const Shard *shards = pin(&pins, address_array, 8);
  KmerIndex index = {.k = (u32)k,
                     .minimizer_length = (u32)minimizer_length,
                     .bases = (u32)reference_bases,
                     .stretches = pin(&pins, stretches, 8),
                     .first_of_block = pin(&pins, first_of_block, 4),
                     .block_shift = (u32)block_shift};
  ReadSlice slice = {pin(&pins, bases, 8),  pin(&pins, ambiguous, 8),
                     pin(&pins, runs, 8),   (u32)run_count,
                     pin(&pins, limits, 4), pin(&pins, forward_only, 1),
                     (u32)first_read,       (u32)offset,
                     pin(&pins, counts, 4), (u32)enough};
  if (!pins.failed) {
    index.positions = (PositionTable){shards, (u32)position_shards};
    index.repeats = (PositionTable){shards + position_shards, (u32)repeat_shards};
    index.pages = (const u64 *const *)(shards + position_shards + repeat_shards);
    kernels(set)->count_kmers(&index, &slice);
  }
  unpin_all(&pins);
}

METHOD(jint, readFastq, jlong set, jbyteArray bytes, jint from, jint to, jbyteArray mate_bytes,
       jint mates_from, jint mates_to, jboolean any_title, jbyteArray sequence_array, jint size,
       jintArray mark_array, jint most) {
  Pins pins = {.env = env};
  Text text = pin_text(&pins, bytes, from, to);
  Text mates = pin_text(&pins, mate_bytes, mates_from, mates_to);
  u8 *sequences = pin(&pins, sequence_array, 1);
  FastqMarks *marks = pin(&pins, mark_array, 4);
  u32 count = pins.failed ? 0
                          : kernels(set)->read_fastq(text, mates, any_title, sequences, (u32)size,
                                                     marks, (u32)most);
  unpin_all(&pins);
  return (jint)count;
}

static RecordArrays pin_records(Pins *pins, jbyteArray values, jintArray value_ends,
                                jint most_values, jintArray records, jint most_records,
                                jbyteArray seen, const u32 *counts) {
  RecordArrays out = {.values = pin(pins, values, 1),
                      .value_ends = pin(pins, value_ends, 4),
                      .most_values = (u32)most_values,
                      .records = pin(pins, records, 4),
                      .most_records = (u32)most_records,
                      .seen = pin(pins, seen, 1)};
  if (!pins->failed) {
    out.record_count = counts[0];
    out.value_count = counts[1];
    out.lines = counts[2];
  }
  return out;
}

static void store_counts(const RecordArrays *out, u32 *counts) {
  counts[0] = out->record_count;
  counts[1] = out->value_count;
  counts[2] = out->lines;
}

METHOD(jint, readTable, jlong set, jbyte delimiter, jboolean skips_comments, jbyteArray wanted,
       jint column_count, jbyteArray bytes, jint from, jint to, jbyteArray values,
       jintArray value_ends, jint most_values, jintArray records, jint most_records,
       jbyteArray seen, jintArray count_array) {
  Pins pins = {.env = env};
  Columns columns = {(u8)delimiter, skips_comments, pin(&pins, wanted, 1), (u32)column_count};
  Text text = pin_text(&pins, bytes, from, to);
  u32 *counts = pin(&pins, count_array, 4);
  RecordArrays out =
      pin_records(&pins, values, value_ends, most_values, records, most_records, seen, counts);
  u32 end = pins.failed ? 0 : kernels(set)->read_table(&columns, text, &out);
  if (!pins.failed) store_counts(&out, counts);
  unpin_all(&pins);
  return (jint)end;
}

METHOD(jint, readJson, jlong set, jint root, jintArray edges, jint edge_count, jbyteArray keys,
       jbyteArray searched, jbyteArray bytes, jint from, jint to, jbyteArray values,
       jintArray value_ends, jint most_values, jintArray records, jint most_records,
       jbyteArray seen, jintArray count_array) {
  Pins pins = {.env = env};
  KeyPaths paths = {(u32)root, pin(&pins, edges, 4), (u32)edge_count, pin(&pins, keys, 1),
                    pin(&pins, searched, 1)};
  Text text = pin_text(&pins, bytes, from, to);
  u32 *counts = pin(&pins, count_array, 4);
  RecordArrays out =
      pin_records(&pins, values, value_ends, most_values, records, most_records, seen, counts);
  u32 end = pins.failed ? 0 : kernels(set)->read_json(&paths, text, &out);
  if (!pins.failed) store_counts(&out, counts);
  unpin_all(&pins);
  return (jint)end;
}

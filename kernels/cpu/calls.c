// Each function names the struct that its kernel's descriptor holds, and calls that kernel.
#include "calls.h"

#include <assert.h>

// Java reads this result as -1.
#define NO_ROOM (~(u64)0)

// The check stops a test in which Java and C disagree about a struct's size.
static void *fields_of(Descriptor *descriptor, size_t bytes) {
  assert(descriptor->count == (bytes + 7) / 8);
  return descriptor->words;
}

static u64 two_ints(u32 high, u32 low) { return (u64)high << 32 | low; }

static void store_counts(const RecordArrays *out, u32 *counts) {
  counts[0] = out->record_count;
  counts[1] = out->value_count;
  counts[2] = out->lines;
}

static u64 fold_gaps(const KernelSet *set, Descriptor *descriptor) {
  struct {
    GapRules rules;
    Text text;
    Edits edits;
    u8 *into;
    bool after_gap;
  } *in = fields_of(descriptor, sizeof *in);
  u32 end = set->fold_gaps(&in->rules, in->text, in->into, in->after_gap, &in->edits);
  return two_ints(end, in->edits.last);
}

static u64 list_ngrams(const KernelSet *set, Descriptor *descriptor) {
  struct {
    GapRules rules;
    PatternBlock written;
    NgramArrays out;
    const u32 *lines;
    u32 first;
  } *in = fields_of(descriptor, sizeof *in);
  u32 next = set->list_ngrams(&in->rules, &in->written, in->lines, in->first, &in->out);
  return two_ints(next, in->out.count);
}

static u64 split_lines(const KernelSet *set, Descriptor *descriptor) {
  struct {
    PatternBlock block;
    u32 length;
    u8 terminator;
    bool lenient;
    u32 *numbers;
  } *in = fields_of(descriptor, sizeof *in);
  // Java gives the room in the arrays as the count, and the kernel appends.
  in->block.count = 0;
  u32 lines = set->split_lines(&in->block, in->length, in->terminator, in->lenient, in->numbers);
  return two_ints(lines, in->block.count);
}

static u64 count_lengths(const KernelSet *set, Descriptor *descriptor) {
  struct {
    PatternBlock block;
    u64 *tally, *next_example;
    u32 *examples;
  } *in = fields_of(descriptor, sizeof *in);
  return set->count_lengths(&in->block, in->tally, in->next_example, in->examples);
}

static u64 find_by_ends(const KernelSet *set, Descriptor *descriptor) {
  struct {
    PatternBlock block;
    u32 first;
    const void *rules;
  } *in = fields_of(descriptor, sizeof *in);
  return set->find_by_ends(&in->block, in->first, in->rules);
}

static u64 hash_patterns(const KernelSet *set, Descriptor *descriptor) {
  struct {
    GateFill fill;
    PatternBlock block;
    u32 first;
    u8 *anchors;
  } *in = fields_of(descriptor, sizeof *in);
  return set->hash_patterns(&in->fill, &in->block, in->first, in->anchors);
}

static u64 insert_hashes(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Bloom filter;
    const u64 *hashes;
    u32 count;
  } *in = fields_of(descriptor, sizeof *in);
  set->insert_hashes(in->filter, in->hashes, in->count);
  return 0;
}

static u64 pattern_keys(const KernelSet *set, Descriptor *descriptor) {
  struct {
    PatternBlock block;
    const u32 *windows;
    const u8 *anchors;
    u64 *keys;
  } *in = fields_of(descriptor, sizeof *in);
  set->pattern_keys(&in->block, in->windows, in->anchors, in->keys);
  return 0;
}

static u64 test_keys(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Bloom filter;
    const u64 *keys;
    u32 count;
    u8 *passed;
  } *in = fields_of(descriptor, sizeof *in);
  set->test_keys(in->filter, in->keys, in->count, in->passed);
  return 0;
}

static u64 pack_front(const KernelSet *set, Descriptor *descriptor) {
  struct {
    const u8 *front;
    u32 length;
    u8 *bits;
  } *in = fields_of(descriptor, sizeof *in);
  set->pack_front(in->front, in->length, in->bits);
  return 0;
}

static u64 probe_gate(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Gate gate;
    Text text;
    HitBuffer out;
  } *in = fields_of(descriptor, sizeof *in);
  set->probe_gate(&in->gate, in->text, &in->out);
  return two_ints(in->out.next, in->out.count);
}

static u64 probe_shuffle(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Shuffle tables;
    Text text;
    HitBuffer out;
  } *in = fields_of(descriptor, sizeof *in);
  set->probe_shuffle(&in->tables, in->text, &in->out);
  return two_ints(in->out.next, in->out.count);
}

static u64 lookup_insert(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Lookup table;
    LookupBlock block;
    u32 *crowded;
  } *in = fields_of(descriptor, sizeof *in);
  return set->lookup_insert(&in->table, &in->block, in->crowded);
}

static u64 lookup_verify(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Lookup table;
    Text text;
    HitBuffer out;
    const u64 *candidates;
    u32 count, limit;
  } *in = fields_of(descriptor, sizeof *in);
  bool fitted =
      set->lookup_verify(&in->table, in->text, in->limit, in->candidates, in->count, &in->out);
  return fitted ? in->out.count : NO_ROOM;
}

static u64 measure_words(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Shapes shapes;
    PatternBlock block;
  } *in = fields_of(descriptor, sizeof *in);
  in->shapes.breaks = 0;
  set->measure_words(&in->shapes, &in->block);
  return in->shapes.breaks;
}

static u64 find_lines(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Shapes shapes;
    Text text;
    HitBuffer out;
    u8 terminator, other_terminator;
  } *in = fields_of(descriptor, sizeof *in);
  set->find_lines(&in->shapes, in->text, in->terminator, in->other_terminator, &in->out);
  return two_ints(in->out.next, in->out.count);
}

static u64 find_words(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Shapes shapes;
    Text text;
    HitBuffer out;
  } *in = fields_of(descriptor, sizeof *in);
  set->find_words(&in->shapes, in->text, &in->out);
  return two_ints(in->out.next, in->out.count);
}

static u64 run_dfa(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Dfa dfa;
    AutomatonRun run;
  } *in = fields_of(descriptor, sizeof *in);
  return set->run_dfa(&in->dfa, &in->run);
}

static u64 run_bfsm(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Bfsm bfsm;
    AutomatonRun run;
  } *in = fields_of(descriptor, sizeof *in);
  return set->run_bfsm(&in->bfsm, &in->run);
}

static u64 walk_trie(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Trie trie;
    Text text;
    u32 limit;
    u64 *marks;
  } *in = fields_of(descriptor, sizeof *in);
  return set->walk_trie(&in->trie, in->text, in->limit, in->marks);
}

static u64 fill_trie(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Trie trie;
    ChainedPatterns all;
    const u32 *order;
    u32 from, count, shard;
    OpenPattern *open;
  } *in = fields_of(descriptor, sizeof *in);
  return set->fill_trie(&in->trie, &in->all, in->shard, in->order + in->from, in->count, in->open);
}

static u64 pack_bases(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Text text;
    u64 *bases, *ambiguous;
  } *in = fields_of(descriptor, sizeof *in);
  set->pack_bases(in->text, in->bases, in->ambiguous);
  return 0;
}

static u64 pack_with_breaks(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Text text;
    u8 *into;
    u32 position;
    u32 *breaks;
    u32 count, room;
  } *in = fields_of(descriptor, sizeof *in);
  return set->pack_with_breaks(in->text, in->into, in->position, in->breaks, in->count, in->room);
}

static u64 find_minimizers(const KernelSet *set, Descriptor *descriptor) {
  struct {
    const u64 *bases;
    u32 from, to, k, length;
    bool rightmost;
    u64 *runs;
  } *in = fields_of(descriptor, sizeof *in);
  return set->find_minimizers(in->bases, in->from, in->to, in->k, in->length, in->rightmost,
                              in->runs);
}

static u64 find_windows(const KernelSet *set, Descriptor *descriptor) {
  struct {
    MismatchIndex index;
    const u64 *bases;
    u32 from, to;
    HitBuffer out;
  } *in = fields_of(descriptor, sizeof *in);
  bool fitted = set->find_windows(&in->index, in->bases, in->from, in->to, &in->out);
  return fitted ? in->out.count : NO_ROOM;
}

static u64 count_kmers(const KernelSet *set, Descriptor *descriptor) {
  struct {
    KmerIndex index;
    ReadSlice slice;
  } *in = fields_of(descriptor, sizeof *in);
  return set->count_kmers(&in->index, &in->slice);
}

static u64 list_runs(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Choices choices;
    u64 start;
    const u64 *stretches;
    u32 *runs;
    u32 at;
  } *in = fields_of(descriptor, sizeof *in);
  return in->at + set->list_runs(&in->choices, in->start, in->stretches, in->runs + in->at);
}

static u64 distribute_runs(const KernelSet *set, Descriptor *descriptor) {
  struct {
    SegmentRuns listed;
    u32 shards;
    u64 *keys, *pairs;
    u32 *bounds;
  } *in = fields_of(descriptor, sizeof *in);
  set->distribute_runs(in->listed, in->shards, in->keys, in->pairs, in->bounds);
  return 0;
}

static u64 sort_pairs(const KernelSet *set, Descriptor *descriptor) {
  struct {
    u64 *pairs;
    u32 count;
    u64 *sorted;
  } *in = fields_of(descriptor, sizeof *in);
  set->sort_pairs(in->pairs, in->count, in->sorted);
  return 0;
}

static u64 find_first_copies(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Reference reference;
    KmerSet seen;
    const u64 *places;
    u32 count;
    u64 *masks, *later_masks;
  } *in = fields_of(descriptor, sizeof *in);
  return set->find_first_copies(&in->reference, in->seen, in->places, in->count, in->masks,
                                in->later_masks);
}

static u64 write_shard(const KernelSet *set, Descriptor *descriptor) {
  struct {
    const u64 *pairs;
    u32 count, buckets;
    u64 *words;
  } *in = fields_of(descriptor, sizeof *in);
  set->write_shard(in->pairs, in->count, in->buckets, in->words);
  return 0;
}

static u64 read_fastq(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Text text, mates;
    bool any_title;
    u8 *sequences;
    u32 size;
    FastqMarks *marks;
    u32 most;
  } *in = fields_of(descriptor, sizeof *in);
  return set->read_fastq(in->text, in->mates, in->any_title, in->sequences, in->size, in->marks,
                         in->most);
}

static u64 join_lines(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Text text;
    bool folds, protein;
    u8 *into;
    u32 size;
  } *in = fields_of(descriptor, sizeof *in);
  return set->join_lines(in->text, in->folds, in->protein, in->into, in->size);
}

static u64 write_bed(const KernelSet *set, Descriptor *descriptor) {
  struct {
    BedRows rows;
    u8 *into;
    u32 size, room;
  } *in = fields_of(descriptor, sizeof *in);
  return set->write_bed(&in->rows, in->into, in->size, in->room);
}

static u64 read_table(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Columns columns;
    Text text;
    RecordArrays out;
    u32 *counts;
  } *in = fields_of(descriptor, sizeof *in);
  u32 end = set->read_table(&in->columns, in->text, &in->out);
  store_counts(&in->out, in->counts);
  return end;
}

static u64 index_of_name(const KernelSet *set, Descriptor *descriptor) {
  struct {
    Text text;
    const u8 *name;
    u32 length;
  } *in = fields_of(descriptor, sizeof *in);
  return set->index_of_name(in->text, in->name, in->length);
}

static u64 read_json(const KernelSet *set, Descriptor *descriptor) {
  struct {
    KeyPaths paths;
    Text text;
    RecordArrays out;
    u32 *counts;
  } *in = fields_of(descriptor, sizeof *in);
  u32 end = set->read_json(&in->paths, in->text, &in->out);
  store_counts(&in->out, in->counts);
  return end;
}

static u64 key_entries(const KernelSet *set, Descriptor *descriptor) {
  struct {
    PatternBlock block;
    u64 *keys;
  } *in = fields_of(descriptor, sizeof *in);
  return set->key_entries(&in->block, in->keys);
}

static u64 mark_tokens(const KernelSet *set, Descriptor *descriptor) {
  struct {
    TokenFilter filter;
    Text text;
    u64 *marks;
  } *in = fields_of(descriptor, sizeof *in);
  set->mark_tokens(&in->filter, in->text, in->marks);
  return 0;
}

u64 call_kernel(const KernelSet *set, u32 kernel, Descriptor *descriptor) {
  // In the order of their numbers in Jni.java.
  static u64 (*const calls[])(const KernelSet *, Descriptor *) = {
      fold_gaps,         split_lines,   count_lengths, find_by_ends,    hash_patterns,
      insert_hashes,     pattern_keys,  test_keys,     pack_front,      probe_gate,
      probe_shuffle,     lookup_insert, lookup_verify, measure_words,   find_lines,
      find_words,        run_dfa,       run_bfsm,      walk_trie,       pack_bases,
      find_minimizers,   find_windows,  count_kmers,   read_fastq,      read_table,
      read_json,         index_of_name, list_runs,     distribute_runs, sort_pairs,
      find_first_copies, write_shard,   key_entries,   mark_tokens,     join_lines,
      pack_with_breaks,  list_ngrams,   fill_trie,     write_bed};
  return calls[kernel](set, descriptor);
}

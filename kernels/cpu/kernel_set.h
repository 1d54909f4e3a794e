// What one instruction set provides, and the tables that it reads. The Java interface VectorKernels
// states each function's contract. Java checks every range, and pads every text by 64 bytes.
// Java's Descriptor writes the structs field by field, so a change to one is made there too.
#ifndef TRAWL_KERNEL_SET_H
#define TRAWL_KERNEL_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

// Patterns of this length and above are in one length class.
#define LONG_PATTERN 64

// The bytes [from, to) of a buffer.
typedef struct {
  const u8 *bytes;
  u32 from;
  u32 to;
} Text;

// The marks of FastqKernel.
typedef struct {
  u32 start;
  u32 id_end;
  u32 end;
  u32 letters_end;
} FastqMarks;

// The matches [from, to) in one record, and the patterns' names, as BedKernel describes them.
typedef struct {
  const u8 *record;
  u32 record_length;
  u64 shift;
  const u32 *starts;
  const u32 *ends;
  const u32 *ids;
  u32 from;
  u32 to;
  const u8 *names;
  const u32 *name_bounds;
  u32 patterns;
} BedRows;

// Pattern i is bytes[starts[i], ends[i]).
typedef struct {
  const u8 *bytes;
  u32 *starts;
  u32 *ends;
  u32 count;
} PatternBlock;

typedef struct {
  u64 *words;
  u32 count;
} Bloom;

// IndicatorKernels.TokenFilter.
typedef struct {
  Bloom keys;
  const u64 *networks;
  bool has_v6;
  bool has_top_level;
} TokenFilter;

// The 1 << log words of a ContextFront, or none if log is 0.
typedef struct {
  u32 *words;
  u32 log;
} ContextFront;

// FilterTables.Gate, and the window table behind it.
typedef struct {
  u32 gram;
  u32 packed;
  u32 stride;
  // The front has 1 << front_log bits, or none if front_log is 0.
  const u32 *front;
  u32 front_log;
  // As GateAlphabet.members.
  const u8 *alphabet;
  Bloom grams;
  const u32 *rotation_windows;
  const u32 *rotation_offsets;
  u32 rotation_count;
  Bloom windows;
  ContextFront context_front;
} Gate;

// Where the patterns of one length go in a gate. The window is 0 if they belong to another gate.
typedef struct {
  u32 window;
  u32 first_rotation;
  u32 first_offset;
} LengthClass;

// HashBuffer: region r holds sizes[r] hashes, from hashes[r * depth] on.
typedef struct {
  u64 *hashes;
  u32 *sizes;
} HashBuffer;

// GateFill.
typedef struct {
  u32 gram;
  u32 packed;
  u32 stride;
  // The front has 1 << front_log bytes, or none if front_log is 0.
  u8 *front;
  u32 front_log;
  u8 *alphabet;
  const LengthClass *classes;
  const u8 *surprises;
  HashBuffer grams;
  HashBuffer windows;
  u32 depth;
  ContextFront context_front;
} GateFill;

// ShuffleTables.
typedef struct {
  u32 gram;
  const u8 *buckets;
  u32 count;
  const u32 *heads;
  const u32 *offsets;
  const u32 *windows;
  const u64 *keys;
} Shuffle;

// Where a scan writes hits, and the position from which the next call goes on.
typedef struct {
  u64 *hits;
  u32 capacity;
  u32 count;
  u32 next;
} HitBuffer;

// LookupTables. The slots have the type Bloom only because bloom_slot picks among them.
typedef struct {
  Bloom slots;
  u8 *entries;
  Bloom present;
  // The mapped list, or NULL if the patterns are in `entries`.
  const u8 *list;
} Lookup;

// LookupBlock.
typedef struct {
  PatternBlock patterns;
  const u64 *keys;
  const u8 *anchors;
  const u32 *lines;
  u32 first_id;
  u32 shortest;
  u32 longest;
  u32 first_entry;
  u32 end_entry;
} LookupBlock;

// Shapes.
typedef struct {
  u64 lengths;
  u32 longest;
  u8 *first_bytes;
  u64 breaks;
  const u32 *letters;
  bool starts_at_breaks;
} Shapes;

// DfaTables.
typedef struct {
  u32 classes;
  const u8 *class_of;
  const u32 *rows;
  u32 row_words;
  bool has_cold_states;
  const u8 *labels;
  const u32 *first_child;
  const u32 *fail;
  const u32 *state_of;
  const u32 *results;
} Dfa;

// BfsmTables.
typedef struct {
  const u32 *defaults;
  const u16 *tests;
  const u32 *targets;
  const u32 *accepting;
  const u32 *ranks;
  const u32 *results;
} Bfsm;

// TrieTables.
typedef struct {
  const u8 *leads;
  u32 *singles;
  u32 single_count;
  u32 pair_bits;
  u32 *pairs;
  const u32 *bounds;
  u64 *slots;
} Trie;

// ChainedPatterns.
typedef struct {
  const u8 *bytes;
  const u32 *bounds;
  const u32 *ids;
  u32 *shorter;
  u32 *earliest;
  u32 *sizes;
} ChainedPatterns;

// A pattern that is being added to a trie: its index, its next byte, its end, the node that it has
// reached and its longest prefix so far.
typedef struct {
  u32 pattern;
  u32 position;
  u32 end;
  u32 node;
  u32 prefix;
} OpenPattern;

// KmerTables.Shard.
typedef struct {
  const u64 *words;
  u32 buckets;
  u32 capacity;
} Shard;

typedef struct {
  const Shard *shards;
  u32 count;
} PositionTable;

// RunCounter.Ranges.
typedef struct {
  const u64 *bounds;
  const u32 *first_of_block;
  u32 block_shift;
} Ranges;

// The arguments of SequenceKernels.counter.
typedef struct {
  u32 k;
  u32 minimizer_length;
  PositionTable positions;
  PositionTable repeats;
  const u64 *const *pages;
  u32 bases;
  // How many shards of later copies follow those of the repeats. It may be 0.
  u32 later_shards;
  Ranges stretches;
  Ranges left_out;
} KmerIndex;

// The arguments of RunCounter.count, which has no `hits`, or of RunCounter.list.
typedef struct {
  const u64 *bases;
  const u64 *ambiguous;
  const u64 *runs;
  u32 run_count;
  const u32 *limits;
  const u8 *forward_only;
  u32 first_read;
  u32 offset;
  u32 *counts;
  u32 enough;
  u32 capacity;
  u64 *hits;
  // A bit for each position of the reference, which kmer_hits.h keeps from call to call, or NULL.
  u64 *unique;
} ReadSlice;

// As MismatchTables.
typedef struct {
  u32 key_start;
  u32 radius;
  u32 check_start;
  u32 check_length;
} WindowPiece;

typedef struct {
  u32 key_length;
  u32 window_length;
  u32 mismatches;
  bool indels;
  const WindowPiece *pieces;
  u32 piece_count;
  const u64 *present;
  const u32 *first_entries;
  const u32 *checks;
  const u32 *owners;
  const u64 *windows;
} MismatchIndex;

// One run of an automaton. It counts if `chain_sizes` is given, and otherwise writes marks downward
// from `marks_end`.
typedef struct {
  Text text;
  // Reading starts here, at or beyond the text's end, so that matches may run past that end.
  u32 run_up_end;
  u32 *trace;
  const u32 *chain_sizes;
  u64 *marks_end;
} AutomatonRun;

typedef struct {
  u32 start;
  u32 end;
  u32 line;
  u32 values_end;
} Record;

// RecordArrays.
typedef struct {
  u8 *values;
  u32 *value_ends;
  u32 value_count;
  u32 most_values;
  Record *records;
  u32 record_count;
  u32 most_records;
  u8 *seen;
  u32 lines;
} RecordArrays;

// The arguments of VectorKernels.readTable.
typedef struct {
  u8 delimiter;
  bool skips_comments;
  const u8 *wanted;
  u32 count;
  u32 cells;
} Columns;

typedef struct {
  u32 source;
  u32 key;
  u32 length;
  u32 target;
} KeyEdge;

// KeyPaths.
typedef struct {
  u32 root;
  const KeyEdge *edges;
  u32 edge_count;
  const u8 *keys;
  const u8 *searched;
} KeyPaths;

// IndexKernels.Choices.
typedef struct {
  const u64 *leftmost;
  const u64 *rightmost;
  u32 lefts;
  u32 rights;
  u32 k;
} Choices;

// IndexKernels.Runs.
typedef struct {
  const u64 *bases;
  const u32 *runs;
  u32 count;
  u32 key_length;
} SegmentRuns;

// The packed bases and the parts that IndexKernels.copyFinder takes.
typedef struct {
  const u64 *const *pages;
  const u32 *part_starts;
  u32 parts;
  u32 k;
} Reference;

// A K-mer's first bases, and its latest marked position or 0.
typedef struct {
  u64 bases;
  u64 position;
} KmerSlot;

typedef struct {
  KmerSlot *slots;
  u32 size;
} KmerSet;

// GapTables.
typedef struct {
  const u16 *table;
  bool words_only;
  // 0x20 to fold case, or else 0.
  u8 case_bit;
  u8 line_end;
  u8 other_line_end;
  u8 refused;
  bool maps;
} GapRules;

// An edit of OffsetMap.
typedef struct {
  u32 original_end;
  u32 folded_end;
  u32 folded_length;
} Edit;

typedef struct {
  Edit *all;
  u32 last;
} Edits;

// NgramArrays.
typedef struct {
  u32 words;
  u32 fewest_words;
  // The folded patterns take `size` of `room` bytes.
  u8 *bytes;
  u32 size;
  u32 room;
  u32 *starts;
  u32 *ends;
  u32 *lines;
  u32 count;
  u32 capacity;
} NgramArrays;

typedef struct {
  u32 (*index_of)(Text text, u8 first, u8 second);
  u32 (*index_of_name)(Text text, const u8 *name, u32 length);
  u32 (*index_of_pair)(Text text, const u8 *tables);
  u32 (*count_bytes)(Text text, u8 first, u8 second);
  u32 (*fold_case)(Text text, u8 *into, const u16 *known);
  u32 (*fold_gaps)(const GapRules *rules, Text text, u8 *into, bool after_gap, Edits *edits);
  u32 (*list_ngrams)(const GapRules *rules, const PatternBlock *written, const u32 *lines,
                     u32 first, NgramArrays *out);
  u32 (*split_lines)(PatternBlock *block, u32 length, u8 terminator, bool lenient, u32 *lines);
  u32 (*count_lengths)(const PatternBlock *block, u64 *tally, u64 *next_example, u32 *examples);
  u32 (*find_by_ends)(const PatternBlock *block, u32 first, const u8 (*tables)[256]);
  u32 (*hash_patterns)(const GateFill *fill, const PatternBlock *block, u32 first, u8 *anchors);
  void (*insert_hashes)(Bloom filter, const u64 *hashes, u32 count);
  void (*pattern_keys)(const PatternBlock *block, const u32 *windows, const u8 *anchors, u64 *keys);
  void (*test_keys)(Bloom filter, const u64 *keys, u32 count, u8 *passed);
  void (*pack_front)(const u8 *front, u32 length, u8 *bits);
  void (*probe_gate)(const Gate *gate, Text text, HitBuffer *out);
  void (*probe_shuffle)(const Shuffle *shuffle, Text text, HitBuffer *out);
  u32 (*lookup_insert)(const Lookup *table, const LookupBlock *block, u32 *crowded);
  bool (*lookup_verify)(const Lookup *table, Text text, u32 limit, const u64 *candidates, u32 count,
                        HitBuffer *out);
  void (*measure_words)(Shapes *shapes, const PatternBlock *block);
  void (*find_lines)(const Shapes *shapes, Text text, u8 first, u8 second, HitBuffer *out);
  void (*find_words)(const Shapes *shapes, Text text, HitBuffer *out);
  u64 (*run_dfa)(const Dfa *dfa, const AutomatonRun *run);
  u64 (*run_bfsm)(const Bfsm *bfsm, const AutomatonRun *run);
  u64 (*walk_trie)(const Trie *trie, Text text, u32 limit, u64 *marks);
  bool (*fill_trie)(const Trie *trie, const ChainedPatterns *all, u32 shard, const u32 *patterns,
                    u32 count, OpenPattern *open);
  void (*pack_bases)(Text text, u64 *bases, u64 *ambiguous);
  u64 (*pack_with_breaks)(Text text, u8 *into, u32 position, u32 *breaks, u32 count, u32 room);
  u32 (*find_minimizers)(const u64 *bases, u32 from, u32 to, u32 k, u32 length, bool rightmost,
                         u64 *runs);
  bool (*find_windows)(const MismatchIndex *index, const u64 *bases, u32 from, u32 to,
                       HitBuffer *out);
  u32 (*count_kmers)(const KmerIndex *index, const ReadSlice *slice);
  u32 (*list_runs)(const Choices *choices, u64 start, const u64 *stretches, u32 *runs);
  void (*distribute_runs)(SegmentRuns listed, u32 shards, u64 *keys, u64 *pairs, u32 *bounds);
  void (*sort_pairs)(u64 *pairs, u32 count, u64 *sorted);
  bool (*find_first_copies)(const Reference *reference, KmerSet seen, const u64 *places, u32 count,
                            u64 *masks, u64 *later_masks);
  void (*write_shard)(const u64 *pairs, u32 count, u32 buckets, u64 *words);
  u32 (*read_fastq)(Text text, Text mates, bool any_title, u8 *sequences, u32 size,
                    FastqMarks *marks, u32 most);
  u64 (*join_lines)(Text text, bool folds, bool protein, u8 *into, u32 size);
  u64 (*write_bed)(const BedRows *rows, u8 *into, u32 size, u32 room);
  u32 (*read_table)(const Columns *columns, Text text, RecordArrays *out);
  u32 (*read_json)(const KeyPaths *paths, Text text, RecordArrays *out);
  u32 (*key_entries)(const PatternBlock *block, u64 *keys);
  void (*mark_tokens)(const TokenFilter *filter, Text text, u64 *marks);
} KernelSet;

extern const KernelSet avx2_kernels;
extern const KernelSet avx512_kernels;
extern const KernelSet neon_kernels;

#endif

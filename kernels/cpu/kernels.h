// Every kernel, written once over the operations of vectors.h. Each instruction set's file includes
// this last, and so compiles its own copy.

#include "lanes.h"
// These use the operations of vectors.h.
#include "bit_lists.h"
#include "compaction.h"
#include "keys.h"
#include "masks.h"
#include "records.h"
#include "sequence.h"
#include "slots.h"
#include "text.h"
// These use the headers above.
#include "automata.h"
#include "bounded.h"
#include "bed.h"
#include "fasta.h"
#include "fastq.h"
#include "gaps.h"
#include "insert.h"
#include "json.h"
#include "kmers.h"
#include "lists.h"
#include "lookup.h"
#include "mismatches.h"
#include "probe.h"
#include "shuffle.h"
#include "table.h"
#include "tokens.h"
#include "trie.h"
// This uses gaps.h.
#include "ngrams.h"
// This uses trie.h.
#include "trie_fill.h"
// This uses tokens.h.
#include "feeds.h"
// These use probe.h and kmers.h.
#include "diagonals.h"
#include "fill.h"
// This uses diagonals.h.
#include "kmer_hits.h"
// This uses kmer_hits.h.
#include "runs.h"
// These use kmers.h and runs.h.
#include "copies.h"
#include "shards.h"

const KernelSet KERNEL_SET = {
    .index_of = index_of,
    .index_of_name = index_of_name,
    .index_of_pair = index_of_pair,
    .count_bytes = count_bytes,
    .fold_case = fold_case,
    .fold_gaps = fold_gaps,
    .list_ngrams = list_ngrams,
    .split_lines = split_lines,
    .count_lengths = count_lengths,
    .find_by_ends = find_by_ends,
    .hash_patterns = hash_patterns,
    .insert_hashes = insert_hashes,
    .pattern_keys = pattern_keys,
    .test_keys = test_keys,
    .pack_front = pack_front,
    .probe_gate = probe_gate,
    .probe_shuffle = probe_shuffle,
    .lookup_insert = lookup_insert,
    .lookup_verify = lookup_verify,
    .measure_words = measure_words,
    .find_lines = find_lines,
    .find_words = find_words,
    .run_dfa = run_dfa,
    .run_bfsm = run_bfsm,
    .walk_trie = walk_trie,
    .fill_trie = fill_trie,
    .pack_bases = pack_bases,
    .pack_with_breaks = pack_with_breaks,
    .find_minimizers = find_minimizers,
    .find_windows = find_windows,
    .count_kmers = count_kmers,
    .list_runs = list_runs,
    .distribute_runs = distribute_runs,
    .sort_pairs = sort_pairs,
    .find_first_copies = find_first_copies,
    .write_shard = write_shard,
    .read_fastq = read_fastq,
    .join_lines = join_lines,
    .write_bed = write_bed,
    .read_table = read_table,
    .read_json = read_json,
    .key_entries = key_entries,
    .mark_tokens = mark_tokens,
};

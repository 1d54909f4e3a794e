/**
 * An exact index of a reference's K-mers, in about 1.2 bytes a base.
 *
 * <p>The {@link dev.trawl.seq.index.PackedReference} holds the bases. One {@link
 * dev.trawl.seq.index.PositionTable} gives the positions of each canonical minimizer, so that one
 * lookup serves a run of K-mers on both strands. A minimizer with many copies is <em>crowded</em>:
 * it has no positions, and its K-mers are in a second table, each distinct one once. A third has
 * their <em>later copies</em>, one for each further sequence, for searches that tell sequences
 * apart. The {@link dev.trawl.seq.index.KmerScanner} compares every candidate with the reference,
 * and then drops the K-mers that are <em>left out</em>.
 *
 * <p>{@link dev.trawl.seq.index.KmerIndexBuilder} builds the tables. {@link
 * dev.trawl.seq.index.IndexFileWriter} stores the parts word for word, each as soon as it is built,
 * and {@link dev.trawl.seq.index.IndexFile} maps them.
 *
 * <p>Only K-mers of A, C, G and T are indexed. Any other letter is called <em>ambiguous</em>.
 */
@NullMarked
package dev.trawl.seq.index;

import org.jspecify.annotations.NullMarked;

package dev.trawl.spi;

/**
 * Probes, and the index of their first bases. A scan finds the start of each place where a whole
 * probe differs from the text in at most {@code seeds.mismatches()} letters, with the probe's index
 * as the value. An ambiguous letter equals any ambiguous letter, and no base.
 *
 * @param seeds has a window for each probe, in their order
 * @param firstWords where in {@code words} each probe starts
 * @param words for each 32 letters of a probe: a word of their packed bases, and then one with the
 *     low bit of each letter that is ambiguous
 */
@SuppressWarnings("ArrayRecordComponent") // Tables are too large to copy and are never compared.
public record ProbeTables(MismatchTables seeds, int[] lengths, int[] firstWords, long[] words)
    implements BaseTable {}

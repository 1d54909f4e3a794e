package dev.trawl.internal.kernel;

/**
 * The first {@code count} n-grams of a block, as ranges of its folded text and each with its
 * pattern's line. A pattern with fewer than {@code words} words, but at least {@code fewestWords},
 * gives one.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record NgramArrays(
    int words, int fewestWords, int[] starts, int[] ends, int[] lines, int count) {}

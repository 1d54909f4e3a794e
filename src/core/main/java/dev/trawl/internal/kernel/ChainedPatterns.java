package dev.trawl.internal.kernel;

/**
 * The arrays of an automaton's patterns and of their chains of prefixes, by a pattern's index.
 *
 * @param bounds where each pattern starts in {@code bytes}, and then where the last one ends
 * @param shorter the longest other pattern that is a prefix of each, or -1
 * @param earliest the pattern with the lowest ID in the chain from each down
 * @param sizes how many patterns that chain holds
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ChainedPatterns(
    byte[] bytes, int[] bounds, int[] ids, int[] shorter, int[] earliest, int[] sizes) {}

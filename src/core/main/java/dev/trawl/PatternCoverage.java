package dev.trawl;

/**
 * How much of one pattern a text holds. See {@link Dictionary#coverage}.
 *
 * @param id the pattern's ID
 * @param covered the most of its distinct n-grams that one line or record holds
 * @param total how many distinct n-grams it has
 * @param records how many lines or records hold enough of them
 */
public record PatternCoverage(int id, int covered, int total, long records) {}

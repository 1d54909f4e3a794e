package dev.trawl;

/**
 * One match, from {@code start} up to but excluding {@code end}. Offsets count {@code char}s in a
 * {@link CharSequence} and bytes in anything else.
 *
 * @param start the offset of its first unit
 * @param end the offset after its last
 * @param id its pattern's ID, for {@link Dictionary#pattern} and {@link Dictionary#label}
 */
public record Match(long start, long end, int id) {}

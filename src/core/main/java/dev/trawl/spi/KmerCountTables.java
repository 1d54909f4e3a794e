package dev.trawl.spi;

/**
 * An index of K-mers, to be counted. A scan finds the start of each break before which, since the
 * break before it, the text has K-mers of the index. The value is at how many places it has one. So
 * a read with no ambiguous letter has one count, at its end. The positions come in rising order.
 *
 * @param bothStrands whether the reverse complements of the index's K-mers count too
 */
public record KmerCountTables(KmerTables index, boolean bothStrands) implements BaseTable {}

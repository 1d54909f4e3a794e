package dev.trawl.spi;

/** A table whose text is {@link PackedBases}. The positions of its scans count letters. */
public interface BaseTable extends Table {}

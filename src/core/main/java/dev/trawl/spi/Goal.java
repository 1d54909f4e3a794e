package dev.trawl.spi;

/** What a search needs of a {@link Scan}. A device may always give all positions instead. */
public enum Goal {
  /** All that the table finds. */
  POSITIONS,
  /** Only which lines match, for {@link Scan#lines}. */
  LINES
}

package dev.trawl.spi;

import java.util.List;

/**
 * The first filter. Each pattern is represented by one <em>window</em> of its bytes, whose hash is
 * a key in the Bloom filter {@code windows}. Gates decide which windows of the text are worth
 * hashing; a window is a hit if a gate proposes it and its key passes. The hash functions are
 * defined in {@code docs/internals/filter.md}. A scan finds the position of each hit, with the
 * length of its window.
 */
@SuppressWarnings("ArrayRecordComponent") // Tables are too large to copy and are never compared.
public record FilterTables(List<Gate> gates, long[] windows) implements Table {
  /**
   * A strided filter of short grams, shared by some length classes.
   *
   * <p>The {@code gram} bytes at every {@code stride}-th position are hashed, after being packed to
   * two bits each if {@code packed}. Any phase will do, so long as the probes cover the text. The
   * hash must find a 1 in {@code front}, which is small enough to stay in cache and is empty if
   * unused. It then picks one of {@code words}, which yields a set of rotations. Rotation {@code i}
   * proposes the {@code rotationWindows[i]} bytes that start {@code rotationOffsets[i]} before the
   * gram.
   */
  public record Gate(
      int gram,
      boolean packed,
      int stride,
      byte[] front,
      long[] words,
      int[] rotationWindows,
      int[] rotationOffsets) {}
}

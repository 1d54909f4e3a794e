package dev.trawl.spi;

/** The keys that one round of scanning hit, as a Bloom filter that patterns are streamed past. */
public interface SecondFilter extends AutoCloseable {
  /**
   * Sets {@code passed[i]}, for each {@code i < count}, to whether {@code keys[i]} may be in it.
   */
  void test(long[] keys, int count, boolean[] passed);

  @Override
  void close();
}

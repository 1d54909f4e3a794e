package dev.trawl.internal.base;

/**
 * What is known beforehand of the text to search.
 *
 * @param sample some of it, as the engines will see it; may be empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Workload(long textBytes, byte[] sample) {
  /** The size to plan for when it cannot be known: pipes, stored dictionaries, the library. */
  public static final long UNKNOWN_SIZE = Sizes.GIB;

  public static final Workload UNKNOWN = unsampled(UNKNOWN_SIZE);

  public static Workload unsampled(long textBytes) {
    return new Workload(textBytes, new byte[0]);
  }
}

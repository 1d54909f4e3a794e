package dev.trawl.internal.base;

import dev.trawl.TrawlException;

/** Units of size, array growth, and sizes formatted for messages. */
public final class Sizes {
  public static final int KIB = 1 << 10;
  public static final int MIB = 1 << 20;
  public static final int GIB = 1 << 30;

  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 16;

  private Sizes() {}

  /** The next capacity of an array that has outgrown {@code capacity}. */
  public static int grown(int capacity, long needed) {
    if (needed > LONGEST_ARRAY) {
      throw new TrawlException("a table would need more than 2^31 entries; split the job");
    }
    return (int) Math.min(LONGEST_ARRAY, Math.max(needed, capacity + capacity / 2L + 8));
  }

  public static long clamp(long value, long least, long most) {
    return Math.min(Math.max(value, least), most);
  }

  /** For messages: "812 B", "3.5 MiB". */
  public static String describe(long bytes) {
    if (bytes < KIB) {
      return bytes + " B";
    }
    int unit = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
    // String.format would load over a hundred classes, and plans describe sizes in every run.
    long tenths = Math.round(10.0 * bytes / (1L << (10 * unit)));
    return tenths / 10 + "." + tenths % 10 + " " + " KMGTPE".charAt(unit) + "iB";
  }
}

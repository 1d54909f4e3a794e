package dev.trawl.seq.index;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Sizes;

/**
 * How much memory an index may take while it is built.
 *
 * @param asked whether the user set the limit
 */
public record IndexMemory(long bytes, boolean asked) {
  /** Most of the heap, which the launcher lets grow to three quarters of the machine. */
  public static IndexMemory ofMachine() {
    return new IndexMemory(Runtime.getRuntime().maxMemory() / 8 * 7, false);
  }

  void require(long needed) {
    if (needed > bytes) {
      throw new TrawlException(
          "the index of the reference needs at least "
              + Sizes.describe(needed)
              + (asked ? ", and --memory leaves it " : ", and this machine can spare ")
              + Sizes.describe(bytes)
              + (asked ? "; raise or drop --memory" : "; use a larger machine or a larger -k")
              + ", or split the reference");
    }
  }
}

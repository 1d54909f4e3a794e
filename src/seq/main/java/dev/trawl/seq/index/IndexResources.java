package dev.trawl.seq.index;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.SequenceKernels;

/**
 * What building an index may use.
 *
 * @param bytes how much memory it may take
 * @param asked whether the user set that limit
 */
public record IndexResources(SequenceKernels kernels, int threads, long bytes, boolean asked) {
  /** The settings' memory if the user {@code asked} for it, and otherwise most of the machine's. */
  public static IndexResources of(Settings settings, boolean asked) {
    // The launcher lets the heap grow to three quarters of the machine, or of its container.
    long bytes = asked ? settings.memory() : Runtime.getRuntime().maxMemory();
    return new IndexResources(SequenceKernels.best(), settings.threads(), bytes, asked);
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

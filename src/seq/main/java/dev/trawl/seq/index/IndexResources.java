package dev.trawl.seq.index;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.IndexKernels;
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

  IndexKernels indexing() {
    IndexKernels vector = kernels.indexing();
    return vector != null ? vector : new JavaIndexKernels();
  }

  /** Throws if the index takes too much already; the message says what it is {@code likely} to. */
  void require(long taken, long likely) {
    // Repeats, and building, take more.
    require("the index of the reference", taken, likely, 2 * likely);
  }

  /** The same for something that is sure to fit in {@code ample} bytes. */
  public void require(String what, long taken, long likely, long ample) {
    if (taken > bytes) {
      throw new TrawlException(
          what
              + " needs about "
              + Sizes.describe(likely)
              + (asked ? ", and --memory leaves it " : ", and Java may take ")
              + Sizes.describe(bytes)
              + "; "
              + Settings.howToGet(ample)
              + ", or split the reference");
    }
  }
}

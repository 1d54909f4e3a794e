package dev.trawl.seq.index;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.SequenceKernels;
import java.nio.LongBuffer;

/**
 * Cuts the parts of an index from a few large buffers, which can lie in huge pages. Thread-safe.
 */
final class WordAllocator {
  private static final int MOST_SLAB_WORDS = 8 * Sizes.MIB;

  private final SequenceKernels kernels;
  private LongBuffer slab = LongBuffer.allocate(0);

  WordAllocator(SequenceKernels kernels) {
    this.kernels = kernels;
  }

  /** That many zeroed words. */
  synchronized LongBuffer allocate(int words) {
    if (words > slab.remaining()) {
      int grown = Math.min(MOST_SLAB_WORDS, 4 * slab.capacity());
      slab = kernels.allocate(Math.max(words, grown));
    }
    LongBuffer part = slab.slice(slab.position(), words);
    slab.position(slab.position() + words);
    return part;
  }
}

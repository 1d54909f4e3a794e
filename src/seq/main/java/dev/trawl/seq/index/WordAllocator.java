package dev.trawl.seq.index;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.SequenceKernels;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts the parts of an index from a few large buffers, which can lie in huge pages. Thread-safe.
 */
final class WordAllocator implements Accountable {
  private static final int MOST_SLAB_WORDS = 8 * Sizes.MIB;

  private final SequenceKernels kernels;
  private final List<LongBuffer> slabs = new ArrayList<>();
  private LongBuffer slab = LongBuffer.allocate(0);

  /** How many of the slabs have been taken since the latest {@link #reuse}. */
  private int taken;

  private long given;
  private long mostGiven;

  WordAllocator(SequenceKernels kernels) {
    this.kernels = kernels;
  }

  /** That many words, which are zeroed unless they are reused. */
  synchronized LongBuffer allocate(int words) {
    while (words > slab.remaining()) {
      if (taken == slabs.size()) {
        int grown = Math.min(MOST_SLAB_WORDS, 4 * slab.capacity());
        slabs.add(kernels.allocate(Math.max(words, grown)));
      }
      slab = slabs.get(taken++).rewind();
    }
    LongBuffer part = slab.slice(slab.position(), words);
    slab.position(slab.position() + words);
    given += words;
    mostGiven = Math.max(mostGiven, given);
    return part;
  }

  /** Takes back all parts, since memory that was touched once costs far less than fresh memory. */
  synchronized void reuse() {
    slab = LongBuffer.allocate(0);
    taken = 0;
    given = 0;
  }

  @Override
  public synchronized long footprint() {
    return 8 * mostGiven;
  }
}

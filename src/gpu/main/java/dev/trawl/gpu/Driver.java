package dev.trawl.gpu;

import java.nio.ByteBuffer;

/**
 * One device's context, with the kernels loaded. A call that fails throws {@link
 * dev.trawl.spi.BackendException}; closing never does.
 */
public interface Driver extends AutoCloseable {
  /** The most threads that a group is given. */
  int LARGEST_GROUP = 256;

  /**
   * What the device and the compiled kernels allow.
   *
   * @param scratchBytes the memory that a group can share
   * @param groupSize the threads in every group that is launched
   * @param residentGroups how many groups the device runs at once; a smaller grid leaves it idle
   */
  record Limits(long largestAllocation, int scratchBytes, int groupSize, int residentGroups) {}

  /** Memory on the device. */
  interface Memory extends AutoCloseable {
    @Override
    void close();
  }

  /**
   * A queue of work and its pinned buffer, for one thread at a time. Copies and launches return at
   * once, and run in order. Those of different queues may overlap.
   */
  interface Queue extends AutoCloseable {
    /** The pinned buffer, little-endian. */
    ByteBuffer staging();

    void upload(int stagingOffset, Memory to, long offset, int bytes);

    void download(Memory from, long offset, int stagingOffset, int bytes);

    /**
     * Runs a kernel.
     *
     * @param scratchBytes above 0 exactly if the kernel takes scratch
     * @param arguments each an {@code Integer} or a {@link Memory}
     */
    void launch(Kernel kernel, int groups, int scratchBytes, Object... arguments);

    /** Blocks until all queued work is complete, and every other queue can see what it wrote. */
    void await();

    /** Waits for the queued work first. */
    @Override
    void close();
  }

  Limits limits();

  /** All of the device's memory. */
  default long memoryBytes() {
    return limits().largestAllocation();
  }

  Memory allocate(long bytes);

  Queue newQueue(int stagingBytes);

  /** Releases the context. Its queues and memory are closed first. */
  @Override
  void close();
}

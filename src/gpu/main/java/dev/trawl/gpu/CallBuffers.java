package dev.trawl.gpu;

import dev.trawl.gpu.Driver.Memory;
import dev.trawl.spi.BackendException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The queue and the buffers that one text, or the upload of one table, uses. Copies and launches
 * are only queued; the host may touch a buffer that they use after {@link #await}.
 */
final class CallBuffers {
  /** Memory on the device, and as much pinned memory to copy it from and to. */
  final class Mirror {
    final Memory memory;
    final ByteBuffer host;
    private final int offset;

    private Mirror(Memory memory, int offset, int bytes) {
      this.memory = memory;
      this.offset = offset;
      this.host = queue.staging().slice(offset, bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Copies the host's bytes from {@code from} on to the start of the device's. */
    void upload(int from, int bytes) {
      uploadTo(memory, 0, from, bytes);
    }

    void uploadTo(Memory target, long targetOffset, int from, int bytes) {
      pending = true;
      queue.upload(offset + from, target, targetOffset, bytes);
      traffic.bytesToDevice.add(bytes);
    }

    /** Copies a range of the device's bytes to the same place in the host's. */
    void download(int from, int bytes) {
      pending = true;
      queue.download(memory, from, offset + from, bytes);
      traffic.bytesFromDevice.add(bytes);
    }
  }

  /** Text or keys. */
  final Mirror input;

  /** Hits, marks, counts or answers. */
  final Mirror output;

  /** The states of an automaton's streams, or the orders for them. */
  final Mirror notes;

  final Mirror hitCount;

  private final Driver.Queue queue;
  private final int groupSize;
  private final TrafficCounter traffic;
  private final LongFunction<Memory> allocate;
  private @Nullable Memory work;
  private boolean pending;

  /** The input gets {@code bytes}, a multiple of 16. The caller owns what it makes. */
  CallBuffers(
      int bytes,
      Tiling tiling,
      Driver.Limits limits,
      IntFunction<Driver.Queue> newQueue,
      LongFunction<Memory> allocate,
      TrafficCounter traffic) {
    int outputBytes = (int) Math.min(4L * bytes, Math.max(tiling.bufferBytes(), bytes / 4 & -16));
    int noteBytes = DeviceAutomaton.NOTE_BYTES * tiling.mostStreams(bytes, limits);
    int countAt = bytes + outputBytes;
    this.queue = newQueue.apply(countAt + Long.BYTES + noteBytes);
    this.groupSize = limits.groupSize();
    this.traffic = traffic;
    this.allocate = allocate;
    input = new Mirror(allocate.apply(bytes), 0, bytes);
    output = new Mirror(allocate.apply(outputBytes), bytes, outputBytes);
    hitCount = new Mirror(allocate.apply(Long.BYTES), countAt, Long.BYTES);
    notes = new Mirror(allocate.apply(noteBytes), countAt + Long.BYTES, noteBytes);
  }

  int bytes() {
    return input.host.capacity();
  }

  /** Memory in which kernels pass on results that the host never reads. */
  Memory work() {
    if (work == null) {
      work = allocate.apply((long) workWords() * Long.BYTES);
    }
    return work;
  }

  int workWords() {
    return Math.max(bytes(), output.host.capacity()) / Long.BYTES;
  }

  /** How many hits or marks the output holds. */
  int pairCapacity() {
    return output.host.capacity() / Long.BYTES;
  }

  void launch(Kernel kernel, int groups, int scratchBytes, Object... arguments) {
    pending = true;
    queue.launch(kernel, groups, scratchBytes, arguments);
    traffic.launches.increment();
  }

  /** Runs a kernel with at least {@code threads} threads. */
  void launchThreads(Kernel kernel, int threads, int scratchBytes, Object... arguments) {
    launch(kernel, Tiling.parts(threads, groupSize), scratchBytes, arguments);
  }

  /** Blocks until the queued work, if there is any, is complete. */
  void await() {
    if (pending) {
      pending = false;
      traffic.waits.increment();
      queue.await();
    }
  }

  /** The first {@code count} downloaded pairs, each a value above a position. */
  long[] pairs(int count) {
    long[] pairs = new long[count];
    output.host.asLongBuffer().get(pairs);
    return pairs;
  }

  static BackendException endedEarly() {
    return new BackendException("the driver ended a kernel early", "use --backend cpu", null);
  }
}

package dev.trawl.gpu;

import dev.trawl.spi.BackendException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** Borrows a driver, counts what is done and held, and can be made to fail. */
final class WatchedDriver implements Driver {
  enum Step {
    QUEUE,
    ALLOCATION,
    UPLOAD,
    LAUNCH,
    DOWNLOAD,
    WAIT
  }

  private final Driver real;
  private final Limits limits;
  private final AtomicInteger held = new AtomicInteger(1);
  private final AtomicIntegerArray done = new AtomicIntegerArray(Step.values().length);
  private Step failing;
  private int allowed;
  private long memoryBytes;

  WatchedDriver(Driver real) {
    this(real, real.limits());
  }

  WatchedDriver(Driver real, Limits limits) {
    this.real = real;
    this.limits = limits;
    this.memoryBytes = real.memoryBytes();
  }

  WatchedDriver having(long memoryBytes) {
    this.memoryBytes = memoryBytes;
    return this;
  }

  /** Fails a step once it has been done {@code allowed} times, and ever after. */
  WatchedDriver failing(Step step, int allowed) {
    this.failing = step;
    this.allowed = allowed;
    return this;
  }

  @SuppressWarnings("EnumOrdinal")
  int count(Step step) {
    return done.get(step.ordinal());
  }

  /** The queues and memory that are open, and the driver itself. */
  int held() {
    return held.get();
  }

  @Override
  public Limits limits() {
    return limits;
  }

  @Override
  public long memoryBytes() {
    return memoryBytes;
  }

  @Override
  public Memory allocate(long bytes) {
    take(Step.ALLOCATION);
    held.incrementAndGet();
    return new WatchedMemory(real.allocate(bytes), held);
  }

  @Override
  public Queue newQueue(int stagingBytes) {
    take(Step.QUEUE);
    held.incrementAndGet();
    return new WatchedQueue(real.newQueue(stagingBytes));
  }

  @Override
  public void close() {
    held.decrementAndGet();
  }

  @SuppressWarnings("EnumOrdinal")
  private void take(Step step) {
    if (done.getAndIncrement(step.ordinal()) >= allowed && step == failing) {
      throw new BackendException("injected at " + step, "try again", null);
    }
  }

  private record WatchedMemory(Memory real, AtomicInteger held) implements Memory {
    @Override
    public void close() {
      real.close();
      held.decrementAndGet();
    }
  }

  private final class WatchedQueue implements Queue {
    private final Queue queue;

    WatchedQueue(Queue queue) {
      this.queue = queue;
    }

    @Override
    public ByteBuffer staging() {
      return queue.staging();
    }

    @Override
    public void upload(int stagingOffset, Memory to, long offset, int bytes) {
      take(Step.UPLOAD);
      queue.upload(stagingOffset, ((WatchedMemory) to).real(), offset, bytes);
    }

    @Override
    public void download(Memory from, long offset, int stagingOffset, int bytes) {
      take(Step.DOWNLOAD);
      queue.download(((WatchedMemory) from).real(), offset, stagingOffset, bytes);
    }

    @Override
    public void await() {
      queue.await();
      take(Step.WAIT);
    }

    @Override
    public void launch(Kernel kernel, int groups, int scratchBytes, Object... arguments) {
      take(Step.LAUNCH);
      if (scratchBytes > limits.scratchBytes()) {
        throw new AssertionError(kernel + " asks for more scratch than the device has");
      }
      Object[] unwrapped =
          Arrays.stream(arguments)
              .map(each -> each instanceof WatchedMemory memory ? memory.real() : each)
              .toArray();
      queue.launch(kernel, groups, scratchBytes, unwrapped);
    }

    @Override
    public void close() {
      queue.close();
      held.decrementAndGet();
    }
  }
}

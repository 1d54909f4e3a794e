package dev.trawl.gpu;

import dev.trawl.gpu.Driver.Memory;
import dev.trawl.spi.SecondFilter;

/** The second filter, in the device's memory. */
final class DeviceSecondFilter implements SecondFilter {
  private final DeviceSession session;
  private final Memory filter;
  private final int words;
  private final int keysAtOnce;

  DeviceSecondFilter(DeviceSession session, long[] keys, int count, int words) {
    this.session = session;
    this.words = words;
    this.keysAtOnce = session.tiling().bufferBytes() / Long.BYTES;
    this.filter = session.allocate((long) words * Long.BYTES);
    session.withBuffers(
        buffers -> {
          buffers.launchThreads(Kernel.CLEAR_WORDS, words, 0, filter, words);
          for (int done = 0; done < count; ) {
            int size = upload(buffers, keys, done, count);
            buffers.launchThreads(
                Kernel.FEED_KEYS, size, 0, buffers.input.memory, size, filter, words);
            buffers.await();
            done += size;
          }
        });
  }

  @Override
  public void test(long[] keys, int count, boolean[] passed) {
    session.withBuffers(
        buffers -> {
          for (int done = 0; done < count; ) {
            int size = upload(buffers, keys, done, count);
            buffers.launchThreads(
                Kernel.TEST_KEYS,
                size,
                0,
                buffers.input.memory,
                size,
                filter,
                words,
                buffers.output.memory);
            buffers.output.download(0, size);
            buffers.await();
            for (int i = 0; i < size; i++) {
              passed[done++] = buffers.output.host.get(i) != 0;
            }
          }
        });
  }

  @Override
  public void close() {
    session.free(filter);
  }

  /** Uploads as many of the keys in {@code [from, to)} as fit, and says how many that is. */
  private int upload(CallBuffers buffers, long[] keys, int from, int to) {
    int size = Math.min(keysAtOnce, to - from);
    buffers.input.host.asLongBuffer().put(keys, from, size);
    buffers.input.upload(0, size * Long.BYTES);
    return size;
  }
}

package dev.trawl.gpu;

import dev.trawl.spi.Goal;
import dev.trawl.spi.Hits;
import dev.trawl.spi.Scan;
import dev.trawl.spi.SecondFilterTable;

/** The second filter, in the device's memory. */
final class DeviceSecondFilter extends DeviceTable {
  private final DeviceSession session;
  private final Driver.Memory filter;
  private final int words;

  DeviceSecondFilter(DeviceSession session, SecondFilterTable table) {
    this.session = session;
    this.words = table.words();
    this.filter = session.allocate((long) words * Long.BYTES);
    session.withBuffers(buffers -> feed(buffers, table.keys()));
  }

  @Override
  CallBuffers.Mirror firstOutput(CallBuffers buffers) {
    return buffers.output;
  }

  @Override
  Scan queue(CallBuffers buffers, int length, int lineEnds, Goal goal) {
    int keys = length / Long.BYTES;
    byte[] passed = new byte[keys];
    boolean fits = keys <= buffers.output.host.capacity();
    if (fits) {
      buffers.launchThreads(
          Kernel.TEST_KEYS,
          keys,
          0,
          buffers.input.memory,
          keys,
          filter,
          words,
          buffers.output.memory);
      buffers.output.download(0, keys);
    }
    return new Scan() {
      @Override
      public boolean await() {
        buffers.await();
        if (fits) {
          buffers.output.host.get(0, passed);
        }
        return fits;
      }

      @Override
      public void read(int from, int to, boolean onePerLine, Hits found) {
        for (int key = Tiling.parts(from, Long.BYTES); key < Tiling.parts(to, Long.BYTES); key++) {
          if (passed[key] != 0) {
            found.add(key * Long.BYTES, 0);
          }
        }
      }
    };
  }

  @Override
  public void close() {
    session.free(filter);
  }

  private void feed(CallBuffers buffers, long[] keys) {
    buffers.launchThreads(Kernel.CLEAR_WORDS, words, 0, filter, words);
    int keysAtOnce = session.tiling().bufferBytes() / Long.BYTES;
    for (int done = 0; done < keys.length; done += keysAtOnce) {
      int size = Math.min(keysAtOnce, keys.length - done);
      buffers.input.host.asLongBuffer().put(keys, done, size);
      buffers.input.upload(0, size * Long.BYTES);
      buffers.launchThreads(Kernel.FEED_KEYS, size, 0, buffers.input.memory, size, filter, words);
      buffers.await();
    }
  }
}

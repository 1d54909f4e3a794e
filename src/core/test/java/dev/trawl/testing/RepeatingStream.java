package dev.trawl.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.BulkStream;
import java.util.concurrent.CountDownLatch;

/** A text over and over, which a test can watch being read. */
public final class RepeatingStream extends BulkStream {
  public final CountDownLatch started = new CountDownLatch(1);
  private final byte[] unit;
  private final long size;
  private volatile long position;

  public RepeatingStream(String unit, long size) {
    this.unit = unit.getBytes(UTF_8);
    this.size = size;
  }

  public static RepeatingStream endless(String unit) {
    return new RepeatingStream(unit, Long.MAX_VALUE);
  }

  public long position() {
    return position;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    started.countDown();
    long from = position;
    int at = (int) (from % unit.length);
    int count = (int) Math.min(Math.min(length, unit.length - at), size - from);
    System.arraycopy(unit, at, into, offset, count);
    position = from + count;
    return from == size ? -1 : count;
  }
}

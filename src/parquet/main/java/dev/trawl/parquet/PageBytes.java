package dev.trawl.parquet;

import java.io.IOException;
import org.apache.parquet.format.PageHeader;

/** The decompressed bytes of a page, which are read from the front, and the memory that it has. */
final class PageBytes {
  final PageHeader header;
  final byte[] bytes;
  final int end;
  private final PagePool.Lease lease;
  private int position;
  private long charged;

  PageBytes(PageHeader header, int size, PagePool.Lease lease) throws IOException {
    this.header = header;
    this.bytes = lease.take(size);
    this.end = size;
    this.lease = lease;
  }

  int position() {
    return position;
  }

  /** Passes this many bytes, and returns where they start. */
  int take(int length) throws Damage {
    Damage.check(length >= 0 && length <= end - position, "a page ends within its values");
    position += length;
    return position - length;
  }

  int takeInt() throws Damage {
    return LittleEndian.intAt(bytes, take(Integer.BYTES));
  }

  /** Counts memory that its decoder is about to allocate. */
  void charge(long size) throws IOException {
    lease.charge(size);
    charged += size;
  }

  void release() {
    lease.refund(charged);
    lease.giveBack(bytes, end);
  }
}

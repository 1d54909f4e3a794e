package dev.trawl.formats;

import dev.trawl.formats.fields.WarcHead;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Compresses whole WARC records as a gzip member each, so that an index can point at any. */
final class WarcGzipOutput extends OutputStream {
  /** About how much one thread compresses at a time. */
  private static final int GROUP_BYTES = Sizes.MIB;

  private final OutputStream out;
  private final OrderedExecutor<Group> groups;
  private byte[] pending = {};
  private int length;
  private int nextCut = GROUP_BYTES;
  private boolean submittedAny;
  private boolean closed;

  /** Records, and where each ends. */
  private static final class Group implements Runnable {
    final byte[] plain;
    final IntList ends;
    final ByteArrayOutputStream stored = new ByteArrayOutputStream();

    Group(byte[] plain, IntList ends) {
      this.plain = plain;
      this.ends = ends;
    }

    @Override
    @SuppressWarnings("ByteBufferBackingArray") // It allocates the buffer.
    public void run() {
      BlockCodec codec = GzipEncoder.codecFor(ends.get(ends.size() - 1));
      for (int i = 0, start = 0; i < ends.size(); start = ends.get(i++)) {
        ByteBuffer member =
            ByteBuffer.allocate(BlockEncoder.bound(ends.get(i) - start))
                .order(ByteOrder.LITTLE_ENDIAN);
        GzipEncoder.member(codec, plain, start, ends.get(i), member);
        stored.write(member.array(), 0, member.position());
      }
    }
  }

  WarcGzipOutput(OutputStream out, int threads) {
    this.out = out;
    this.groups = new OrderedExecutor<>(threads);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    pending = Bytes.withRoom(pending, Math.addExact(length, count));
    System.arraycopy(bytes, offset, pending, length, count);
    length += count;
    if (length >= nextCut) {
      submit(false);
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (out;
        groups) {
      submit(true);
      while (!groups.isEmpty()) {
        groups.take().stored.writeTo(out);
      }
    }
  }

  private void submit(boolean last) throws IOException {
    IntList ends = new IntList();
    int done = 0;
    for (int end;
        done < length && (end = new WarcHead(pending, done, length).recordEnd()) >= 0;
        done = end) {
      ends.add(end);
    }
    // A file without records is one empty member.
    if (last && (done < length || (done == 0 && !submittedAny))) {
      done = length;
      ends.add(done);
    }
    if (ends.size() > 0) {
      groups.add(new Group(pending, ends));
      submittedAny = true;
      pending = Arrays.copyOfRange(pending, done, length + Bytes.PADDING);
      length -= done;
    }
    nextCut = length + GROUP_BYTES;
    // Long records are not queued, as each takes twice its size.
    while (!groups.isEmpty() && (groups.isFull() || done > 8 * GROUP_BYTES)) {
      groups.take().stored.writeTo(out);
    }
  }
}

package dev.trawl.seq.index;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Writes the sections of a stored index, which several threads add. A thread holds the lock only to
 * copy its section into a buffer, and then writes any buffer that has become full.
 */
final class SectionWriter {
  /** Large, aligned writes let the kernel cache the file in huge pages. */
  private static final int BUFFER = 4 * Sizes.MIB;

  private static final long SYNC_STEP = 256L * Sizes.MIB;

  private final String name;
  private final FileChannel channel;
  private final ByteBuffer contents;
  private final Deque<Block> full = new ArrayDeque<>();
  private final Deque<ByteBuffer> spare = new ArrayDeque<>();
  private Block open;
  private @Nullable Throwable failure;

  /** A buffer, and where it belongs in the file. */
  private record Block(ByteBuffer bytes, long position) {}

  SectionWriter(String name, FileChannel channel, int sections) {
    this.name = name;
    this.channel = channel;
    contents = ByteBuffer.allocate(8 * sections).order(ByteOrder.LITTLE_ENDIAN);
    open = new Block(newBuffer().position(IndexHeader.BYTES + contents.capacity()), 0);
  }

  /** Waits until the sections before this one have been added. */
  void add(int number, LongBuffer section) {
    if (section.limit() > MappedSections.MOST_WORDS) {
      throw new TrawlException(
          "the reference has too many records, ambiguous letters or changes of case; split it");
    }
    synchronized (this) {
      while (failure == null && contents.position() < 8 * number) {
        await();
      }
      if (failure != null) {
        throw Failures.rethrow(failure);
      }
      AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
      contents.putInt(section.limit()).putInt(copy(section));
      Parallel.chargeTo(outer);
      notifyAll();
    }
    writeFull();
  }

  /** Makes every thread that waits or comes later fail in the same way. */
  synchronized void abandon(Throwable cause) {
    failure = cause;
    notifyAll();
  }

  /** Sends the file to the disk as it grows, until all sections have been added. */
  void syncAlong() {
    for (long next = SYNC_STEP; awaitLength(next); next = length() + SYNC_STEP) {
      try {
        channel.force(false);
      } catch (IOException e) {
        throw Failures.of(name, e);
      }
    }
  }

  synchronized long length() {
    return open.position + open.bytes.position();
  }

  /** Ask once all sections have been added. */
  int contentsChecksum() {
    return IndexHeader.checksum(contents.slice(0, contents.capacity()));
  }

  /** Writes the rest, and then the header and the table of contents. */
  void finish(IndexHeader header) {
    write(open.bytes.flip(), open.position);
    write(header.toBytes(), 0);
    write(contents.flip(), IndexHeader.BYTES);
  }

  /** Returns the section's checksum. */
  private int copy(LongBuffer section) {
    CRC32C checksum = new CRC32C();
    for (int done = 0; done < section.limit(); ) {
      // A long section must not fill many buffers at once.
      if (full.size() > 1) {
        writeFull();
      }
      ByteBuffer buffer = open.bytes;
      int count = Math.min(section.limit() - done, buffer.remaining() / 8);
      buffer.asLongBuffer().put(0, section, done, count);
      checksum.update(buffer.slice(buffer.position(), 8 * count));
      buffer.position(buffer.position() + 8 * count);
      done += count;
      if (!buffer.hasRemaining()) {
        full.add(open);
        open = new Block(newBuffer(), open.position + BUFFER);
      }
    }
    return (int) checksum.getValue();
  }

  private ByteBuffer newBuffer() {
    return spare.isEmpty()
        ? ByteBuffer.allocateDirect(BUFFER).order(ByteOrder.LITTLE_ENDIAN)
        : spare.pop().clear();
  }

  private void writeFull() {
    for (Block block = nextFull(null); block != null; block = nextFull(block)) {
      write(block.bytes.flip(), block.position);
    }
  }

  private synchronized @Nullable Block nextFull(@Nullable Block written) {
    if (written != null) {
      spare.push(written.bytes);
    }
    return full.poll();
  }

  private void write(ByteBuffer bytes, long position) {
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  /** Returns false if no more will be added. */
  private synchronized boolean awaitLength(long wanted) {
    while (failure == null && contents.hasRemaining() && length() < wanted) {
      await();
    }
    return failure == null && contents.hasRemaining();
  }

  @SuppressWarnings("WaitNotInLoop") // Each caller has the loop.
  private synchronized void await() {
    try {
      wait();
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
  }
}

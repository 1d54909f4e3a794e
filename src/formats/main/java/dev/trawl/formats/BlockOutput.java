package dev.trawl.formats;

import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Cuts a stream into blocks, compresses them in parallel and writes them in order. Blocks have a
 * fixed size, so the result does not depend on the number of threads.
 */
final class BlockOutput extends OutputStream {
  private static final long MOST_MEMORY = 256 * Sizes.MIB;

  /** A thread has two blocks with their compressed forms, and the encoder's own tables. */
  private static final int BLOCKS_OF_MEMORY_PER_THREAD = 8;

  private final OutputStream out;
  private final BlockEncoder encoder;
  private final int blockBytes;
  private final OrderedExecutor<Block> blocks;

  /** Starts empty and grows, because most files of a tree may be far smaller than a block. */
  private Block filling = new Block(0);

  private boolean submittedAny;
  private boolean closed;

  /**
   * The last byte so far, or -1. It is held back so that an unfinished stream never ends between
   * two blocks, where a reader would take it for complete.
   */
  private int held = -1;

  private final class Block implements Runnable {
    byte[] plain;
    int length;
    ByteBuffer stored = ByteBuffer.allocate(0);

    Block(int capacity) {
      plain = new byte[capacity];
    }

    @Override
    public void run() {
      int room = BlockEncoder.bound(length);
      if (stored.capacity() < room) {
        stored = ByteBuffer.allocate(room).order(ByteOrder.LITTLE_ENDIAN);
      }
      try {
        encoder.encode(plain, length, stored.clear());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  BlockOutput(OutputStream out, BlockEncoder encoder, int threads) throws IOException {
    this.out = out;
    this.encoder = encoder;
    this.blockBytes = encoder.blockBytes();
    long memory = Math.min(MOST_MEMORY, Runtime.getRuntime().maxMemory() / 8);
    long affordable = memory / BLOCKS_OF_MEMORY_PER_THREAD / blockBytes;
    this.blocks = new OrderedExecutor<>((int) Sizes.clamp(affordable, 1, threads));
    byte[] header = encoder.header();
    emit(header, header.length);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, blockBytes - filling.length);
      if (filling.length + count > filling.plain.length) {
        int capacity = Math.min(blockBytes, 2 * (filling.length + count));
        filling.plain = Arrays.copyOf(filling.plain, capacity);
      }
      System.arraycopy(bytes, offset + done, filling.plain, filling.length, count);
      filling.length += count;
      done += count;
      if (filling.length == blockBytes) {
        blocks.add(filling);
        submittedAny = true;
        filling = blocks.isFull() ? writeOldest() : new Block(blockBytes);
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (out;
        blocks) {
      // A write that failed has left its full block here, and submitted it already.
      if (filling.length == blockBytes) {
        throw new IOException("an earlier write failed");
      }
      if (filling.length > 0 || !submittedAny) {
        blocks.add(filling);
      }
      while (!blocks.isEmpty()) {
        writeOldest();
      }
      byte[] trailer = encoder.trailer();
      emit(trailer, trailer.length);
      out.write(held);
    }
  }

  private Block writeOldest() throws IOException {
    Block block = blocks.take();
    emit(block.stored.array(), block.stored.position());
    block.length = 0;
    return block;
  }

  private void emit(byte[] bytes, int length) throws IOException {
    if (length == 0) {
      return;
    }
    if (held >= 0) {
      out.write(held);
    }
    out.write(bytes, 0, length - 1);
    held = bytes[length - 1] & 0xff;
  }
}

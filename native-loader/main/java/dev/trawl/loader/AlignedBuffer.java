package dev.trawl.loader;

import dev.trawl.spi.BackendException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.lwjgl.system.MemoryUtil;

/**
 * Whole pages outside the heap, which a driver can pin. They are freed by closing, not by the GC.
 */
public final class AlignedBuffer implements AutoCloseable {
  static final int PAGE = 4096;

  private final ByteBuffer bytes;
  private boolean closed;

  /** Allocates at least {@code size} bytes. {@link Binding#CUDA} loads the library for this. */
  public AlignedBuffer(int size) {
    try {
      bytes = MemoryUtil.memAlignedAlloc(PAGE, (size + PAGE - 1) & -PAGE);
    } catch (OutOfMemoryError e) {
      throw new BackendException("the host has no memory for a transfer buffer", "free some", e);
    }
    bytes.order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The memory, which must not be touched after closing. */
  public ByteBuffer bytes() {
    return bytes;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      MemoryUtil.memAlignedFree(bytes.clear());
    }
  }
}

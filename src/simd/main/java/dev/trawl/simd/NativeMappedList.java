package dev.trawl.simd;

import dev.trawl.internal.kernel.MappedList;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The mapping of {@code kernels/cpu/mapped_list.c}. */
final class NativeMappedList implements MappedList {
  private final ByteBuffer bytes;
  private final long address;
  private volatile boolean closed;

  private NativeMappedList(ByteBuffer bytes) {
    this.bytes = bytes;
    this.address = Jni.addressOf(bytes);
  }

  static @Nullable MappedList of(int descriptor, int size) {
    ByteBuffer bytes = Jni.mapList(descriptor, size);
    return bytes == null ? null : new NativeMappedList(bytes);
  }

  /** Where a list is mapped, or 0 for none. */
  static long addressOf(@Nullable MappedList list) {
    if (list == null) {
      return 0;
    }
    NativeMappedList own = (NativeMappedList) list;
    own.requireOpen();
    return own.address;
  }

  @Override
  public ByteBuffer bytes() {
    requireOpen();
    return bytes;
  }

  @Override
  public boolean isUntouched() {
    return Jni.listIsUntouched(bytes());
  }

  @Override
  public void detach() {
    if (!Jni.detachList(bytes())) {
      throw new OutOfMemoryError("no memory for a copy of the list");
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Jni.unmapList(bytes);
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the list is closed");
    }
  }
}

package dev.trawl.simd;

import dev.trawl.internal.kernel.MappedList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The mapping of {@code kernels/cpu/mapped_list.c}. */
final class NativeMappedList implements MappedList {
  /** In the order of {@code ListState}. */
  private static final List<State> STATES = List.of(State.UNTOUCHED, State.TOUCHED, State.CUT);

  private final ByteBuffer bytes;
  private final long address;
  private volatile boolean closed;

  private NativeMappedList(ByteBuffer bytes) {
    this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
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
  public State state() {
    return STATES.get(Jni.listState(bytes()));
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

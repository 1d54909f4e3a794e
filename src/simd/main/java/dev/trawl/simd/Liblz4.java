package dev.trawl.simd;

import dev.trawl.internal.kernel.Lz4Codec;
import dev.trawl.loader.Lz4Library;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** liblz4, through {@code kernels/cpu/lz4.c}. The kernels must have been loaded. */
public final class Liblz4 implements Lz4Codec {
  /** XXH32's state takes 48 bytes. */
  private static final int STATE_BYTES = 128;

  private Liblz4() {}

  /** The core calls this by reflection. */
  public static @Nullable Lz4Codec createIfLinked() {
    return Lz4Library.load(new Linker()) ? new Liblz4() : null;
  }

  @Override
  public int decompress(byte[] stored, int from, int to, byte[] into, int at, int room)
      throws IOException {
    Objects.checkFromToIndex(from, to, stored.length);
    Objects.checkFromIndexSize(at, room, into.length);
    int size = expand(stored, from, to, into, at, room);
    if (size < 0) {
      throw new IOException("liblz4 refuses the block");
    }
    return size;
  }

  @Override
  public Hash newHash() {
    return new Xxh32();
  }

  private static final class Xxh32 implements Hash {
    private final long[] state = new long[STATE_BYTES / Long.BYTES];
    private int value = addToHash(state, true, new byte[0], 0, 0);

    @Override
    public void update(byte[] bytes, int offset, int length) {
      Objects.checkFromIndexSize(offset, length, bytes.length);
      value = addToHash(state, false, bytes, offset, length);
    }

    @Override
    public int value() {
      return value;
    }
  }

  private static final class Linker implements Consumer<String> {
    @Override
    public void accept(String library) {
      if (!link(library)) {
        throw new UnsatisfiedLinkError(library + " lacks lz4 or XXH32");
      }
    }
  }

  private static native boolean link(String library);

  private static native int expand(byte[] stored, int from, int to, byte[] into, int at, int room);

  private static native int addToHash(
      long[] state, boolean isNew, byte[] bytes, int offset, int length);
}

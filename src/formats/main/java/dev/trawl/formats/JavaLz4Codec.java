package dev.trawl.formats;

import dev.trawl.internal.kernel.Lz4Codec;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.xxhash.StreamingXXHash32;
import net.jpountz.xxhash.XXHashFactory;

/** The safe instances of lz4-java. They are plain Java, and a third as fast as liblz4. */
final class JavaLz4Codec implements Lz4Codec {
  private JavaLz4Codec() {}

  /** liblz4 where it can be linked, and otherwise this. */
  static Lz4Codec orLinked() {
    Lz4Codec linked = Lz4Codec.linked();
    return linked != null ? linked : new JavaLz4Codec();
  }

  @Override
  public int decompress(byte[] stored, int from, int to, byte[] into, int at, int room) {
    return LZ4Factory.safeInstance()
        .safeDecompressor()
        .decompress(stored, from, to - from, into, at, room);
  }

  @Override
  public Hash newHash() {
    StreamingXXHash32 hash = XXHashFactory.safeInstance().newStreamingHash32(0);
    return new Hash() {
      @Override
      public void update(byte[] bytes, int offset, int length) {
        hash.update(bytes, offset, length);
      }

      @Override
      public int value() {
        return hash.getValue();
      }
    };
  }
}

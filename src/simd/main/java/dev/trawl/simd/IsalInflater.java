package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.kernel.FastInflater;
import dev.trawl.loader.IsalLibrary;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** ISA-L's inflater, through {@code kernels/cpu/isal.c}. The kernels must have been loaded. */
public final class IsalInflater implements FastInflater {
  /** ISA-L's state takes 87,368 bytes. */
  private static final int STATE_BYTES = 96 * 1024;

  /** A call pins its arrays, and this much takes about a millisecond. */
  private static final int MOST_WRITTEN = 512 * 1024;

  private static final boolean LINKED = IsalLibrary.load(new Linker());

  private final long[] state = new long[STATE_BYTES / Long.BYTES];
  private final int[] counts = new int[2];

  private IsalInflater() {
    initialize(state);
  }

  /** The core calls this by reflection. */
  public static @Nullable FastInflater createIfLinked() {
    return LINKED ? new IsalInflater() : null;
  }

  @Override
  public FastInflater another() {
    return new IsalInflater();
  }

  @Override
  public void reset() {
    initialize(state);
  }

  @Override
  public int inflate(byte[] stored, int from, int to, byte[] into, int offset, int length) {
    Objects.checkFromToIndex(from, to, stored.length);
    Objects.checkFromIndexSize(offset, length, into.length);
    return step(state, stored, from, to, into, offset, Math.min(length, MOST_WRITTEN), counts);
  }

  @Override
  public int taken() {
    return counts[0];
  }

  @Override
  public int written() {
    return counts[1];
  }

  /**
   * Takes a library only if it decodes a known stream, which shows that the state's layout fits.
   */
  static final class Linker implements Consumer<String> {
    private static final String TEXT = "abcabcabc";

    /** The text in a final block with the fixed codes, and two bytes after it. */
    private static final byte[] STORED = {0x4b, 0x4c, 0x4a, 0x4e, 0x04, 0x23, 0x00, 1, 2};

    @Override
    public void accept(String library) {
      if (!link(library) || !decodesText(new IsalInflater())) {
        throw new UnsatisfiedLinkError(library + " has no inflater of ISA-L 2");
      }
    }

    private static boolean decodesText(FastInflater inflater) {
      byte[] text = new byte[2 * TEXT.length()];
      int unused = inflater.inflate(STORED, 0, STORED.length, text, 0, text.length);
      return unused >= 0
          && inflater.taken() - unused == STORED.length - 2
          && inflater.written() == TEXT.length()
          && new String(text, US_ASCII).startsWith(TEXT);
    }
  }

  private static native boolean link(String library);

  private static native void initialize(long[] state);

  @SuppressWarnings("TooManyParameters") // Reading fields from C would cost a JNI call for each.
  private static native int step(
      long[] state, byte[] stored, int from, int to, byte[] into, int at, int room, int[] counts);
}

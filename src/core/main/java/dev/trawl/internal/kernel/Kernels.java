package dev.trawl.internal.kernel;

import dev.trawl.TrawlException;
import dev.trawl.spi.BackendException;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the kernel set of this process: the one that {@code TRAWL_KERNELS} names, or the best.
 */
public final class Kernels {
  public static final String JAVA = "java";

  /** The vector sets, best first. */
  public static final List<String> VECTOR_SETS = List.of("avx512", "avx2", "neon");

  private static final String VARIABLE = "TRAWL_KERNELS";
  private static final String FORCED = Objects.requireNonNullElse(System.getenv(VARIABLE), "");
  private static final String PROVIDER = "dev.trawl.simd.NativeKernels";

  /** Below this many bytes, the call into C takes longer than the Java loop. */
  private static final int FEWEST_BYTES = 256;

  private Kernels() {}

  /** Either the kernels, or why there are none. */
  private record Choice(@Nullable VectorKernels kernels, String reason) {
    /** Made at first use, so that a run over a few bytes loads no library. */
    static final Choice MADE = choose();
  }

  /**
   * The vector kernels, or null if the Java loops are to run.
   *
   * @throws TrawlException if the set that was forced cannot be used
   */
  public static @Nullable VectorKernels vector() {
    Choice choice = Choice.MADE;
    if (choice.kernels() == null && !FORCED.isEmpty() && !FORCED.equals(JAVA)) {
      throw new TrawlException(VARIABLE + "=" + FORCED + ": " + choice.reason());
    }
    return choice.kernels();
  }

  /** As {@link #vector}, for work on this many bytes. A forced set takes work of any size. */
  public static @Nullable VectorKernels forBytes(long bytes) {
    return forBytes(bytes, FEWEST_BYTES);
  }

  /** The same, for work whose vector form is faster only from {@code fewest} bytes on. */
  public static @Nullable VectorKernels forBytes(long bytes, int fewest) {
    return bytes < fewest && FORCED.isEmpty() ? null : vector();
  }

  /** Whether there are vector kernels. Unlike {@link #vector}, this never throws. */
  public static boolean areInUse() {
    return Choice.MADE.kernels() != null;
  }

  /** The name of the set in use. */
  public static String name() {
    VectorKernels kernels = vector();
    return kernels == null ? JAVA : kernels.name();
  }

  /** Why the set in use is {@link #JAVA}, or nothing if it is another. */
  public static String reasonForJava() {
    return Choice.MADE.reason();
  }

  private static Choice choose() {
    if (FORCED.equals(JAVA)) {
      return new Choice(null, VARIABLE + " asks for it");
    }
    if (!FORCED.isEmpty() && !VECTOR_SETS.contains(FORCED)) {
      return new Choice(null, "no such kernel set; use java, avx2, avx512 or neon");
    }
    try {
      // A ServiceLoader would open every jar on the class path, which slows start-up.
      return new Choice(
          Class.forName(PROVIDER)
              .asSubclass(VectorKernels.class)
              .getConstructor(List.class)
              .newInstance(FORCED.isEmpty() ? VECTOR_SETS : List.of(FORCED)),
          "");
    } catch (ClassNotFoundException e) {
      return new Choice(null, "the jar of trawl-simd is not on the class path");
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      return new Choice(
          null,
          cause instanceof BackendException known
              ? known.getMessage() + "; " + known.remedy()
              : "the vector kernels cannot be loaded: " + cause);
    }
  }
}

package dev.trawl.loader;

import java.util.function.Consumer;

/**
 * Finds ISA-L: the system's, or else the copy for x86-64 in the jar of Intel's Genomics Kernel
 * Library (GKL). GKL's own Java classes are not used, because they cannot decode a stream.
 */
public final class IsalLibrary {
  private static final String SYSTEM = "libisal.so.2";
  private static final String RESOURCE = "com/intel/gkl/native/libgkl_compression.so";

  /** Names the unpacked copy, so it must change with GKL's version in the pom of trawl-formats. */
  private static final String PACKED_VERSION = "0.9.1";

  private IsalLibrary() {}

  /**
   * Returns whether one of them could be linked.
   *
   * @param linker takes a library's name or path, and throws {@link UnsatisfiedLinkError} if it
   *     cannot use it
   */
  public static boolean load(Consumer<String> linker) {
    try {
      linker.accept(SYSTEM);
      return true;
    } catch (UnsatisfiedLinkError notInstalled) {
      return loadPacked(linker);
    }
  }

  /** The same, for the copy in GKL's jar alone. */
  public static boolean loadPacked(Consumer<String> linker) {
    return Platform.current().toString().equals("linux-x86_64")
        && PackedLibrary.loadForeign(RESOURCE, PACKED_VERSION, linker);
  }
}

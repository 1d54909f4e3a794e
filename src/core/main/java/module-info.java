/** Exact search for millions of fixed strings. Start at {@link dev.trawl.Dictionary}. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The module that the last export names is built later.
module dev.trawl {
  requires static org.jspecify;
  requires java.management; // For the CPU clocks of threads.
  requires jdk.unsupported; // Before Java 22, only Unsafe can unmap a file.

  exports dev.trawl;
  exports dev.trawl.spi;
  exports dev.trawl.internal.kernel to
      dev.trawl.simd;

  uses dev.trawl.spi.Backend;
}

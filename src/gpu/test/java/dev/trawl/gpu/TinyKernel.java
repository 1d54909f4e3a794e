package dev.trawl.gpu;

import java.io.IOException;

/**
 * Runs a few lines of PTX on the stand-in driver. They may use {@code %p0} to {@code %p3}, and
 * likewise {@code %h}, {@code %r} and {@code %d} of 16, 32 and 64 bits. {@code %out} holds the
 * global address of {@link #WORDS} 64-bit zeros, and {@code scratch} is 64 bytes of shared memory.
 */
final class TinyKernel {
  static final int WORDS = 8;

  /** The lines start on line 2. */
  private static final String TEMPLATE =
      """
      .version 4.2 .target sm_52 .address_size 64 .extern .shared .align 8 .b8 scratch[]; \
      .visible .entry clear_words(.param .u64 out) { .reg .pred %p<4>; .reg .b16 %h<4>; \
      .reg .b32 %r<4>; .reg .b64 %d<4>, %out; ld.param.u64 %out, [out];
      LINES
      }
      """;

  private TinyKernel() {}

  /** A module in which {@code clear_words} runs the lines. */
  static String module(String lines) {
    StringBuilder ptx = new StringBuilder(TEMPLATE.replace("LINES", lines));
    // The host code looks up all of Trawl's kernels.
    for (Kernel kernel : Kernel.values()) {
      if (kernel != Kernel.CLEAR_WORDS) {
        ptx.append(".entry ").append(kernel.symbol()).append("() {}\n");
      }
    }
    return ptx.toString();
  }

  /** The words at {@code %out} afterward. */
  static long[] run(String lines, int groups, int threads) throws IOException {
    int bytes = WORDS * Long.BYTES;
    try (Driver driver = ((DriverDevice) StandIn.running(module(lines), threads)).driver().get();
        Driver.Queue queue = driver.newQueue(bytes);
        Driver.Memory out = driver.allocate(bytes)) {
      queue.staging().put(0, new byte[bytes]);
      queue.upload(0, out, 0, bytes);
      queue.launch(Kernel.CLEAR_WORDS, groups, 64, out);
      queue.download(out, 0, 0, bytes);
      queue.await();
      long[] words = new long[WORDS];
      for (int i = 0; i < WORDS; i++) {
        words[i] = queue.staging().getLong(i * Long.BYTES);
      }
      return words;
    }
  }

  /** What one thread leaves in a register of 32 or 64 bits. */
  static long result(String lines, String register) throws IOException {
    String type = register.startsWith("%d") ? "u64" : "u32";
    return run(lines + "\nst.global." + type + " [%out], " + register + ";", 1, 1)[0];
  }
}

package dev.trawl.gpu;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.spi.BackendException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;

/** The entry points in {@code kernels/}, and their code. */
public enum Kernel {
  PROBE_WINDOWS,
  CLEAR_WORDS,
  FEED_KEYS,
  TEST_KEYS,
  RUN_DFA,
  RUN_BFSM,
  FIND_MISMATCHES,
  FIND_EDITS,
  COUNT_KMERS,
  MARK_BREAKS,
  COUNT_LINE_ENDS,
  NUMBER_LINES,
  LOOK_UP_HITS,
  LOOK_UP_SPANS;

  /**
   * The table layout that the kernels read. A literal, so that a change in the core is detected.
   */
  public static final int TABLE_LAYOUT = 1;

  private static final String INCLUDE = "#include \"";

  /** The name in the source. */
  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** All kernels as one text, because the OpenCL compiler cannot include files from the jar. */
  public static String source() {
    StringBuilder source = new StringBuilder();
    for (String line : read("trawl.cu").lines().toList()) {
      if (line.startsWith(INCLUDE)) {
        source.append(read(line.substring(INCLUDE.length(), line.length() - 1)));
      }
    }
    return source.toString();
  }

  /** All kernels, compiled for CUDA. */
  public static String ptx() {
    return read("trawl.ptx");
  }

  private static String read(String name) {
    try (InputStream in = Kernel.class.getResourceAsStream("kernels/" + name)) {
      if (in == null) {
        throw new IOException("not in the jar");
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new BackendException("kernels/" + name + ": " + e.getMessage(), "rebuild Trawl", e);
    }
  }
}

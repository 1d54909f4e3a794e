package dev.trawl.loader;

import java.util.function.Consumer;

/**
 * Finds the copy of liblz4 in the jar of lz4-java. That project's own loader is not used, because
 * it leaves a temporary file behind unless shutdown hooks run. The system's liblz4 lacks XXH32.
 */
public final class Lz4Library {
  /** Names the unpacked copy, so it must change with the version in the pom of trawl-formats. */
  private static final String PACKED_VERSION = "1.14.1";

  private Lz4Library() {}

  /** Returns whether it could be linked. The linker is like that of {@link IsalLibrary#load}. */
  public static boolean load(Consumer<String> linker) {
    String processor = System.getProperty("os.arch");
    String resource = "net/jpountz/util/linux/" + processor + "/liblz4-java.so";
    return PackedLibrary.loadForeign(resource, PACKED_VERSION + "-" + processor, linker);
  }
}

package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyLoader;

/** Loads snappy-java's native code, which the library unpacks into a temporary file. */
public final class SnappyLibrary {
  private static boolean loaded;

  private SnappyLibrary() {}

  public static synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    boolean unpacks = System.getProperty(SnappyLoader.KEY_SNAPPY_LIB_PATH) == null;
    String folder =
        System.getProperty(SnappyLoader.KEY_SNAPPY_TEMPDIR, System.getProperty("java.io.tmpdir"));
    try {
      // The library would print a stack trace.
      if (unpacks && !Files.isWritable(Path.of(folder))) {
        throw new UnsatisfiedLinkError(folder + " is not writable");
      }
      Snappy.maxCompressedLength(0);
    } catch (Error e) {
      // Naming SnappyError here would fail without a message if the jar is missing.
      throw new Decoder.FormatException(CompressedOutput.unloadable(Compression.SNAPPY, e));
    }
    if (unpacks) {
      // The library deletes the file in a shutdown hook, and the command ends without those.
      Snappy.cleanUp();
    }
    loaded = true;
  }
}

package dev.trawl.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.SparkFiles;

/**
 * A place for a file on Spark's local disks. Closing it removes the name; a mapping keeps the bytes
 * for as long as it lives, so not even a killed executor leaves them behind.
 */
final class ScratchFile implements AutoCloseable {
  private final Path folder;
  private final Path path;

  ScratchFile(String name) throws IOException {
    folder = Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "trawl");
    path = folder.resolve(name);
  }

  Path path() {
    return path;
  }

  @Override
  public void close() {
    // Windows refuses while the file is mapped, and then Spark removes it with its own.
    if (path.toFile().delete()) {
      folder.toFile().delete();
    }
  }
}

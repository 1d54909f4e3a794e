package dev.trawl.gpu;

import static org.junit.jupiter.api.Assumptions.abort;

import dev.trawl.gpu.cuda.CudaBackend;
import dev.trawl.spi.Device;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Builds and steers the stand-in CUDA driver of {@code test/native}. */
final class StandIn {
  static final Path FOLDER = Path.of("target", "stand-in").toAbsolutePath();

  private static boolean loaded;

  private StandIn() {}

  /** Loads it ahead of JCuda, which then takes it for the system's library of that name. */
  static synchronized void load() {
    if (loaded) {
      return;
    }
    if (!System.getProperty("os.name").equals("Linux")
        || !System.getProperty("os.arch").equals("amd64")) {
      // Not a failure even in CI: JCuda has no native library here.
      abort("needs Linux on x86-64");
    }
    try {
      Host.run(List.of("g++", "--version"), Map.of());
    } catch (IOException | InterruptedException e) {
      throw Host.lacks("g++: " + e.getMessage());
    }
    try {
      Host.run(List.of("test/native/build", FOLDER.toString()), Map.of());
      // Left by a run that failed, these would make the driver wait for ever.
      Files.deleteIfExists(FOLDER.resolve("pause"));
      Files.deleteIfExists(FOLDER.resolve("paused"));
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
    System.load(FOLDER.resolve("libcuda.so.1").toString());
    loaded = true;
  }

  /** Lists the devices after giving the driver these lines of settings. */
  static List<Device> devices(String... settings) {
    load();
    try {
      Files.write(FOLDER.resolve("settings"), List.of(settings));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new CudaBackend().devices(fault -> {});
  }

  /** A device that runs this PTX in place of Trawl's, in groups of at most so many threads. */
  static Device running(String ptx, int threads) throws IOException {
    load();
    Files.writeString(FOLDER.resolve("replacement.ptx"), ptx);
    return devices("replace 1 0", "threads " + threads + " 0").get(0);
  }

  /** The misuses, leaks and faults since the last call. */
  static List<String> takeViolations() throws IOException {
    Path file = FOLDER.resolve("violations");
    List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
    Files.deleteIfExists(file);
    return lines;
  }
}

package dev.trawl.gpu;

import static org.junit.jupiter.api.Assumptions.abort;

import dev.trawl.gpu.cuda.CudaBackend;
import dev.trawl.spi.Device;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
    String library = FOLDER.resolve("libcuda.so.1").toString();
    List<String> command =
        new ArrayList<>(List.of("g++", "test/native/libcuda.cpp", "-o", library));
    command.addAll(List.of("-std=c++17", "-O1", "-fno-strict-aliasing", "-Wno-attributes"));
    command.addAll(List.of("-shared", "-fPIC", "-fvisibility=hidden", "-Wl,-soname,libcuda.so.1"));
    command.addAll(List.of("-I../../kernels", "-DFOLDER=\"" + FOLDER + "\""));
    try {
      Files.createDirectories(FOLDER);
      Files.deleteIfExists(FOLDER.resolve("violations"));
      Host.run(command, Map.of());
    } catch (IOException | InterruptedException e) {
      throw Host.lacks("g++: " + e.getMessage());
    }
    System.load(library);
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
    return new CudaBackend().devices();
  }

  /** The misuses and leaks since the last call. */
  static List<String> takeViolations() throws IOException {
    Path file = FOLDER.resolve("violations");
    List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
    Files.deleteIfExists(file);
    return lines;
  }
}

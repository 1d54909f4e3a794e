package dev.trawl.loader;

import dev.trawl.spi.BackendException;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.security.CodeSource;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Loads the library of the CPU's vector kernels from the first place that works: beside the
 * launcher's jars, the user's cache, or a temporary folder. The last also serves a second class
 * loader, because a JVM lets only one load a given file.
 */
public final class KernelLibrary {
  /** Names a library to load in place of the packed one. */
  private static final String OVERRIDE = "trawl.kernels.library";

  private final Class<?> binding;
  private final Consumer<String> systemLoad;
  private final PackedLibrary packed;

  private KernelLibrary(Class<?> binding, Consumer<String> systemLoad) throws IOException {
    this.binding = binding;
    this.systemLoad = systemLoad;
    this.packed = PackedLibrary.of(binding, Platform.current());
  }

  /**
   * Loads the library that was built with {@code binding}.
   *
   * @param systemLoad calls {@link System#load}, which links a library to its caller's class loader
   *     and asks for native access for its caller's module
   * @throws BackendException if it cannot be loaded
   */
  public static void load(Class<?> binding, Consumer<String> systemLoad) {
    try {
      new KernelLibrary(binding, systemLoad).load();
    } catch (IOException | InvalidPathException e) {
      throw new BackendException(
          "the kernels' library cannot be unpacked: " + e,
          "set XDG_CACHE_HOME or java.io.tmpdir to a folder that can be written to",
          e);
    } catch (UnsatisfiedLinkError e) {
      throw new BackendException(
          "the kernels' library cannot be loaded: " + e.getMessage(),
          "set XDG_CACHE_HOME to a folder that is not mounted noexec, or build Trawl on this machine",
          e);
    } catch (IllegalCallerException e) {
      Module module = binding.getModule();
      throw new BackendException(
          "this JVM denies native access",
          "run it with --enable-native-access="
              + (module.isNamed() ? module.getName() : "ALL-UNNAMED"),
          e);
    }
  }

  private void load() throws IOException {
    String override = System.getProperty(OVERRIDE);
    if (override != null) {
      loadOverride(new File(override));
    } else if (!loadInstalled()) {
      packed.load(systemLoad);
    }
  }

  private void loadOverride(File file) {
    if (!packed.matches(file)) {
      throw new BackendException(
          file + " is not a library of this version's kernels",
          "build it with kernels/cpu/build, or do not set " + OVERRIDE,
          null);
    }
    systemLoad.accept(file.getAbsolutePath());
  }

  private boolean loadInstalled() {
    try {
      File code = codeLocation();
      if (code == null) {
        return false;
      }
      File file =
          code.isDirectory()
              ? new File(code, packed.resource())
              : new File(code.getParentFile(), packed.fileName());
      // A jar may lie in a shared folder, where another user could put a library.
      if (!packed.matches(file) || !FileOwners.same(file.toPath(), code.toPath())) {
        return false;
      }
      systemLoad.accept(file.getAbsolutePath());
      return true;
    } catch (IOException | InvalidPathException | UnsatisfiedLinkError e) {
      return false;
    }
  }

  /** The binding's jar or folder of classes, or null if it is not a local file. */
  private @Nullable File codeLocation() {
    CodeSource source = binding.getProtectionDomain().getCodeSource();
    if (source == null || source.getLocation() == null) {
      return null;
    }
    try {
      return new File(source.getLocation().toURI());
    } catch (URISyntaxException | IllegalArgumentException e) {
      return null;
    }
  }
}

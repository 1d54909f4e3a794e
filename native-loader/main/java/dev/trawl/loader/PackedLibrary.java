package dev.trawl.loader;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.spi.BackendException;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;

/**
 * A library for one platform, as a resource of a module.
 *
 * @param stamp the line that {@code kernels/cpu/build} ends each library of this version with;
 *     empty for a library from elsewhere
 * @param digest a hash of the library's content, or else its version
 */
record PackedLibrary(Module module, String resource, String stamp, String digest) {
  static PackedLibrary of(Class<?> binding, Platform platform) throws IOException {
    String resource =
        binding.getPackageName().replace('.', '/') + "/lib/libtrawl-" + platform + ".so";
    // Asking the class would first search all of the JDK's modules.
    Module module = binding.getModule();
    try (InputStream id = module.getResourceAsStream(resource + ".id")) {
      if (id == null) {
        throw missing(platform);
      }
      String[] lines = new String(id.readAllBytes(), US_ASCII).split("\n", -1);
      return new PackedLibrary(module, resource, lines[0] + "\n", lines[1]);
    }
  }

  /** Gives {@code loader} a library from another project's jar, and returns whether that worked. */
  static boolean loadForeign(String resource, String version, Consumer<String> loader) {
    try {
      new PackedLibrary(PackedLibrary.class.getModule(), resource, "", version).load(loader);
      return true;
    } catch (IOException | InvalidPathException | BackendException | UnsatisfiedLinkError e) {
      return false;
    }
  }

  private static BackendException missing(Platform platform) {
    String name = platform.toString();
    return name.equals("linux-x86_64") || name.equals("linux-aarch64")
        ? new BackendException(
            "this build has no vector kernels for " + name,
            "install a C compiler and build Trawl again, or use the release archive",
            null)
        : new BackendException(
            "there are no vector kernels for " + name, "they need Linux on x86-64 or Arm64", null);
  }

  String fileName() {
    return resource.substring(resource.lastIndexOf('/') + 1);
  }

  /** A file name that no library with other content has. */
  private String contentName() {
    return digest + "-" + fileName();
  }

  /** Whether the file is a library of this version. One that was cut short lacks the stamp too. */
  boolean matches(File file) {
    if (file.length() < stamp.length()) {
      return false;
    }
    try (RandomAccessFile library = new RandomAccessFile(file, "r")) {
      byte[] end = new byte[stamp.length()];
      library.seek(library.length() - end.length);
      library.readFully(end);
      return new String(end, US_ASCII).equals(stamp);
    } catch (IOException e) {
      return false;
    }
  }

  /** Gives {@code loader} the path of a copy in the user's cache, or else in a temporary folder. */
  void load(Consumer<String> loader) throws IOException {
    if (!loadCached(loader)) {
      loadTemporary(loader);
    }
  }

  private boolean loadCached(Consumer<String> loader) {
    try {
      Path file = LibraryCache.folder().resolve(contentName());
      if (!matches(file.toFile())) {
        unpack(file);
      }
      loader.accept(file.toString());
      return true;
    } catch (IOException | InvalidPathException | UnsatisfiedLinkError e) {
      return false;
    }
  }

  private void loadTemporary(Consumer<String> loader) throws IOException {
    Path folder = Files.createTempDirectory("trawl-kernels-").toAbsolutePath();
    Path file = folder.resolve(fileName());
    try {
      unpack(file);
      loader.accept(file.toString());
    } finally {
      // A library stays loaded after its file is deleted.
      file.toFile().delete();
      folder.toFile().delete();
    }
  }

  /** Writes the library so that no process can see a part of it, even after a crash. */
  private void unpack(Path file) throws IOException {
    Path partial = Files.createTempFile(file.getParent(), "partial-", "");
    try (InputStream in = module.getResourceAsStream(resource);
        FileOutputStream out = new FileOutputStream(partial.toFile())) {
      if (in == null) {
        throw new BackendException(
            "the jar lacks " + resource, "keep that resource when repackaging trawl-simd", null);
      }
      in.transferTo(out);
      out.getFD().sync();
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}

package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/** The compressions that can be written, which are all that can be read, by the same names. */
public enum CompressedOutput {
  GZIP,
  BGZIP,
  ZSTD,
  XZ,
  BZIP2,
  LZ4,
  LEGACY_LZ4,
  SNAPPY,
  LZMA;

  /**
   * A stream into {@code out}, which is complete once it is closed, and closes {@code out}. Its
   * bytes are the same for any number of threads.
   */
  public OutputStream open(OutputStream out, int threads) throws IOException {
    return switch (this) {
      case GZIP, BGZIP -> new BlockOutput(out, new GzipEncoder(this == BGZIP), threads);
      case ZSTD -> new BlockOutput(out, new LibraryEncoders.Zstd(), threads);
      case XZ -> new BlockOutput(out, new LibraryEncoders.Xz(), threads);
      case BZIP2 -> new BlockOutput(out, new LibraryEncoders.Bzip2(), threads);
      case LZ4, LEGACY_LZ4 ->
          new BlockOutput(out, new LibraryEncoders.Lz4(this == LEGACY_LZ4), threads);
      case SNAPPY -> new BlockOutput(out, new LibraryEncoders.FramedSnappy(), threads);
      case LZMA -> LibraryEncoders.Lzma.open(out);
    };
  }

  /** Opens the compression that a file's extension names, or returns {@code out} if none. */
  public static OutputStream byEnding(String name, OutputStream out, int threads)
      throws IOException {
    return switch (name.substring(Math.max(0, name.lastIndexOf('.'))).toLowerCase(Locale.ROOT)) {
      case ".gz", ".gzip", ".bgz", ".bgzf" -> BGZIP.open(out, threads);
      case ".zst", ".zstd" -> ZSTD.open(out, threads);
      case ".xz" -> XZ.open(out, threads);
      case ".bz2", ".bzip2" -> BZIP2.open(out, threads);
      case ".lz4" -> LZ4.open(out, threads);
      case ".sz" -> SNAPPY.open(out, threads);
      case ".lzma" -> LZMA.open(out, threads);
      default -> out;
    };
  }

  /** The error for a codec whose library cannot be loaded. */
  public static String unloadable(Compression format, Error cause) {
    if (cause.getCause() instanceof ClassNotFoundException missing) {
      return format
          + " needs a dependency of trawl-formats that is not on the class path: "
          + missing.getMessage();
    }
    return "cannot load the "
        + format
        + " library; set TMPDIR to a folder that is writable and allows programs, or use a pipe with '"
        + format
        + "'";
  }
}

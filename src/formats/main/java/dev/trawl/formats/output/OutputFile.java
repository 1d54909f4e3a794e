package dev.trawl.formats.output;

import static java.util.Objects.requireNonNull;

import dev.trawl.formats.CompressedOutput;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.AtomicFile;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An output file, compressed according to its extension. A regular file is an {@link AtomicFile};
 * pipes and devices are written directly.
 */
public final class OutputFile implements AutoCloseable {
  private final String name;
  private OutputStream stored = OutputStream.nullOutputStream();
  private OutputStream stream = stored;
  private @Nullable AtomicFile file;

  public OutputFile(String name) {
    this.name = name;
  }

  /** A regular file will be no more open than the {@code sources} of its content. */
  public void open(Word word, List<Path> sources, int threads) {
    try {
      Path path = word.path().toAbsolutePath();
      // "/dev/stderr" may be a link to a regular file, which the shell has opened already.
      boolean special =
          Files.exists(path)
              && (!Files.isRegularFile(path)
                  || path.startsWith("/dev/fd")
                  || path.startsWith("/dev/stderr")
                  || path.startsWith("/proc"));
      stored =
          special
              ? Files.newOutputStream(path, StandardOpenOption.APPEND)
              : openAtomic(path, sources);
      stream =
          new BufferedOutputStream(
              CompressedOutput.byEnding(name, stored, threads), 64 * Sizes.KIB);
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  public boolean replacesSameFileAs(OutputFile other) {
    return file != null && other.file != null && file.target().equals(other.file.target());
  }

  /** Takes its bytes, and may be closed before {@link #finish}. */
  public OutputStream stream() {
    return stream;
  }

  /** A way to write rows to it, which must be flushed before {@link #finish}. */
  public Output output() {
    return new Output(stream, name);
  }

  /** Writes the remaining bytes and ends the compressed stream. */
  public void finish() {
    try {
      stream.close();
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  /** Renames a finished file to its final name. */
  public void publish() {
    try {
      if (file != null) {
        file.commit();
      }
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  /** Leaves a compressor unfinished, so that a pipe's reader also sees that the run failed. */
  @Override
  public void close() {
    Failures.closeQuietly(stored);
    if (file != null) {
      file.discard();
    }
  }

  private OutputStream openAtomic(Path path, List<Path> sources) throws IOException {
    if (Files.exists(path) && !Files.isWritable(path)) {
      throw new AccessDeniedException(name);
    }
    // The folder's real path makes two names for one new file compare equal.
    Path folder = requireNonNull(path.getParent()).toRealPath();
    file = new AtomicFile(folder.resolve(path.getFileName()), sources.toArray(new Path[0]));
    // File.deleteOnExit misses a folder whose name is not valid in the locale's encoding.
    Runtime.getRuntime().addShutdownHook(new Thread(file::discard));
    return Channels.newOutputStream(file.channel());
  }
}

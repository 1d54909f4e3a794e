package dev.trawl.internal.store;

import dev.trawl.internal.base.Sizes;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** A file in the making, which takes its name only once it is complete and on disk. */
final class Draft implements Closeable {
  private final Path target;
  private final Path temporary;
  private final FileChannel channel;
  private final OutputStream out;
  private long size = Header.BYTES;

  Draft(Path path) throws IOException {
    target = replaceable(path);
    String unique = Long.toUnsignedString(ThreadLocalRandom.current().nextLong(), 36);
    temporary = target.resolveSibling(".trawl-" + unique + ".tmp");
    channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    // For a process that is told to stop, as by Ctrl-C.
    if (temporary.getFileSystem().equals(FileSystems.getDefault())) {
      temporary.toFile().deleteOnExit();
    }
    out = new BufferedOutputStream(Channels.newOutputStream(channel), 256 * Sizes.KIB);
    try {
      keepPermissions();
      channel.position(size);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** The file that writing to {@code path} would replace: a link is followed, as a shell does. */
  private static Path replaceable(Path path) throws IOException {
    if (!Files.exists(path)) {
      return path;
    }
    if (!Files.isRegularFile(path)) {
      throw new IOException(Files.isDirectory(path) ? "Is a directory" : "not a regular file");
    }
    return path.toRealPath();
  }

  long size() {
    return size;
  }

  Extent append(byte[] chunk) throws IOException {
    Extent extent = new Extent(size, chunk.length, Extent.checksum(chunk, 0, chunk.length));
    out.write(chunk);
    size += chunk.length;
    return extent;
  }

  /** The header goes in last, so that an abandoned draft is never taken for a dictionary. */
  void commit(Header header) throws IOException {
    out.flush();
    channel.position(0);
    out.write(header.toBytes());
    out.flush();
    channel.force(true);
    channel.close();
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(temporary);
    }
  }

  private void keepPermissions() throws IOException {
    PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
    if (old != null && Files.exists(target)) {
      Files.setPosixFilePermissions(temporary, old.readAttributes().permissions());
    }
  }
}

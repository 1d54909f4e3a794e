package dev.trawl.formats.output;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.formats.StoredForm;
import dev.trawl.formats.output.OutputLayout.Target;
import dev.trawl.internal.base.AtomicFile;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Permissions;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes many files, each of which gets its name only when it is complete and on disk. The caller
 * fills one after another, and other threads finish them meanwhile, so small files are compressed
 * in parallel too. The first failure to write is thrown by a later call.
 */
public final class OutputTree implements AutoCloseable {
  /** File systems commit simultaneous requests together, so many threads should wait at once. */
  private static final int THREADS_FOR_WAITING = 32;

  /** About how much text one compressing thread holds. */
  private static final int BYTES_PER_THREAD = 4 * Sizes.MIB;

  private final List<Path> paths;
  private final Map<Path, List<Path>> inputFolders;
  private final int threads;
  private final ExecutorService finishers;

  /** Limits the threads that compress the ends of files, and with them the memory. */
  private final Semaphore compressors;

  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  private final Thread shutdownHook = new Thread(this::abandon, "trawl-output-cleanup");
  private final Set<AtomicFile> unfinished = new HashSet<>();
  private final List<Path> stamps = new ArrayList<>();
  private boolean abandoned;
  private @Nullable Path latestFolder;

  /**
   * A file to write.
   *
   * @param input the file that it must be no more open than
   * @param stamp the folder to create once the file has its name; see {@link Stamps}
   */
  public record Copy(Target target, Path input, Path stamp) {}

  /**
   * Creates the {@code roots}, and deletes what killed runs have left of {@code targets}. Other
   * processes may write other targets in the same folders.
   *
   * @param inputFolders for a folder that may be created, those that it must be no more open than
   */
  public OutputTree(
      List<Target> roots, List<Target> targets, Map<Path, List<Path>> inputFolders, int threads) {
    this.inputFolders = inputFolders;
    for (Target root : roots) {
      try {
        createFolder(root.path());
      } catch (IOException e) {
        throw Failures.of(root.name(), e);
      }
    }
    this.paths = targets.stream().map(Target::path).toList();
    this.threads = threads;
    this.compressors = new Semaphore(threads);
    this.finishers =
        new ThreadPoolExecutor(
            0,
            threads + THREADS_FOR_WAITING,
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            new ThreadPoolExecutor.CallerRunsPolicy());
    AtomicFile.deleteLeftovers(paths);
    Runtime.getRuntime().addShutdownHook(shutdownHook);
  }

  /** Starts a file, which must then be committed or discarded. */
  public Entry create(Copy copy, StoredForm form) {
    Target target = copy.target();
    throwFailure();
    stamps.add(copy.stamp());
    try {
      createFolder(requireNonNull(target.path().getParent()));
      AtomicFile file = register(copy);
      return new Entry(copy, file, form.open(file.stream(), threads));
    } catch (IOException e) {
      throw Failures.of(target.name(), e);
    }
  }

  /** Waits until every committed file has its name. */
  public void finish() {
    awaitFinishers();
    throwFailure();
    // A killed run's JVM can outlive its launcher for a moment, and so the start of this run.
    AtomicFile.deleteLeftovers(paths);
  }

  /** Waits for the committed files, and then has a resumed run make each of them again. */
  public void deleteStamps() {
    awaitFinishers();
    for (Path stamp : stamps) {
      try {
        Files.deleteIfExists(stamp);
      } catch (IOException e) {
        throw Failures.of(stamp.toString(), e);
      }
    }
  }

  /** Lets the committed files finish, and deletes the others. */
  @Override
  public void close() {
    try {
      awaitFinishers();
    } finally {
      abandon();
      try {
        Runtime.getRuntime().removeShutdownHook(shutdownHook);
      } catch (IllegalStateException shuttingDown) {
        // The hook is running, and has nothing left to do.
      }
    }
  }

  /** A file that is being written. */
  public final class Entry {
    private final String name;
    private final Path stamp;
    private final AtomicFile file;
    private final OutputStream stream;
    private long size;

    private Entry(Copy copy, AtomicFile file, OutputStream stream) {
      this.name = copy.target().name();
      this.stamp = copy.stamp();
      this.file = file;
      this.stream = stream;
    }

    /**
     * Appends UTF-8 text.
     *
     * @throws CharacterCodingException if the file's encoding cannot hold it
     */
    public void write(byte[] bytes, int offset, int length) throws CharacterCodingException {
      try {
        stream.write(bytes, offset, length);
        size += length;
      } catch (CharacterCodingException e) {
        throw e;
      } catch (IOException e) {
        throw Failures.of(name, e);
      }
    }

    /**
     * Has the file finished and renamed in the background.
     *
     * @param unreadable is told, on any thread, if reading the input again for its copy fails
     */
    public void commit(Consumer<TrawlException> unreadable) {
      int share = (int) Sizes.clamp(size / BYTES_PER_THREAD, 1, threads);
      compressors.acquireUninterruptibly(share);
      finishers.execute(() -> publish(share, unreadable));
    }

    public void discard() {
      // With the file closed first, the compressor fails at its next write and ends its threads.
      release(file);
      Failures.closeQuietly(stream);
    }

    private void publish(int share, Consumer<TrawlException> unreadable) {
      try {
        try {
          stream.close();
        } finally {
          compressors.release(share);
        }
        file.sync();
        file.commit();
        Files.createDirectories(stamp);
      } catch (UnreadableInput e) {
        unreadable.accept(new TrawlException(String.valueOf(e.getMessage()), e));
      } catch (NoSuchFileException e) {
        fail(
            new TrawlException(
                name + ": its temporary file was deleted; is another run writing it too?", e));
      } catch (IOException e) {
        fail(Failures.of(name, e));
      } catch (RuntimeException | Error e) {
        fail(e);
      } finally {
        release(file);
      }
    }
  }

  private void createFolder(Path folder) throws IOException {
    if (!folder.equals(latestFolder) && !Files.isDirectory(folder)) {
      createFolder(requireNonNull(folder.getParent()));
      try {
        Permissions.createFolder(folder, inputFolders.getOrDefault(folder, List.of()));
      } catch (FileAlreadyExistsException e) {
        // Another shard may have just created it.
        if (!Files.isDirectory(folder)) {
          throw new IOException("Not a directory", e);
        }
      }
    }
    latestFolder = folder;
  }

  private synchronized AtomicFile register(Copy copy) throws IOException {
    if (abandoned) {
      throw interrupted();
    }
    AtomicFile file = AtomicFile.withoutExitCleanup(copy.target().path(), copy.input());
    unfinished.add(file);
    return file;
  }

  private void release(AtomicFile file) {
    Failures.closeQuietly(file);
    synchronized (this) {
      unfinished.remove(file);
    }
  }

  private synchronized void abandon() {
    abandoned = true;
    fail(interrupted());
    unfinished.forEach(AtomicFile::discard);
  }

  private static TrawlException interrupted() {
    return new TrawlException("the run was interrupted");
  }

  private void awaitFinishers() {
    finishers.shutdown();
    try {
      finishers.awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
  }

  private void fail(Throwable cause) {
    failure.compareAndSet(null, cause);
  }

  private void throwFailure() {
    Throwable first = failure.get();
    if (first != null) {
      throw Failures.<RuntimeException>rethrow(first);
    }
  }
}

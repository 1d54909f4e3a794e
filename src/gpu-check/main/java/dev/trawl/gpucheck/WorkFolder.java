package dev.trawl.gpucheck;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A temporary folder and the child that works in it. Neither outlasts this process. */
final class WorkFolder implements AutoCloseable {
  private final Path trawl;
  private final Path folder = Files.createTempDirectory("trawl-gpu-check").toAbsolutePath();
  private @Nullable Process running;
  private boolean closed;

  WorkFolder(Path trawl) throws IOException {
    this.trawl = trawl;
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  Path trawl() {
    return trawl;
  }

  Path folder() {
    return folder;
  }

  /** Runs a command until it ends, or kills it at the deadline. */
  Child run(List<String> command, Deadline deadline) throws IOException {
    Path output = Files.createTempFile(folder, "child", ".out");
    Path errors = Files.createTempFile(folder, "child", ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(output.toFile()).redirectError(errors.toFile());
    // A child that is killed cannot remove its own files.
    builder.environment().put("TMPDIR", folder.toString());
    double coreSeconds = childrensCoreSeconds();
    Deadline started = Deadline.in(0);
    Process process = start(builder);
    process.getOutputStream().close();
    boolean ended = waitFor(process, deadline);
    double seconds = started.secondsAgo();
    kill();
    return new Child(
        ended ? process.exitValue() : -1,
        !ended,
        seconds,
        childrensCoreSeconds() - coreSeconds,
        output,
        errors);
  }

  /** Empties the folder, as far as that is possible. */
  synchronized void clear() {
    try (Stream<Path> files = Files.walk(folder)) {
      files.skip(1).sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // The folder is gone, or a dying child has just removed a file. Closing tries again.
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    kill();
    clear();
    folder.toFile().delete();
  }

  private synchronized Process start(ProcessBuilder builder) throws IOException {
    if (closed) {
      throw new IOException("the check was stopped");
    }
    running = builder.start();
    return running;
  }

  /** It waits only briefly, because a process that is stuck in a driver may never end. */
  private synchronized void kill() {
    if (running != null && running.isAlive()) {
      List<ProcessHandle> descendants = running.descendants().toList();
      running.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
      waitFor(running, Deadline.in(0.3));
    }
    running = null;
  }

  /** The processor time of all children that have ended, which Java has no call for. */
  private static double childrensCoreSeconds() throws IOException {
    Path status = Path.of("/proc/self/stat");
    if (!Files.exists(status)) {
      return 0;
    }
    // The fields cutime and cstime are the 14th and 15th after the name, in hundredths of a second.
    String line = Files.readString(status);
    String[] fields = line.substring(line.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) / 100.0;
  }

  private static boolean waitFor(Process process, Deadline deadline) {
    try {
      return process.waitFor(deadline.nanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}

package dev.trawl.spark;

import dev.trawl.Dictionary;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.spark.internal.HadoopPaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BroadcastBlockId;

/**
 * A dictionary file that is broadcast to the executors, so that they fetch it from each other, and
 * all get the same bytes even if the file is replaced during the job.
 */
final class BroadcastFile implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;

  /** The file is sent in parts, because a broadcast is limited to 2 GB and is read into memory. */
  private static final int PART_BYTES = 32 * Sizes.MIB;

  private final UUID identity = UUID.randomUUID();
  private final ArrayList<Broadcast<byte[]>> parts = new ArrayList<>();
  private final String name;

  // Only the driver has these.
  private final transient SparkContext context;
  private transient volatile boolean closed;

  /** Reads the file at a Hadoop path. */
  BroadcastFile(JavaSparkContext context, String path) {
    this(context, path, () -> open(path, context.hadoopConfiguration()));
  }

  /** Reads a file that messages call {@code name}. */
  BroadcastFile(JavaSparkContext context, String name, Source source) {
    this.context = context.sc();
    this.name = name;
    try (InputStream stream = source.open()) {
      byte[] part;
      do {
        part = stream.readNBytes(PART_BYTES);
        parts.add(context.broadcast(part));
      } while (part.length == PART_BYTES);
    } catch (IOException e) {
      close();
      throw Failures.of(name, e);
    }
  }

  /** Opens the bytes to send. */
  interface Source {
    InputStream open() throws IOException;
  }

  /** The same in each copy of this object, and in no other. */
  UUID identity() {
    return identity;
  }

  /**
   * The result of {@code opener} on a local copy, computed once in each JVM for each type. If it is
   * {@link AutoCloseable}, it is closed when the broadcast ends.
   */
  <T> T shared(Class<T> type, Function<Path, T> opener) {
    requireOpen();
    return OpenedFiles.get(identity, type, () -> unpack(opener), isHeld(parts.get(0).id()));
  }

  /** Fails on the driver if the file is not a dictionary, instead of in every task attempt. */
  BroadcastFile checked() {
    try {
      unpack(Dictionary::open).close();
      return this;
    } catch (TrawlException e) {
      close();
      throw e;
    }
  }

  /** The same failure, with the user's name for the file where it has that of a local copy. */
  TrawlException renamed(TrawlException failure) {
    String message = String.valueOf(failure.getMessage());
    int at = message.indexOf(copyName());
    return at < 0
        ? failure
        : new TrawlException(name + message.substring(at + copyName().length()), failure);
  }

  BroadcastFile requireOpen() {
    if (closed) {
      throw new IllegalStateException(name + ": the dictionary is closed");
    }
    return this;
  }

  /** Ends the broadcast, and frees what was opened: here at once, and on executors soon after. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (!context.isStopped()) {
      parts.forEach(Broadcast::destroy);
    }
    OpenedFiles.release(identity);
  }

  static InputStream open(String path, Configuration configuration) throws IOException {
    org.apache.hadoop.fs.Path file = HadoopPaths.resolve(path, configuration);
    return HadoopPaths.fileSystem(file, configuration).open(file);
  }

  /**
   * Whether this JVM still holds a broadcast that it has read. It does, in memory or on disk, until
   * the driver destroys the broadcast, collects it as garbage, or stops. The test holds only the
   * ID, so that it does not prevent that collection.
   */
  private static BooleanSupplier isHeld(long broadcast) {
    BlockManager blocks = SparkEnv.get().blockManager();
    BlockId block = new BroadcastBlockId(broadcast, "");
    return () -> blocks.getStatus(block).isDefined();
  }

  private <T> T unpack(Function<Path, T> opener) {
    try (ScratchFile scratch = new ScratchFile(copyName())) {
      try (OutputStream out = Files.newOutputStream(scratch.path())) {
        for (Broadcast<byte[]> part : parts) {
          out.write(part.value());
        }
      }
      return opener.apply(scratch.path());
    } catch (IOException e) {
      throw Failures.of("a local copy of " + name, e);
    } catch (TrawlException e) {
      throw renamed(e);
    }
  }

  private String copyName() {
    return identity + ".trawl";
  }

  /** Spark's own message for a destroyed broadcast would not say which dictionary it was. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    requireOpen();
    out.defaultWriteObject();
  }
}

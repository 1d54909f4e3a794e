package dev.trawl.internal.store;

import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.util.ArrayList;
import java.util.List;

/**
 * Maps parts of a file so that they can be unmapped at a chosen time, for which Java 17 has no
 * public method. If a mapper is never closed, its parts are unmapped after it is collected.
 */
abstract class Mapper {
  /**
   * The first release in which arenas are final. From 24 on, the use of Unsafe prints a warning.
   */
  private static final int ARENA_RELEASE = 22;

  static Mapper create() {
    return Runtime.version().feature() >= ARENA_RELEASE ? new WithArena() : new WithUnsafe();
  }

  /** The buffer is valid while this mapper is reachable and not closed. */
  abstract ByteBuffer map(FileChannel file, long position, long size) throws IOException;

  /** Unmaps every part. No thread may be reading one, or read one later. */
  abstract void close();

  private static final class WithUnsafe extends Mapper {
    private final List<ByteBuffer> parts = new ArrayList<>();

    @Override
    ByteBuffer map(FileChannel file, long position, long size) throws IOException {
      ByteBuffer part = file.map(MapMode.READ_ONLY, position, size);
      parts.add(part);
      return part;
    }

    @Override
    void close() {
      try {
        Class<?> unsafe = Class.forName("sun.misc.Unsafe");
        Field instance = unsafe.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        for (ByteBuffer part : parts) {
          unsafe.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), part);
        }
      } catch (ReflectiveOperationException | SecurityException e) {
        // In a runtime without Unsafe, the garbage collector unmaps the parts.
      }
      parts.clear();
    }
  }

  private static final class WithArena extends Mapper {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Class<?> arenaType;
    private final AutoCloseable arena;
    private final Cleaner.Cleanable cleanable;

    WithArena() {
      try {
        arenaType = Class.forName("java.lang.foreign.Arena");
        arena = (AutoCloseable) arenaType.getMethod("ofShared").invoke(null);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("this Java has no arenas", e);
      }
      cleanable = CLEANER.register(this, new Closer(arena));
    }

    @Override
    ByteBuffer map(FileChannel file, long position, long size) throws IOException {
      try {
        Object segment =
            FileChannel.class
                .getMethod("map", MapMode.class, long.class, long.class, arenaType)
                .invoke(file, MapMode.READ_ONLY, position, size, arena);
        return (ByteBuffer)
            Class.forName("java.lang.foreign.MemorySegment")
                .getMethod("asByteBuffer")
                .invoke(segment);
      } catch (InvocationTargetException e) {
        throw Failures.rethrow(e.getTargetException());
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("this Java cannot map a file into an arena", e);
      }
    }

    @Override
    void close() {
      cleanable.clean();
    }
  }

  private record Closer(AutoCloseable arena) implements Runnable {
    @Override
    public void run() {
      try {
        arena.close();
      } catch (Exception e) {
        throw Failures.rethrow(e);
      }
    }
  }
}

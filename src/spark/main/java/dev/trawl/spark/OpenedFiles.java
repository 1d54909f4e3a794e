package dev.trawl.spark;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** What this JVM has made of each {@link BroadcastFile}, for all of its tasks. Thread-safe. */
final class OpenedFiles {
  private static final Executor AFTER_A_SECOND =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS);

  /** What no task uses is collected when the heap is full, and opened again if it is needed. */
  private static final Map<UUID, Map<Class<?>, SoftReference<Object>>> OPENED = new HashMap<>();

  private OpenedFiles() {}

  /**
   * The file's one object of this type, which is closed soon after {@code isLive} turns false.
   * Spark has no way to run code on every executor, so each must notice that for itself.
   */
  static synchronized <T> T get(
      UUID file, Class<T> type, Supplier<T> opener, BooleanSupplier isLive) {
    SoftReference<Object> kept = OPENED.getOrDefault(file, Map.of()).get(type);
    Object opened = kept == null ? null : kept.get();
    if (opened == null) {
      opened = opener.get();
      if (!OPENED.containsKey(file)) {
        watch(file, isLive);
      }
      OPENED.computeIfAbsent(file, key -> new HashMap<>()).put(type, new SoftReference<>(opened));
    }
    return type.cast(opened);
  }

  /** Forgets the file's objects, and closes those that can be closed. */
  static void release(UUID file) {
    Map<Class<?>, SoftReference<Object>> released;
    synchronized (OpenedFiles.class) {
      released = OPENED.remove(file);
    }
    if (released == null) {
      return;
    }
    for (SoftReference<Object> kept : released.values()) {
      if (kept.get() instanceof AutoCloseable resource) {
        try {
          resource.close();
        } catch (Exception e) {
          LoggerFactory.getLogger(OpenedFiles.class).warn("A dictionary was not released", e);
        }
      }
    }
  }

  private static void watch(UUID file, BooleanSupplier isLive) {
    AFTER_A_SECOND.execute(
        () -> {
          if (isLive.getAsBoolean()) {
            watch(file, isLive);
          } else {
            release(file);
          }
        });
  }
}

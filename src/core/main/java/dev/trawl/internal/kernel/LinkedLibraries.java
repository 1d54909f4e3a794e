package dev.trawl.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Finds the bindings to other projects' decoders, which lie in the library of the vector kernels.
 */
final class LinkedLibraries {
  private LinkedLibraries() {}

  /** What {@code createIfLinked} of a class in trawl-simd gives, or null without the kernels. */
  static <T> @Nullable T find(Class<T> type, String binding) {
    if (!Kernels.areInUse()) {
      return null;
    }
    try {
      return type.cast(Class.forName(binding).getMethod("createIfLinked").invoke(null));
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }
}

package dev.trawl.internal.automaton;

import dev.trawl.spi.BfsmTables;
import org.jspecify.annotations.Nullable;

/** Tries B-FSM rules for many streams at once. Its one implementation needs the Vector API. */
interface RuleProbe {
  /** How many streams: two of the widest vectors, so that their gathers overlap. */
  int STREAMS = 32;

  /** A probe of these tables, or null if the JVM was started without the incubator module. */
  static @Nullable RuleProbe load(BfsmTables tables) {
    Module vectors = ModuleLayer.boot().findModule("jdk.incubator.vector").orElse(null);
    if (vectors == null) {
      return null;
    }
    // Were the descriptor to require it, javac would warn everyone who compiles against Trawl.
    RuleProbe.class.getModule().addReads(vectors);
    try {
      return Class.forName(RuleProbe.class.getPackageName() + ".VectorProbe")
          .asSubclass(RuleProbe.class)
          .getDeclaredConstructor(BfsmTables.class)
          .newInstance(tables);
    } catch (ReflectiveOperationException e) {
      // A repackager that drops classes which nothing names has left only the scalar form.
      return null;
    }
  }

  /** Whether gathers become instructions here. Where the JVM imitates them, scalar code wins. */
  boolean hasGathers();

  /**
   * For each {@code i} from {@link #STREAMS} up, in order: if the state {@code sources[i -
   * STREAMS]} has a rule for {@code inputs[i]}, writes its target to {@code states[i]}. The sources
   * may be the states themselves.
   */
  void applyRules(int[] sources, int[] inputs, int[] states);
}

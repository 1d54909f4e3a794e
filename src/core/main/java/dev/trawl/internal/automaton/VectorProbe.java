package dev.trawl.internal.automaton;

import dev.trawl.spi.BfsmTables;
import java.util.List;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Probes with gathers, at the processor's own vector width. No other class names the incubator
 * module or this class, so it is compiled on its own and loaded only where the module is present.
 */
final class VectorProbe implements RuleProbe {
  private static final VectorSpecies<Integer> SPECIES =
      IntVector.SPECIES_PREFERRED.length() <= STREAMS
          ? IntVector.SPECIES_PREFERRED
          : IntVector.SPECIES_512;

  /** The tests, two to a word, because processors gather nothing narrower. */
  private final int[] testPairs;

  private final int[] targets;

  VectorProbe(BfsmTables tables) {
    char[] tests = tables.tests();
    testPairs = new int[tests.length / 2];
    for (int pair = 0; pair < testPairs.length; pair++) {
      testPairs[pair] = tests[2 * pair] | tests[2 * pair + 1] << 16;
    }
    targets = tables.targets();
  }

  @Override
  public boolean hasGathers() {
    String processor = System.getProperty("os.arch");
    return SPECIES.vectorBitSize() >= 256 && List.of("amd64", "x86_64").contains(processor);
  }

  @Override
  public void applyRules(int[] sources, int[] inputs, int[] states) {
    // A gather takes its indexes from an array.
    int[] slots = new int[SPECIES.length()];
    int[] pairs = new int[SPECIES.length()];
    for (int i = STREAMS; i < states.length; i += SPECIES.length()) {
      IntVector state = IntVector.fromArray(SPECIES, sources, i - STREAMS);
      IntVector input = IntVector.fromArray(SPECIES, inputs, i);
      IntVector mask = state.lanewise(VectorOperators.LSHR, BfsmTables.NAME_BITS).and(0xff);
      IntVector slot = state.and(Bfsm.NAME).bitwiseBlend(input, mask);
      slot.intoArray(slots, 0);
      slot.lanewise(VectorOperators.LSHR, 1).intoArray(pairs, 0);
      IntVector test =
          IntVector.fromArray(SPECIES, testPairs, 0, pairs, 0)
              .lanewise(VectorOperators.LSHR, slot.and(1).lanewise(VectorOperators.LSHL, 4));
      IntVector wanted = state.lanewise(VectorOperators.LSHL, 8).or(input);
      VectorMask<Integer> applies = test.and(0xffff).eq(wanted.and(0xffff));
      IntVector.fromArray(SPECIES, states, i)
          .blend(IntVector.fromArray(SPECIES, targets, 0, slots, 0), applies)
          .intoArray(states, i);
    }
  }
}

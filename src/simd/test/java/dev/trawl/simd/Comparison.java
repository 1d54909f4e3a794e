package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * The base of the tests that compare a kernel with its Java form. Each test of a subclass runs once
 * for each kernel set, and again under the sanitizers and the emulator. The core itself runs its
 * Java forms here.
 */
@Tag("comparison")
@ParameterizedClass
@FieldSource("dev.trawl.internal.kernel.Kernels#VECTOR_SETS")
public abstract class Comparison {
  private static final int ROUNDS = Integer.getInteger("trawl.rounds", 3);

  @Parameter String set;

  protected VectorKernels kernels;

  /** One comparison on seeded data. */
  protected interface Round {
    void run(Seeded data);
  }

  @BeforeEach
  void openTheSet() {
    assertThat(Kernels.name()).as("TRAWL_KERNELS").isEqualTo(Kernels.JAVA);
    kernels = KernelSets.open(List.of(set));
  }

  /** Runs the comparison on several seeds. A failure names the set, the case and the seed. */
  protected void compare(Object what, Round round) {
    compare(what, ROUNDS, round);
  }

  /** The same on a third as many seeds, for a slow comparison. */
  protected void compareSlow(Object what, Round round) {
    compare(what, (ROUNDS + 2) / 3, round);
  }

  private void compare(Object what, int rounds, Round round) {
    for (int i = 0; i < rounds; i++) {
      long seed = 1000L * what.toString().hashCode() + i;
      try {
        round.run(new Seeded(seed));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(set + ", " + what + ", seed " + seed, e);
      }
    }
  }
}

package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.spi.Session;
import dev.trawl.testing.Conformance;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/** The CPU backend on the set that {@code TRAWL_KERNELS} forces, or else on the best one. */
@Tag("conformance")
class KernelConformanceTest extends Conformance {
  @BeforeEach
  void requireTheSet() {
    String forced = System.getenv().getOrDefault("TRAWL_KERNELS", "");
    String name = KernelSets.open(forced.isEmpty() ? Kernels.VECTOR_SETS : List.of(forced)).name();
    assertThat(Kernels.name()).isEqualTo(name);
  }

  @Override
  protected Session open(Settings settings) {
    return new CpuSession(settings);
  }

  @Override
  protected List<Engine> engines() {
    return List.of(Engine.AUTO, Engine.FFBF, Engine.LOOKUP, Engine.LOOKUP, Engine.DFA, Engine.BFSM);
  }

  @Override
  protected int tries() {
    return Integer.getInteger("trawl.tries", 250);
  }
}

package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Backends;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The quick self-test, as a search meets it, on PTX that loads and runs but is wrong. */
class MiscompiledPtxTest {
  @Test
  void aForcedBackendWhoseRotationsGiveZeroIsRefused() throws IOException {
    String wrong =
        Kernel.ptx().replaceAll("shf\\.l\\.wrap\\.b32\\s+(\\S+), [^;]+;", "mov.u32 $1, 0;");
    assertThat(wrong).isNotEqualTo(Kernel.ptx());
    StandIn.running(wrong, Driver.LARGEST_GROUP);
    Backends.Request cuda = new Backends.Request("cuda", -1);
    assertThatThrownBy(() -> Backends.open(cuda, warning -> {}))
        .isInstanceOf(TrawlException.class)
        .hasMessageContaining("failed its self-test: the filter lost a hit");
    assertThat(StandIn.takeViolations()).isEmpty();
  }
}

package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.search.Placement;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Backend;
import dev.trawl.spi.DfaTables;
import dev.trawl.testing.CpuBackend;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeclinedTablesTest {
  private static final Scenario SCENARIO =
      new Scenario(
          List.of("a", "a long enough pattern"),
          List.of("a long enough pattern\nnone\n".repeat(5000)),
          MatchRules.EXACT,
          MatchKind.OVERLAPPING,
          Settings.defaults().withEngine(Engine.FFBF).withThreads(2).withBatchBytes(4000),
          Workload.UNKNOWN,
          false);

  @Test
  void aBackendThatRunsOneKindOfTableServesEverySink() {
    Backend backend = new CpuBackend(table -> table instanceof DfaTables, true);
    DeviceOpener opener = new DeviceOpener(new Backends.Request("toy", -1), warning -> {});
    try (DevicePool pool = DevicePool.forced(opener.forced(backend));
        Harness toy = new Harness(SCENARIO, pool);
        Harness cpu = new Harness(SCENARIO, DevicePool.none())) {
      assertThat(toy.matches()).hasSize(15_000).isEqualTo(cpu.matches());
      assertThat(toy.counts()).isEqualTo(cpu.counts());
      assertThat(toy.lines()).isEqualTo(cpu.lines());
      assertThat(toy.search().placement())
          .isEqualTo(new Placement(List.of("automaton"), List.of("filter", "cleanup")));
    }
  }
}

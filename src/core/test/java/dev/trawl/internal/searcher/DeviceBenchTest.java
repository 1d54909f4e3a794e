package dev.trawl.internal.searcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.backend.DeviceReport.Timing;
import dev.trawl.internal.base.Settings;
import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.SecondFilter;
import dev.trawl.spi.Session;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceBenchTest {
  private static final int TEXT_BYTES = 200_000;

  private final Session cpu = new CpuSession(Settings.defaults());
  private long now;
  private long nanosPerSearch;

  @Test
  void comparesSpeedsAndAnswersWithTheCpus() {
    DeviceBench bench =
        new DeviceBench(
            List.of(
                new BenchWorkload("filter", Engine.FFBF, "ACGT", 500, 31, 31, 1000),
                new BenchWorkload("dfa", Engine.DFA, "abcdefgh", 100, 3, 10, 20)),
            TEXT_BYTES,
            () -> now += nanosPerSearch);
    nanosPerSearch = 200_000_000;
    assertThat(bench.run(cpu))
        .containsExactly(
            new Timing("filter", null, TEXT_BYTES, 1e6, 1),
            new Timing("dfa", null, TEXT_BYTES, 1e6, 1));
    nanosPerSearch = 1_000_000_000;
    assertThat(bench.run(new BlindFilter()))
        .containsExactly(
            new Timing("filter", "the counts differ from the CPU's", 0, 0, 0),
            new Timing("dfa", null, 65_536, 65_536, 0.065536));
  }

  private final class BlindFilter implements Session {
    @Override
    public int batchBytes() {
      return cpu.batchBytes();
    }

    @Override
    public FilterScanner load(FilterTables tables) {
      return (text, from, to, hits) -> {};
    }

    @Override
    public AutomatonScanner load(AutomatonTables tables) {
      return cpu.load(tables);
    }

    @Override
    public SecondFilter feed(long[] keys, int count, int words) {
      return cpu.feed(keys, count, words);
    }

    @Override
    public void close() {}
  }
}

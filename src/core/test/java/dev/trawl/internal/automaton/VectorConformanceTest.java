package dev.trawl.internal.automaton;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.base.Settings;
import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.SecondFilter;
import dev.trawl.spi.Session;
import dev.trawl.testing.Conformance;
import java.util.List;

/** The shared tests on the vector form, which is forced even where it would be slow. */
class VectorConformanceTest extends Conformance {
  @Override
  protected Session open(Settings settings) {
    Session cpu = new CpuSession(settings);
    return new Session() {
      @Override
      public int batchBytes() {
        return cpu.batchBytes();
      }

      @Override
      public FilterScanner load(FilterTables tables) {
        return cpu.load(tables);
      }

      @Override
      public AutomatonScanner load(AutomatonTables tables) {
        BfsmTables rules = (BfsmTables) tables;
        return new Tracer(new VectorBfsm(rules, requireNonNull(RuleProbe.load(rules))), true);
      }

      @Override
      public SecondFilter feed(long[] keys, int count, int words) {
        return cpu.feed(keys, count, words);
      }

      @Override
      public void close() {
        cpu.close();
      }
    };
  }

  @Override
  protected List<Engine> engines() {
    return List.of(Engine.BFSM);
  }

  @Override
  protected int tries() {
    return 100;
  }
}

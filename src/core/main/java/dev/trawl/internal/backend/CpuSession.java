package dev.trawl.internal.backend;

import dev.trawl.internal.automaton.CpuAutomatonScanner;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.filter.CpuFilterScanner;
import dev.trawl.internal.filter.CpuSecondFilter;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.SecondFilter;
import dev.trawl.spi.Session;

/** The CPU backend, which is always available and is the reference for the others. */
public record CpuSession(Settings settings) implements Session, Filter.Loader {

  @Override
  public int batchBytes() {
    return settings.batchBytes();
  }

  @Override
  public FilterScanner load(FilterTables tables) {
    VectorKernels kernels = Kernels.vector();
    return kernels == null ? new CpuFilterScanner(tables) : kernels.scanner(tables);
  }

  @Override
  public FilterScanner load(Filter filter) {
    VectorKernels kernels = Kernels.vector();
    return kernels != null ? filter.scannerOf(kernels) : load(filter.tables());
  }

  @Override
  public AutomatonScanner load(AutomatonTables tables) {
    return CpuAutomatonScanner.of(tables, settings);
  }

  @Override
  public SecondFilter feed(long[] keys, int count, int words) {
    return new CpuSecondFilter(keys, count, words);
  }

  @Override
  public void close() {}
}

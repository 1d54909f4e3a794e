package dev.trawl.internal.backend;

import dev.trawl.internal.automaton.AutomatonScanner;
import dev.trawl.internal.automaton.CpuAutomatonScanner;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.filter.CpuFilterScanner;
import dev.trawl.internal.filter.CpuSecondFilter;
import dev.trawl.internal.filter.SecondFilter;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.lookup.PatternTableScanner;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.Scan;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Table;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The CPU in a device's place: the reference of the self-test. A search does not go through it. */
public record CpuSession(Settings settings) implements Session {
  @Override
  public int launchBytes() {
    return settings.batchBytes();
  }

  @Override
  public DeviceText newText(int bytes) {
    return new HeapText(bytes);
  }

  @Override
  public @Nullable LoadedTable load(Table table) {
    if (table instanceof FilterTables filter) {
      FilterScanner scanner = filterScanner(filter);
      return scannerOf((text, found) -> scanner.scan(text.bytes.array(), 0, text.length, found));
    }
    if (table instanceof PatternTable lookup) {
      PatternTableScanner scanner = new PatternTableScanner(lookup, CpuSession::filterScanner);
      return scannerOf(
          (text, found) ->
              scanner.scan(
                  text.bytes.array(), text.length, text.lineEnd, text.otherLineEnd, found));
    }
    if (table instanceof AutomatonTables automaton) {
      AutomatonScanner scanner = CpuAutomatonScanner.of(automaton, settings);
      return scannerOf(
          (text, found) -> scanner.scan(text.bytes.array(), 0, text.length, text.length, found));
    }
    if (table instanceof SecondFilterTable second) {
      SecondFilter filter =
          new CpuSecondFilter(second.keys(), second.keys().length, second.words());
      return scannerOf((text, found) -> testKeys(filter, text, found));
    }
    return null;
  }

  @Override
  public void close() {}

  private static FilterScanner filterScanner(FilterTables filter) {
    VectorKernels kernels = Kernels.vector();
    return kernels == null ? new CpuFilterScanner(filter) : kernels.scanner(filter);
  }

  private static void testKeys(SecondFilter filter, HeapText text, Hits found) {
    long[] keys = new long[text.length / Long.BYTES];
    boolean[] passed = new boolean[keys.length];
    text.bytes.asLongBuffer().get(keys);
    filter.test(keys, keys.length, passed);
    for (int i = 0; i < keys.length; i++) {
      if (passed[i]) {
        found.add(i * Long.BYTES, 0);
      }
    }
  }

  private static LoadedTable scannerOf(BiConsumer<HeapText, Hits> search) {
    return text ->
        new Scan() {
          @Override
          public boolean await() {
            return true;
          }

          @Override
          public void read(int from, int to, boolean onePerLine, Hits found) {
            search.accept(
                (HeapText) text,
                (position, value) -> {
                  if (position >= from && position < to) {
                    found.add(position, value);
                  }
                });
          }
        };
  }

  private static final class HeapText implements DeviceText {
    final ByteBuffer bytes;
    int length;
    byte lineEnd;
    byte otherLineEnd;

    HeapText(int size) {
      bytes = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public ByteBuffer bytes() {
      return bytes;
    }

    @Override
    public void send(int length, byte lineEnd, byte otherLineEnd) {
      this.length = length;
      this.lineEnd = lineEnd;
      this.otherLineEnd = otherLineEnd;
    }

    @Override
    public void close() {}
  }
}

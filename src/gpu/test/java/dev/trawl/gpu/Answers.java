package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.backend.BlockingScan;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.LookupCheck;
import dev.trawl.internal.backend.OpenDevice;
import dev.trawl.internal.backend.SelfTestData;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Settings;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** What a session's kernels answer, in a form that can be compared with the CPU's. */
final class Answers {
  static final Session CPU = new CpuSession(Settings.defaults());

  private Answers() {}

  /** A table on a session. */
  record Loaded(Session session, LoadedTable scanner) {}

  static Loaded load(Session session, Table table) {
    return new Loaded(session, session.load(table));
  }

  /** Sorted, with any repeats kept. */
  static long[] hits(Loaded filter, byte[] text, int from, int to) {
    return Arrays.stream(marks(filter, text, from, to, to)).sorted().toArray();
  }

  static long[] marks(Loaded table, byte[] text, int from, int to, int limit) {
    LongList marks = new LongList();
    Hits before =
        (position, value) -> {
          if (position < to) {
            marks.add((long) position << 32 | value);
          }
        };
    assertThat(BlockingScan.ofText(table.session(), table.scanner(), text, from, limit, before))
        .isTrue();
    return marks.toArray();
  }

  static boolean[] sifted(Session session, int keyCount, int fed, int words) {
    long[] keys = new Random(keyCount).longs(keyCount).toArray();
    boolean[] passed = new boolean[keyCount];
    try (LoadedTable filter =
        session.load(new SecondFilterTable(Arrays.copyOf(keys, fed), words))) {
      assertThat(BlockingScan.ofKeys(session, filter, keys, keyCount, passed)).isTrue();
    }
    return passed;
  }

  /** A pool of one device, which falls back to the CPU if it has {@code warnings}. */
  static DevicePool pool(String backend, Session session, Consumer<String> warnings) {
    return DevicePool.forced(
        List.of(new OpenDevice(backend, OpenDevice.ONLY_DEVICE, session, warnings)));
  }

  /** A filter that passes every window of each of {@code rotations} lengths. */
  static FilterTables passingAll(int rotations) {
    int[] windows = new int[rotations];
    Arrays.setAll(windows, rotation -> rotation + 1);
    long[] ones = {-1};
    return new FilterTables(
        List.of(new FilterTables.Gate(1, false, 1, new byte[0], ones, windows, new int[rotations])),
        ones);
  }

  /** Every kernel's answer to a specimen. */
  static List<String> all(Session session, SelfTestData data) {
    byte[] text = data.text();
    int length = data.length();
    AutomatonTables dfa = data.automaton(Engine.DFA);
    AutomatonTables bfsm = data.automaton(Engine.BFSM);
    return List.of(
        Arrays.toString(hits(load(session, data.filter()), text, 0, length)),
        Arrays.toString(sifted(session, 2000, 1000, 100)),
        data.lookups().stream()
            .map(table -> LookupCheck.passes(session, session.load(table), table, data))
            .toList()
            .toString(),
        Arrays.toString(marks(load(session, dfa), text, 0, length, length)),
        Arrays.toString(marks(load(session, bfsm), text, 0, length, length)));
  }
}

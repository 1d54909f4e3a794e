package dev.trawl.internal.automaton;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.DfaTables;
import dev.trawl.spi.Hits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Several machines in place of one that is too large for a B-FSM's slots or for a device's largest
 * allocation. Each has some of the patterns and reads all of the text, and the longest pattern at
 * each position is kept. Their results are indexes into the whole set.
 */
public final class DealtMachine implements Machine {
  /** The marks of this much text are held at once. */
  private static final int STEP = 256 * Sizes.KIB;

  private final PrefixChains chains;
  private final Engine engine;
  private final long largestArrayBytes;
  private final long room;
  private final long budget;
  private final List<StateMachine> machines = new ArrayList<>();

  DealtMachine(PrefixChains chains, Engine engine, long largestArrayBytes, long room, long budget) {
    this.chains = chains;
    this.engine = engine;
    this.largestArrayBytes = largestArrayBytes;
    this.room = room;
    this.budget = budget;
    deal(chains.patterns().distinct());
  }

  /** One scanner for those of several machines, each of which has some of the patterns. */
  public static CountingScanner merging(List<AutomatonScanner> scanners, PatternSet patterns) {
    return new Merger(scanners, patterns);
  }

  static boolean fits(AutomatonTables tables, long largestArrayBytes) {
    int longest;
    if (tables instanceof DfaTables dfa) {
      longest =
          Math.max(dfa.rows().length, Math.max(dfa.firstChild().length, dfa.stateOf().length));
    } else {
      BfsmTables bfsm = (BfsmTables) tables;
      longest = Math.max(bfsm.targets().length, bfsm.results().length);
    }
    return (long) Integer.BYTES * longest <= largestArrayBytes;
  }

  List<AutomatonTables> tablesOfEach() {
    return machines.stream().map(machine -> requireNonNull(machine.tables())).toList();
  }

  @Override
  public Engine engine() {
    return engine;
  }

  @Override
  public long bytes() {
    return machines.stream().mapToLong(Machine::bytes).sum();
  }

  @Override
  public CountingScanner scanner(boolean interleaved) {
    return merging(
        machines.stream().<AutomatonScanner>map(machine -> machine.scanner(interleaved)).toList(),
        chains.patterns());
  }

  /** Halves the patterns until they fit. A device refuses a single one that does not. */
  private void deal(int[] indexes) {
    int middle = indexes.length / 2;
    for (int[] half :
        List.of(
            Arrays.copyOf(indexes, middle), Arrays.copyOfRange(indexes, middle, indexes.length))) {
      if (half.length > 0 && !addMachineOf(half)) {
        deal(half);
      }
    }
  }

  private boolean addMachineOf(int[] indexes) {
    StateMachine machine;
    try {
      machine = compile(indexes);
    } catch (ClusterPacker.Full e) {
      return false;
    }
    return (indexes.length == 1 || fits(requireNonNull(machine.tables()), largestArrayBytes))
        && machines.add(machine);
  }

  private StateMachine compile(int[] indexes) {
    PatternSet all = chains.patterns();
    PatternSet some = new PatternSet(MatchRules.EXACT);
    for (int index : indexes) {
      some.add(all.bytes(), all.start(index), all.length(index), index);
    }
    Nfa nfa =
        requireNonNull(new NfaBuilder(some, new PrefixChains(some), 1).build(Integer.MAX_VALUE));
    for (int node = 0; node < nfa.size(); node++) {
      nfa.results[node] =
          nfa.results[node] == PrefixChains.NONE ? PrefixChains.NONE : indexes[nfa.results[node]];
    }
    if (engine == Engine.BFSM) {
      return new Bfsm(new BfsmCompiler(nfa).compile(some.longest(), room - bytes(), budget));
    }
    long hotBytes = Math.min(largestArrayBytes / 2, Automaton.MOST_HOT_BYTES);
    return new DfaCompiler(nfa, chains, Settings.defaults())
        .compile(some.longest(), Workload.UNKNOWN, hotBytes);
  }

  private record Merger(List<AutomatonScanner> scanners, PatternSet patterns)
      implements CountingScanner {
    @Override
    public void scan(byte[] text, int from, int to, int limit, Hits marks) {
      int step = Math.max(STEP, 2 * patterns.longest());
      for (long start = from; start < to; start += step) {
        LongList found = new LongList();
        for (AutomatonScanner scanner : scanners) {
          scanner.scan(
              text,
              (int) start,
              (int) Math.min(to, start + step),
              limit,
              (position, result) -> found.add((long) position << 32 | result));
        }
        found.sortDistinct();
        giveLongest(found, marks);
      }
    }

    @Override
    public long count(byte[] text, int from, int to, int limit, PrefixChains chains) {
      long[] total = {0};
      scan(text, from, to, limit, (position, result) -> total[0] += chains.size(result));
      return total[0];
    }

    private void giveLongest(LongList found, Hits marks) {
      for (int i = 0; i < found.size(); ) {
        int position = (int) (found.get(i) >>> 32);
        int longest = (int) found.get(i);
        for (i++; i < found.size() && found.get(i) >>> 32 == position; i++) {
          int other = (int) found.get(i);
          longest = patterns.length(other) > patterns.length(longest) ? other : longest;
        }
        marks.add(position, longest);
      }
    }
  }
}

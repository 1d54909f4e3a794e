package dev.trawl.internal.automaton;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.TrieTables;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.Table;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Some patterns and a machine that finds them. Its results are indexes into the set. Immutable. */
public final class Automaton implements Accountable, Loadable {
  /** What the NFA and the DFA's cold form take for each state. */
  private static final int BYTES_PER_STATE = 17;

  static final int MOST_HOT_BYTES = 32 * Sizes.MIB;

  private final PatternSet patterns;
  private final PrefixChains chains;
  private final Machine machine;

  /** The NFA's number of states, or 0 for the trie, which has no NFA. */
  private final int states;

  private Automaton(PatternSet patterns, PrefixChains chains, Machine machine, int states) {
    this.patterns = patterns;
    this.chains = chains;
    this.machine = machine;
    this.states = states;
  }

  /**
   * Builds an automaton of non-empty patterns.
   *
   * @throws TrawlException if its tables would exceed {@code mostBytes}
   */
  public static Automaton build(
      PatternSet patterns, Engine engine, Workload workload, long mostBytes, Settings settings) {
    long room = mostBytes - patterns.footprint();
    if (engine != Engine.NFA
        && engine != Engine.BFSM
        && settings.uses(Optimization.CHARACTER_TRIE)
        && TrieBuilder.pays(patterns)) {
      Automaton trie = trieOf(patterns, room, settings.threads(), Kernels.vector());
      if (trie != null) {
        return trie;
      }
    }
    PrefixChains chains = new PrefixChains(patterns);
    Nfa nfa = new NfaBuilder(patterns, chains, settings.threads()).build(room / BYTES_PER_STATE);
    if (nfa == null) {
      throw tooLarge(
          engine, "up to " + Sizes.describe(mostBytes(patterns.totalBytes())), mostBytes);
    }
    room -= (long) BYTES_PER_STATE * nfa.size();
    long hotBytes = Math.min(room, MOST_HOT_BYTES);
    Machine machine =
        switch (engine) {
          case NFA -> nfa;
          case BFSM -> bfsmOf(nfa, chains, room, mostBytes);
          case AUTO, FFBF, DFA, LOOKUP ->
              new DfaCompiler(nfa, chains, settings)
                  .compile(patterns.longest(), workload, hotBytes);
        };
    return new Automaton(patterns, chains, machine, nfa.size());
  }

  /**
   * The trie over characters, whether or not it is faster. Null if the patterns cannot have one.
   */
  public static @Nullable Automaton trieOf(
      PatternSet patterns, long room, int threads, @Nullable VectorKernels kernels) {
    TrieBuilder.Built built = TrieBuilder.build(patterns, room, threads, kernels);
    return built == null ? null : new Automaton(patterns, built.chains(), built.trie(), 0);
  }

  private static Machine bfsmOf(Nfa nfa, PrefixChains chains, long room, long budget) {
    try {
      return new Bfsm(new BfsmCompiler(nfa).compile(chains.patterns().longest(), room, budget));
    } catch (ClusterPacker.Full e) {
      return new DealtMachine(chains, Engine.BFSM, Long.MAX_VALUE, room, budget);
    }
  }

  /** The most memory that an automaton of this many pattern bytes needs, dense rows aside. */
  public static long mostBytes(long patternBytes) {
    return patternBytes * (BYTES_PER_STATE + 2);
  }

  /** A budget in which these patterns surely fit: {@code room}, unless they are very short. */
  public static long budgetFor(long patterns, long patternBytes, long room) {
    return Math.max(room, mostBytes(patternBytes) + 16 * patterns + Sizes.KIB);
  }

  /** Whether such a list is likely to get the trie over characters in place of the DFA. */
  public static boolean prefersTrie(long patternBytes, double continuationShare) {
    return TrieBuilder.pays(patternBytes, continuationShare);
  }

  /** The most memory that a DFA of these patterns needs to give every state a dense row. */
  public static long mostDenseBytes(PatternSet patterns) {
    BitSet alphabet = new BitSet();
    for (int i = 0; i < patterns.totalBytes(); i++) {
      alphabet.set(patterns.bytes()[i] & 0xff);
    }
    // A row also has a column for all other bytes, and the state's result.
    long rowBytes = 4L * (alphabet.cardinality() + 2);
    return patterns.footprint() + (patterns.totalBytes() + 1L) * (BYTES_PER_STATE + rowBytes);
  }

  public static TrawlException tooLarge(Engine engine, String size, long mostBytes) {
    return new TrawlException(
        "the "
            + engine.name().toLowerCase(Locale.ROOT)
            + " engine needs "
            + size
            + " for these patterns and the budget for tables is "
            + Sizes.describe(mostBytes)
            + "; raise --memory or use --engine auto");
  }

  public PatternSet patterns() {
    return patterns;
  }

  public PrefixChains chains() {
    return chains;
  }

  Machine machine() {
    return machine;
  }

  public Engine engine() {
    return machine.engine();
  }

  public int states() {
    return machine instanceof CharacterTrie trie ? trie.states() : states;
  }

  @Override
  public long footprint() {
    return machine.bytes() + patterns.footprint();
  }

  /** The size of all that a scan reads. */
  public long tableBytes() {
    return machine.bytes();
  }

  /** Whether a device could run it. */
  public boolean hasTables() {
    return machine instanceof DealtMachine || machine.tables() != null;
  }

  @Override
  public List<Table> tablesWithin(long largestArrayBytes) {
    List<AutomatonTables> whole =
        machine instanceof DealtMachine dealt
            ? dealt.tablesOfEach()
            : List.of(requireNonNull(tables()));
    return List.copyOf(
        whole.stream().allMatch(each -> DealtMachine.fits(each, largestArrayBytes))
            ? whole
            : new DealtMachine(chains, engine(), largestArrayBytes, Long.MAX_VALUE, Long.MAX_VALUE)
                .tablesOfEach());
  }

  /** The tables of a single DFA or B-FSM, or null if this machine has another form. */
  public @Nullable AutomatonTables tables() {
    return machine.tables();
  }

  /** The tables of the trie over characters, or null if this machine has another form. */
  public @Nullable TrieTables trieTables() {
    return machine instanceof CharacterTrie trie ? trie.layout : null;
  }

  /** The indexes of the patterns that occur in {@code text[from, to)}. */
  public BitSet occurringIn(byte[] text, int from, int to) {
    BitSet found = new BitSet();
    cpuScanner(true)
        .scan(
            text,
            from,
            to,
            to,
            (position, longest) -> {
              for (int p = longest;
                  p != PrefixChains.NONE && !found.get(p);
                  p = chains.shorter(p)) {
                found.set(p);
              }
            });
    return found;
  }

  public CountingScanner cpuScanner(boolean interleaved) {
    return machine.scanner(interleaved);
  }
}

package dev.trawl.bench;

import static dev.trawl.bench.Workload.FEW;
import static dev.trawl.bench.Workload.IOCS;
import static dev.trawl.bench.Workload.PHRASES;
import static dev.trawl.bench.Workload.RANDOM;
import static dev.trawl.bench.Workload.SIGNATURES;
import static dev.trawl.bench.Workload.URLS;
import static dev.trawl.bench.Workload.WORDS;

import dev.trawl.internal.base.Optimization;
import java.util.List;

/** Two ways to run a workload, which differ in one thing. */
record Idea(String title, Workload workload, Variant with, Variant without) {
  /** Options for Trawl, and for its JVM. */
  record Variant(String options, String javaOptions) {
    Variant(String options) {
      this(options, "");
    }

    boolean forcesEngine() {
      return options.contains("--engine");
    }
  }

  static final List<Idea> ALL =
      List.of(
          toggle("feed-forward, against lookup", RANDOM, Optimization.FEED_FORWARD),
          engines("lookup, against feed-forward", PHRASES, "lookup", "ffbf"),
          toggle("shuffle prefilter", FEW, Optimization.SHUFFLE_PREFILTER),
          toggle("cache-resident part", SIGNATURES, Optimization.CACHED_FRONT),
          toggle("stride", RANDOM, Optimization.STRIDE),
          toggle("stride", IOCS, Optimization.STRIDE),
          toggle("context front", SIGNATURES, Optimization.CONTEXT_FRONT),
          toggle("mapped list", URLS, Optimization.MAPPED_LIST),
          toggle("a gate's alphabet", PHRASES, Optimization.GATE_ALPHABET),
          toggle("a gate's alphabet", IOCS, Optimization.GATE_ALPHABET),
          toggle("rare windows", PHRASES, Optimization.RARE_WINDOWS),
          toggle("interleaving", WORDS, Optimization.INTERLEAVING),
          toggle("hot states", WORDS, Optimization.HOT_STATES),
          toggle("state shuffling", WORDS, Optimization.STATE_SHUFFLING),
          toggle("alphabet shuffling", WORDS, Optimization.ALPHABET_SHUFFLING),
          toggle("replication", WORDS, Optimization.REPLICATION),
          engines("DFA, against NFA", WORDS, "dfa", "nfa"),
          engines("B-FSM, against NFA", WORDS, "bfsm", "nfa"),
          engines("B-FSM, against DFA", WORDS, "bfsm", "dfa"),
          engines("B-FSM, against DFA", SIGNATURES, "bfsm", "dfa"),
          threads(RANDOM),
          threads(WORDS));

  private static Idea toggle(String title, Workload workload, Optimization technique) {
    Variant usual = new Variant("");
    Variant flipped =
        new Variant(usual.options, usual.javaOptions + " -Dtrawl.toggle=" + technique.name());
    return Optimization.defaults().contains(technique)
        ? new Idea(title, workload, usual, flipped)
        : new Idea(title + " (off by default)", workload, flipped, usual);
  }

  private static Idea engines(String title, Workload workload, String with, String without) {
    return new Idea(
        title, workload, new Variant("--engine=" + with), new Variant("--engine=" + without));
  }

  private static Idea threads(Workload workload) {
    return new Idea("all cores, against one", workload, new Variant(""), new Variant("-j1"));
  }
}

package dev.trawl.simd;

import static dev.trawl.simd.KmerIndexTest.reverseComplement;

import dev.trawl.internal.sink.Coverage;
import dev.trawl.seq.Query;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** What the searches for K-mers must answer, from sets of strings. Written for clarity alone. */
final class PlainKmerSets {
  /** A pattern's K-mer, by its first offset there, at a start of one mate. */
  record Hit(int mate, int start, int pattern, int offset, boolean reversed) {}

  private final Query query;
  private final List<String> patterns;

  /** For each pattern, where each of its K-mers first starts. */
  private final List<Map<String, Integer>> sets = new ArrayList<>();

  PlainKmerSets(Query query, List<String> patterns, List<String> except, double leastEntropy) {
    this.query = query;
    this.patterns = patterns;
    Set<String> excepted = new HashSet<>();
    for (String sequence : except) {
      excepted.addAll(kmers(sequence));
      excepted.addAll(kmers(reverseComplement(sequence)));
    }
    for (String pattern : patterns) {
      Map<String, Integer> set = new HashMap<>();
      List<String> kmers = kmers(pattern);
      for (int at = 0; at < kmers.size(); at++) {
        set.putIfAbsent(kmers.get(at), at);
      }
      set.keySet()
          .removeIf(
              kmer ->
                  excepted.contains(kmer)
                      || (query.skipsAmbiguous() && kmer.contains("N"))
                      || (leastEntropy > 0 && entropy(kmer) < leastEntropy));
      sets.add(set);
    }
  }

  /** In the order of locate. */
  List<Hit> hits(List<String> mates) {
    List<Hit> hits = new ArrayList<>();
    for (int mate = 0; mate < mates.size(); mate++) {
      List<String> kmers = kmersOfRead(mates.get(mate));
      for (int start = 0; start < kmers.size(); start++) {
        List<String> strands = List.of(kmers.get(start), reverseComplement(kmers.get(start)));
        for (int pattern = 0; pattern < sets.size(); pattern++) {
          for (int strand = 0; strand < (query.bothStrands() ? 2 : 1); strand++) {
            Integer offset = sets.get(pattern).get(strands.get(strand));
            if (offset != null) {
              hits.add(new Hit(mate, start, pattern, offset, strand == 1));
            }
          }
        }
      }
    }
    hits.sort(
        Comparator.comparingInt(Hit::mate)
            .thenComparingInt(Hit::start)
            .thenComparingInt(Hit::pattern)
            .thenComparingInt(Hit::offset));
    return hits;
  }

  /** One hit for each distinct start. */
  static List<Hit> places(List<Hit> hits) {
    Set<List<Integer>> seen = new HashSet<>();
    return hits.stream().filter(hit -> seen.add(List.of(hit.mate(), hit.start()))).toList();
  }

  boolean meets(List<Hit> hits, List<String> mates, int least, int percent) {
    int[] byMate = new int[2];
    places(hits).forEach(hit -> byMate[hit.mate()]++);
    int kmers = mates.stream().mapToInt(mate -> kmersOfRead(mate).size()).sum();
    return Math.max(byMate[0], byMate[1]) >= least
        && 100 * (byMate[0] + byMate[1]) >= percent * kmers;
  }

  /** The row of a pattern that has had hits in these places. */
  Coverage.Row coverage(int pattern, List<Hit> places) {
    Map<String, Integer> counts = new HashMap<>();
    places.forEach(hit -> counts.merge(canonical(kmerOf(hit)), 1, Integer::sum));
    List<Integer> sorted = counts.values().stream().sorted().toList();
    return new Coverage.Row(
        counts.size(),
        sets.get(pattern).keySet().stream().map(this::canonical).distinct().count(),
        sorted.isEmpty() ? 0 : sorted.get((sorted.size() - 1) / 2));
  }

  String kmerOf(Hit hit) {
    return patterns.get(hit.pattern()).substring(hit.offset(), hit.offset() + query.k());
  }

  private String canonical(String kmer) {
    return query.bothStrands() ? Collections.min(List.of(kmer, reverseComplement(kmer))) : kmer;
  }

  private List<String> kmersOfRead(String read) {
    int again = query.circular() ? Math.min(read.length(), query.k() - 1) : 0;
    return kmers(read + read.substring(0, again));
  }

  private List<String> kmers(String sequence) {
    return IntStream.rangeClosed(0, sequence.length() - query.k())
        .mapToObj(at -> sequence.substring(at, at + query.k()))
        .toList();
  }

  private static double entropy(String kmer) {
    int triples = kmer.length() - 2;
    Map<String, Integer> counts = new HashMap<>();
    for (int at = 0; at < triples; at++) {
      counts.merge(kmer.substring(at, at + 3), 1, Integer::sum);
    }
    return counts.values().stream()
            .mapToDouble(count -> (double) count / triples)
            .map(share -> -share * Math.log(share))
            .sum()
        / Math.log(Math.min(64, triples));
  }
}

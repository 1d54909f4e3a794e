package dev.trawl.seq;

import dev.trawl.internal.sink.CountSink;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The definition of a hit, written for clarity alone. */
final class Naive {
  private static final String LETTERS = "ACGTRYSWKMBDHVN";
  private static final String COMPLEMENTS = "TGCAYRSWMKVHDBN";
  private static final List<String> MEANINGS =
      List.of("A C G T AG CT CG AT GT AC CGT AGT ACT ACG ACGT".split(" ", -1));

  private Naive() {}

  record Hit(
      int pattern,
      String probe,
      boolean reversed,
      int start,
      int end,
      String matched,
      int mismatches) {}

  static String fold(String letters) {
    return letters.toUpperCase(Locale.ROOT).replace('U', 'T');
  }

  static String reverseComplement(String letters) {
    StringBuilder result = new StringBuilder();
    letters.chars().forEach(c -> result.append(COMPLEMENTS.charAt(LETTERS.indexOf(c))));
    return result.reverse().toString();
  }

  static List<Hit> hits(List<String> patterns, String sequence, Query query) {
    String text = fold(query.circular() ? sequence + sequence : sequence);
    List<Hit> hits = new ArrayList<>();
    for (int start = 0; start < sequence.length(); start++) {
      for (int index = 0; index < patterns.size(); index++) {
        String pattern = patterns.get(index);
        int length = query.k() == 0 ? pattern.length() : query.k();
        if (start + length > text.length()) {
          continue;
        }
        String window = text.substring(start, start + length);
        List<String> strands = List.of(window, reverseComplement(window));
        boolean[] done = {false, !query.bothStrands()};
        for (int at = 0; at + length <= pattern.length(); at++) {
          String probe = pattern.substring(at, at + length);
          if (query.skipsAmbiguous() && !fold(probe).matches("[ACGT]*")) {
            continue;
          }
          for (int strand = 0; strand < 2; strand++) {
            int mismatches = mismatches(fold(probe), strands.get(strand), query.degenerate());
            if (!done[strand] && mismatches <= query.substitutions()) {
              hits.add(
                  new Hit(
                      index,
                      probe,
                      strand == 1,
                      start,
                      start + length,
                      strands.get(strand),
                      mismatches));
              done[strand] = true;
            }
          }
        }
      }
    }
    return hits;
  }

  /** The hits between two flanks. On a circle, those that may need its end come last. */
  static List<Hit> flankedHits(
      List<String> patterns,
      String sequence,
      Query query,
      List<String> before,
      List<String> after) {
    if (query.indels() > 0) {
      return NaiveSites.sites(patterns, sequence, query, before, after);
    }
    int reach =
        Stream.concat(before.stream(), after.stream()).mapToInt(String::length).max().orElse(0);
    String text = fold(query.circular() ? sequence + sequence : sequence);
    List<Hit> kept = new ArrayList<>();
    List<Hit> wrapped = new ArrayList<>();
    for (Hit hit : hits(patterns, sequence, query)) {
      List<String> left = hit.reversed() ? reverseComplements(after) : before;
      List<String> right = hit.reversed() ? reverseComplements(before) : after;
      int shift = query.circular() && hit.start() < reach ? sequence.length() : 0;
      int start = hit.start() + shift;
      int end = hit.end() + shift;
      if (end <= text.length()
          && (shift == 0 || start >= reach)
          && surround(left, right, text, start, end)) {
        (shift == 0 ? kept : wrapped).add(hit);
      }
    }
    kept.addAll(wrapped);
    return kept;
  }

  static boolean surround(List<String> left, List<String> right, String text, int start, int end) {
    return (left.isEmpty()
            || left.stream().anyMatch(each -> liesAt(each, text, start - each.length())))
        && (right.isEmpty() || right.stream().anyMatch(each -> liesAt(each, text, end)));
  }

  static boolean allows(char letter, char inText, boolean degenerate) {
    return degenerate
        ? MEANINGS.get(LETTERS.indexOf(letter)).indexOf(inText) >= 0
        : letter == inText;
  }

  private static List<String> reverseComplements(List<String> flanks) {
    return flanks.stream().map(Naive::reverseComplement).toList();
  }

  private static boolean liesAt(String codes, String text, int at) {
    return at >= 0
        && at + codes.length() <= text.length()
        && mismatches(codes, text.substring(at), true) == 0;
  }

  /** The patterns that the hits of one record or pair count for, once for each count. */
  static List<Integer> counted(List<List<Hit>> mates, List<String> patterns, CountSink.Unit unit) {
    List<Hit> hits = mates.stream().flatMap(List::stream).toList();
    int[] kmers = new int[patterns.size()];
    for (List<Hit> mate : mates) {
      mate.stream()
          .map(hit -> List.of(hit.pattern(), hit.start()))
          .distinct()
          .forEach(place -> kmers[place.get(0)]++);
    }
    Comparator<Hit> order =
        unit == CountSink.Unit.MOST_MATCHES
            ? Comparator.comparingInt(hit -> -kmers[hit.pattern()])
            : Comparator.comparingInt(Hit::mismatches)
                .thenComparingInt(hit -> -patterns.get(hit.pattern()).length());
    List<Integer> best =
        hits.stream()
            .filter(hit -> order.compare(hit, Collections.min(hits, order)) == 0)
            .map(Hit::pattern)
            .distinct()
            .toList();
    return switch (unit) {
      case MATCHES -> hits.stream().map(Hit::pattern).toList();
      case RECORDS -> hits.stream().map(Hit::pattern).distinct().toList();
      case BEST, MOST_MATCHES ->
          best.stream().map(each -> fold(patterns.get(each))).distinct().count() == 1
              ? best
              : List.of();
    };
  }

  private static int mismatches(String probe, String window, boolean degenerate) {
    int differences = 0;
    for (int i = 0; i < probe.length(); i++) {
      differences += allows(probe.charAt(i), window.charAt(i), degenerate) ? 0 : 1;
    }
    return differences;
  }
}

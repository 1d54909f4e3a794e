package dev.trawl.seq;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The definition of a site with edits, by plain dynamic programming from every start. */
final class NaiveSites {
  /** A cost is this for each edit, and one more for each gap. */
  static final int EDIT = 1000;

  private NaiveSites() {}

  private record Alignment(int start, int end, int cost) {
    boolean beats(Alignment other) {
      return (start == other.start || end == other.end)
          && (cost < other.cost || (cost == other.cost && end - start > other.end - other.start));
    }
  }

  /** On a circle, those that start in its first letters come last. */
  static List<Naive.Hit> sites(
      List<String> patterns,
      String sequence,
      Query query,
      List<String> before,
      List<String> after) {
    int flank =
        Stream.concat(before.stream(), after.stream()).mapToInt(String::length).max().orElse(0);
    int length = sequence.length();
    String text = Naive.fold(sequence);
    int first = 0;
    if (query.circular() && length > 0) {
      int around = 2 * length + 3 * query.indels() + 2 * flank;
      text = text.repeat(around / length + 1).substring(0, around);
      first = flank + 2 * query.indels();
    }
    List<Naive.Hit> hits = new ArrayList<>();
    for (int index = 0; index < patterns.size(); index++) {
      for (boolean reversed : query.bothStrands() ? List.of(false, true) : List.of(false)) {
        // The other strand is searched as it reads, which shows that the rule favours neither.
        String strand = reversed ? Naive.reverseComplement(text) : text;
        String pattern = patterns.get(index);
        List<Alignment> all = alignments(Naive.fold(pattern), strand, query, before, after);
        for (Alignment site : all) {
          int start = reversed ? text.length() - site.end : site.start;
          if (start >= first
              && start < first + length
              && all.stream().noneMatch(a -> a.beats(site))) {
            String matched = strand.substring(site.start, site.end);
            int end = start + matched.length();
            hits.add(
                new Naive.Hit(index, pattern, reversed, start, end, matched, site.cost / EDIT));
          }
        }
      }
    }
    return hits.stream()
        .sorted(Comparator.comparingInt(Naive.Hit::start))
        .map(hit -> onFirstLap(hit, length))
        .toList();
  }

  /** What it costs to align the pattern with each prefix of the text, or nothing if too much. */
  static int[] costs(String pattern, String text, boolean degenerate, int mostEdits) {
    int[] row = new int[text.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j * (EDIT + 1);
    }
    for (int i = 0; i < pattern.length(); i++) {
      char letter = pattern.charAt(i);
      int[] next = new int[row.length];
      next[0] = row[0] + EDIT + 1;
      int least = next[0];
      for (int j = 1; j < row.length; j++) {
        int straight =
            row[j - 1] + (Naive.allows(letter, text.charAt(j - 1), degenerate) ? 0 : EDIT);
        next[j] = Math.min(straight, Math.min(row[j], next[j - 1]) + EDIT + 1);
        least = Math.min(least, next[j]);
      }
      if (least / EDIT > mostEdits) {
        return new int[0];
      }
      row = next;
    }
    return row;
  }

  private static List<Alignment> alignments(
      String pattern, String text, Query query, List<String> before, List<String> after) {
    List<Alignment> all = new ArrayList<>();
    for (int start = 0; start < text.length(); start++) {
      int limit = Math.min(text.length(), start + pattern.length() + query.indels());
      int[] costs =
          costs(pattern, text.substring(start, limit), query.degenerate(), query.indels());
      for (int length = 0; length < costs.length; length++) {
        if (costs[length] / EDIT <= query.indels()
            && Naive.surround(before, after, text, start, start + length)) {
          all.add(new Alignment(start, start + length, costs[length]));
        }
      }
    }
    return all;
  }

  private static Naive.Hit onFirstLap(Naive.Hit hit, int length) {
    int start = hit.start() % length;
    int end = start + hit.matched().length();
    return new Naive.Hit(
        hit.pattern(), hit.probe(), hit.reversed(), start, end, hit.matched(), hit.mismatches());
  }
}

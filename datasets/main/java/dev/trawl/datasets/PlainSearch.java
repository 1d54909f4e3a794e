package dev.trawl.datasets;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Counts matches by looking every piece of a text up in a set, to give a workload's answer. */
final class PlainSearch {
  private final Set<String> patterns;
  private final int longest;

  PlainSearch(Collection<String> patterns) {
    this.patterns = new HashSet<>(patterns);
    longest = patterns.stream().mapToInt(String::length).max().orElse(0);
  }

  long occurrences(String text) {
    long count = 0;
    for (int start = 0; start < text.length(); start++) {
      for (int end = Math.min(text.length(), start + longest); end > start; end--) {
        count += patterns.contains(text.substring(start, end)) ? 1 : 0;
      }
    }
    return count;
  }

  long leftmostLongest(String text) {
    long count = 0;
    for (int start = 0; start < text.length(); ) {
      int end = Math.min(text.length(), start + longest);
      while (end > start && !patterns.contains(text.substring(start, end))) {
        end--;
      }
      count += end > start ? 1 : 0;
      start = Math.max(end, start + 1);
    }
    return count;
  }
}

package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.nio.file.Path;

/** What a program counts, and how Trawl is asked for the same. */
enum Question {
  LINES("grep -c", "lines"),
  OCCURRENCES("count --total", "occurrences"),
  OCCURRENCES_IN_FOLDER("count --total -r", "occurrences"),
  RAW_LINES("grep -c -a --raw", "lines"),
  RAW_OCCURRENCES("count --total --raw", "occurrences"),
  UNLISTED_LINES("grep -vxc", "lines"),
  LINES_BY_WORD("grep -wc", "lines"),
  ROWS_BY_KEY("grep -xc --field 1", "rows"),
  READS("seq grep -c", "reads"),
  READS_BY_KMER("seq grep -c -k 31", "reads"),
  GUIDES("seq count -P -m 1", "hits", "(?m)^(\\d+)\\t"),
  SITES("seq locate --bed -m 3", "sites", "(?m)\\t[+-]$");

  final String unit;
  private final String words;
  private final String answer;

  Question(String words, String unit) {
    this(words, unit, Invocation.LONE_NUMBER);
  }

  Question(String words, String unit, String answer) {
    this.words = words;
    this.unit = unit;
    this.answer = answer;
  }

  Invocation ofTrawl(Dataset dataset, Path folder, String options) {
    return Invocation.ofTrawl(words + " " + options, dataset, folder).answering(answer);
  }
}

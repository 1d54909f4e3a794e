package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.nio.file.Path;

/** What a program counts, and how Trawl is asked for the same. */
enum Question {
  LINES("grep -c"),
  OCCURRENCES("count --total"),
  RAW_LINES("grep -c -a --raw"),
  RAW_OCCURRENCES("count --total --raw"),
  READS("seq grep -c");

  private final String words;

  Question(String words) {
    this.words = words;
  }

  Invocation ofTrawl(Dataset dataset, Path folder, String options) {
    return Invocation.ofTrawl(words + " " + options, dataset, folder);
  }
}

package dev.trawl.gpucheck;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One process of {@code trawl} that has searched, and what its {@code --stats} printed. */
record SearchRun(String backend, Child child, Row stats, List<String> warnings) {
  /** Runs {@code command}, which lacks only the backend and the files. */
  static SearchRun of(
      Turn turn, List<String> command, String backend, TimedCommand workload, List<Path> texts)
      throws IOException {
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of("--backend", backend, "--stats"));
    words.addAll(workload.listArguments(turn.workspace().folder()));
    texts.forEach(text -> words.add(text.toString()));
    Child child = turn.run(words);
    List<String> errors = child.lastErrors().lines().toList();
    String stats = errors.stream().filter(line -> line.startsWith("{")).findFirst().orElse("");
    // Status 1 says that nothing matched.
    if (child.status() > 1 || stats.isEmpty()) {
      throw child.failure("--backend " + backend + " ended with status " + child.status());
    }
    List<String> warnings = errors.stream().filter(line -> !line.equals(stats)).toList();
    return new SearchRun(backend, child, Row.parse(stats), warnings);
  }

  /** Returns this run if it gave the CPU's output and status, and otherwise fails the step. */
  SearchRun agreeingWith(SearchRun cpu) throws IOException {
    long at = Files.mismatch(cpu.child.output(), child.output());
    if (at >= 0 || cpu.child.status() != child.status()) {
      String where = at >= 0 ? "at byte " + at + " of the output" : "in its status";
      throw child.failure("--backend " + backend + " differs from the CPU " + where);
    }
    return this;
  }

  String partsOnDevice() {
    return stats.values().get("onDevice") instanceof List<?> parts && !parts.isEmpty()
        ? parts.stream().map(String::valueOf).collect(joining(", "))
        : "nothing: the CPU did all of the search";
  }

  double scanSeconds() {
    return stats.number("scanMillis") / 1e3;
  }
}

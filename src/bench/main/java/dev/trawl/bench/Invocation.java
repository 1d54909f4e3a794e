package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A program to run.
 *
 * @param javaOptions what is added to {@code TRAWL_JAVA_OPTS}
 * @param answer an expression over all that it prints; each match adds its first group, or one if
 *     there is none, to the program's count
 */
record Invocation(List<String> command, String javaOptions, String answer) {
  static final String TRAWL = System.getProperty("bench.trawl", "trawl");
  static final String LONE_NUMBER = "(?m)^(\\d+)$";

  static Invocation of(String... command) {
    return new Invocation(List.of(command), "", LONE_NUMBER);
  }

  static Invocation ofTrawl(String words, Dataset dataset, Path folder) {
    List<String> command = new ArrayList<>(List.of(TRAWL));
    command.addAll(List.of(words.split(" +")));
    command.add("-f");
    command.add(dataset.patternsIn(folder).toString());
    command.add(dataset.textIn(folder).toString());
    return new Invocation(command, "", LONE_NUMBER);
  }

  Invocation withJavaOptions(String options) {
    return new Invocation(command, options, answer);
  }

  Invocation answering(String expression) {
    return new Invocation(command, javaOptions, expression);
  }
}

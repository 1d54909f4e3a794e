package dev.trawl.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A script, with the folder and the variables that it runs in. */
record Invocation(Script script, Path folder, Map<String, String> variables) {
  /** For grep and its kind, 1 only says that nothing matched. */
  static final int HIGHEST_SUCCESS = 1;

  Invocation(Script script, Path folder) {
    this(script, folder, Map.of());
  }

  Invocation with(String variable, String value) {
    Map<String, String> all = new HashMap<>(variables);
    all.put(variable, value);
    return new Invocation(script, folder, all);
  }

  /** Runs all three parts of the script, untimed, and returns what its command printed. */
  String print() throws IOException, InterruptedException {
    run(script.before(), 0);
    String printed = run(script.command(), HIGHEST_SUCCESS);
    run(script.after(), 0);
    return printed;
  }

  /** Runs one part of the script and returns what it printed. */
  String run(String part, int highestSuccess) throws IOException, InterruptedException {
    Process process = shell(part).start();
    String printed = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
    int status = process.waitFor();
    if (status > highestSuccess) {
      throw new IOException(part.strip() + ": status " + status + ": " + printed.strip());
    }
    return printed;
  }

  /** A shell for one part of the script, started through the program in {@code wrapper}, if any. */
  ProcessBuilder shell(String part, String... wrapper) {
    List<String> words = new ArrayList<>(List.of(wrapper));
    words.addAll(List.of("bash", "-o", "pipefail", "-c", part));
    ProcessBuilder builder =
        new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().put("LC_ALL", "C");
    builder.environment().put("CORES", String.valueOf(Host.CORES));
    builder.environment().putAll(variables);
    return builder;
  }
}

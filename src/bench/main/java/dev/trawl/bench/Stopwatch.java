package dev.trawl.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times a whole process, and has GNU time report its CPU time and peak resident memory. */
record Stopwatch(int timeoutSeconds) {
  /** For grep and its kind, 1 only says that nothing matched. */
  private static final int HIGHEST_SUCCESS = 1;

  /** A program that starts its output so is timed by its own clock, without its start-up. */
  private static final Pattern OWN_TIME = Pattern.compile(DuckDbJoin.SECONDS + "(\\S+)");

  Timing time(Invocation invocation) throws IOException, InterruptedException {
    Path output = Files.createTempFile("bench", ".out");
    Path usage = Files.createTempFile("bench", ".usage");
    try {
      ProcessBuilder builder = prepare(invocation, usage).redirectOutput(output.toFile());
      long started = System.nanoTime();
      Process process = builder.start();
      boolean ended = process.waitFor(timeoutSeconds, TimeUnit.SECONDS);
      double seconds = (System.nanoTime() - started) / 1e9;
      if (!ended) {
        // GNU time itself is spared, to tell how much memory had been taken by then.
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.waitFor();
      }
      String[] used = Files.readString(usage).strip().split(" ", -1);
      long peak = 1024 * Long.parseLong(used[0]);
      double cpu = Double.parseDouble(used[1]) + Double.parseDouble(used[2]);
      if (!ended) {
        return new Timing(Timing.State.CUT_OFF, timeoutSeconds, cpu, peak, null, "", 1);
      }
      String printed = Files.readString(output, ISO_8859_1);
      Long answer = sum(Pattern.compile(invocation.answer()).matcher(printed));
      Matcher own = OWN_TIME.matcher(printed);
      seconds = own.lookingAt() ? Double.parseDouble(own.group(1)) : seconds;
      int status = process.exitValue();
      if (status > HIGHEST_SUCCESS || (status != 0 && answer == null)) {
        String cause = "status " + status + ": " + printed.lines().findFirst().orElse("no message");
        return new Timing(Timing.State.FAILED, seconds, cpu, peak, null, cause, 1);
      }
      return new Timing(Timing.State.FINISHED, seconds, cpu, peak, answer, "", 1);
    } finally {
      Files.delete(output);
      Files.delete(usage);
    }
  }

  private static @Nullable Long sum(Matcher found) {
    Long sum = null;
    while (found.find()) {
      long each = found.groupCount() == 0 ? 1 : Long.parseLong(found.group(1));
      sum = sum == null ? each : sum + each;
    }
    return sum;
  }

  private static ProcessBuilder prepare(Invocation invocation, Path usage) {
    List<String> command =
        new ArrayList<>(List.of("time", "-qf", "%M %U %S", "-o", usage.toString()));
    command.addAll(invocation.command());
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("LC_ALL", "C");
    builder
        .environment()
        .merge("TRAWL_JAVA_OPTS", invocation.javaOptions(), (own, added) -> own + " " + added);
    return builder;
  }
}

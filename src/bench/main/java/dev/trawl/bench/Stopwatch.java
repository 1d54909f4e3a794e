package dev.trawl.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times a whole process, and has GNU time report its CPU time and peak resident memory. */
record Stopwatch(int timeoutSeconds) {
  /** A program that starts its output so is timed by its own clock, without its start-up. */
  static final String OWN_SECONDS = "seconds: ";

  private static final Pattern OWN_TIME = Pattern.compile(OWN_SECONDS + "(\\S+)");

  Timing time(Invocation invocation) throws IOException, InterruptedException {
    Path output = Files.createTempFile("bench", ".out");
    Path usage = Files.createTempFile("bench", ".usage");
    try {
      Script script = invocation.script();
      invocation.run(script.before(), 0);
      ProcessBuilder builder =
          invocation
              .shell(script.command(), "time", "-qf", "%M %U %S", "-o", usage.toString())
              .redirectOutput(output.toFile());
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
      double user = Double.parseDouble(used[1]);
      double cpu = user + Double.parseDouble(used[2]);
      String printed = Files.readString(output, ISO_8859_1) + invocation.run(script.after(), 0);
      if (!ended) {
        return new Timing(Timing.State.CUT_OFF, timeoutSeconds, cpu, user, peak, null, "", 1);
      }
      Long answer = sum(Pattern.compile(script.answer()).matcher(printed));
      Matcher own = OWN_TIME.matcher(printed);
      seconds = own.lookingAt() ? Double.parseDouble(own.group(1)) : seconds;
      int status = process.exitValue();
      if (status > Invocation.HIGHEST_SUCCESS || (status != 0 && answer == null)) {
        String cause = "status " + status + ": " + printed.lines().findFirst().orElse("no message");
        return new Timing(Timing.State.FAILED, seconds, cpu, user, peak, null, cause, 1);
      }
      return new Timing(Timing.State.FINISHED, seconds, cpu, user, peak, answer, "", 1);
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
}

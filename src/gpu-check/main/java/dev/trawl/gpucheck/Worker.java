package dev.trawl.gpucheck;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A child process that does one job, and leaves its rows in a file. */
public final class Worker {
  /** Each with its arguments. */
  enum Job {
    /** The backend. */
    DESCRIBE,
    /** The backend, the {@link Comparisons} and the seconds. */
    COMPARE,
    /** The {@link TimedCommand}, the scale and the folder. */
    GENERATE,
    /** The backend and the seconds. */
    TIME_SECOND_FILTER
  }

  private Worker() {}

  static List<String> command(Path folder, Path rows, Job job, Object... arguments) {
    List<String> command = java(folder);
    command.addAll(List.of(Worker.class.getName(), rows.toString(), job.name()));
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    return command;
  }

  /** The start of a command that runs a JVM with this one's classes, which may be added to. */
  static List<String> java(Path folder) {
    return new ArrayList<>(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-XX:MaxRAMPercentage=50",
            "-XX:-CreateCoredumpOnCrash",
            "-XX:ErrorFile=" + folder.resolve("crash.log"),
            "--enable-native-access=ALL-UNNAMED",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            System.getProperty("java.class.path")));
  }

  public static void main(String[] words) {
    int status = 1;
    try {
      List<String> arguments = List.of(words).subList(2, words.length);
      Row.write(run(Job.valueOf(words[1]), arguments), Path.of(words[0]));
      status = 0;
    } catch (IOException | RuntimeException | Error e) {
      System.out.println(e);
    }
    // A driver's threads must not keep the process alive.
    System.exit(status);
  }

  private static List<Row> run(Job job, List<String> arguments) throws IOException {
    String first = arguments.get(0);
    return switch (job) {
      case DESCRIBE -> List.of(Target.describe(first));
      case COMPARE -> {
        Deadline aim = Deadline.in(Double.parseDouble(arguments.get(2)));
        yield List.of(Comparisons.valueOf(arguments.get(1)).run(Target.find(first), aim));
      }
      case GENERATE -> {
        Deadline started = Deadline.in(0);
        TimedCommand.valueOf(first)
            .generate(Double.parseDouble(arguments.get(1)), Path.of(arguments.get(2)));
        yield List.of(new Row().with("seconds", started.secondsAgo()));
      }
      case TIME_SECOND_FILTER -> {
        Deadline aim = Deadline.in(Double.parseDouble(arguments.get(1)));
        yield SecondFilterTiming.measure(Target.find(first), aim);
      }
    };
  }
}

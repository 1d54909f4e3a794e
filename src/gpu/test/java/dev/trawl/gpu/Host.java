package dev.trawl.gpu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.opentest4j.TestAbortedException;

/** What the tests need of the machine. */
final class Host {
  private Host() {}

  /** What to throw to skip a test. In CI, where everything must be there, it fails the test. */
  static RuntimeException lacks(String what) {
    if ("true".equals(System.getenv("CI"))) {
      return new IllegalStateException("CI needs " + what);
    }
    return new TestAbortedException("needs " + what);
  }

  /** Runs a command that must succeed, and returns its stdout and stderr. */
  static String run(List<String> command, Map<String, String> environment)
      throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** Runs a test class's {@code main} in a new JVM, as drivers are loaded once for a process. */
  static String java(
      Class<?> main, Path temporary, Map<String, String> environment, String argument)
      throws IOException, InterruptedException {
    return run(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--enable-native-access=ALL-UNNAMED",
            "-Djava.io.tmpdir=" + temporary,
            "-cp",
            System.getProperty("java.class.path"),
            main.getName(),
            argument),
        environment);
  }
}

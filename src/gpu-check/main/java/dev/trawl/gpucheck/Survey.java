package dev.trawl.gpucheck;

import dev.trawl.gpucheck.Step.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The first steps, which describe the machine and choose the device. */
final class Survey {
  private static final String SECTION = "Hardware";

  /** What {@code nvidia-smi} is asked. It changes nothing on the card. */
  private static final List<String> CARD_FACTS =
      List.of("name", "driver_version", "pcie.link.gen.max", "pcie.link.width.current");

  private final CheckReport report;
  private final List<String> backends;
  private @Nullable Target choice;

  Survey(CheckReport report, List<String> backends) {
    this.report = report;
    this.backends = backends;
  }

  /** The device that was found, if any. */
  @Nullable Target choice() {
    return choice;
  }

  List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    steps.add(new Step(SECTION, "host", 0, this::describeHost));
    for (String backend : backends) {
      steps.add(new Step(SECTION, backend, 0, turn -> lookIn(backend, turn)));
    }
    steps.add(new Step(SECTION, "nvidia-smi", 0, this::describeCards));
    return steps;
  }

  private void describeHost(Turn turn) throws IOException {
    report.note("processor", fact("/proc/cpuinfo", "model name", System.getProperty("os.arch")));
    report.note("cores", Runtime.getRuntime().availableProcessors());
    report.note("memory", fact("/proc/meminfo", "MemTotal", "unknown"));
    report.note("system", System.getProperty("os.name") + " " + System.getProperty("os.version"));
    report.note("java", Runtime.version().toString());
    // The launcher's first run makes its class archive, which no timed run should pay for.
    Child version = turn.run(turn.trawl("--version"));
    version.requireSuccess();
    report.note("trawl", Files.readString(version.output()).strip());
  }

  /** The first GPU is chosen, or else the first device. */
  private void lookIn(String backend, Turn turn) throws IOException {
    if (choice != null && choice.gpu()) {
      throw new Step.Ended(State.SKIPPED, "a GPU has been found");
    }
    Row found = turn.work(Worker.Job.DESCRIBE, backend).get(0);
    if (!found.text("cause").isEmpty()) {
      throw new Step.Ended(State.SKIPPED, found.text("cause"));
    }
    Target target = Target.of(backend, found);
    if (choice == null || target.gpu()) {
      choice = target;
      report.note("backend", backend);
      report.note("device", target.name());
      report.note("deviceMemoryBytes", (long) found.number("memoryBytes"));
      report.note("gpuFigures", target.caveat().isEmpty());
      report.note(Page.CAVEAT, target.caveat());
    }
  }

  private void describeCards(Turn turn) throws IOException {
    String query = "--query-gpu=" + String.join(",", CARD_FACTS);
    Child child = turn.run(List.of(Tools.find("nvidia-smi"), query, "--format=csv,noheader"));
    if (child.status() != 0) {
      throw new Step.Ended(State.SKIPPED, child.printed());
    }
    List<Row> cards = new ArrayList<>();
    for (String line : Files.readAllLines(child.output())) {
      String[] values = line.split(", ", CARD_FACTS.size());
      Row card = new Row();
      for (int i = 0; i < values.length; i++) {
        card.with(CARD_FACTS.get(i), values[i]);
      }
      cards.add(card);
    }
    turn.entry().show(cards);
  }

  private static String fact(String file, String name, String otherwise) throws IOException {
    String facts = Files.isReadable(Path.of(file)) ? Files.readString(Path.of(file)) : "";
    Matcher line = Pattern.compile(name + "\\s*:\\s*(.*)").matcher(facts);
    return line.find() ? line.group(1) : otherwise;
  }
}

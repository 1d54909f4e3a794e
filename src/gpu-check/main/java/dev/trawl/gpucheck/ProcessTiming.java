package dev.trawl.gpucheck;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** A step that times {@code trawl} on all cores, on the device and under {@code auto}. */
record ProcessTiming(String backend, TimedCommand workload, Sequel sequel) implements Step.Work {
  /** Far more than it takes to hide the start-up of the fastest card. */
  private static final long MOST_TEXT_BYTES = 64_000_000_000L;

  /** A further measurement on the largest files, which take too long to generate twice. */
  interface Sequel {
    /** {@code cpu} has searched one copy of the text. */
    List<Row> measure(Turn turn, SearchRun cpu) throws IOException;
  }

  @Override
  public void run(Turn turn) throws IOException {
    List<Row> rows = new ArrayList<>();
    AtomicReference<SearchRun> ofOneCopy = new AtomicReference<>();
    new Growth(turn, workload, MOST_TEXT_BYTES)
        .run(
            (list, texts) -> {
              SearchRun cpu = time(turn, "cpu", texts);
              SearchRun device = time(turn, backend, texts).agreeingWith(cpu);
              SearchRun auto = time(turn, "auto", texts).agreeingWith(cpu);
              // Under auto, a device that fails gives only a warning, and the CPU does its work.
              if (!cpu.warnings().containsAll(auto.warnings())) {
                throw auto.child().failure("--backend auto gave a warning that the CPU did not");
              }
              if (texts.size() == 1) {
                ofOneCopy.set(cpu);
              }
              long textBytes = texts.size() * Files.size(texts.get(0));
              rows.add(row(Files.size(list), textBytes, cpu, device, auto));
              turn.entry().show(rows);
              return cpu.scanSeconds() + device.scanSeconds() + auto.scanSeconds();
            });
    rows.addAll(sequel.measure(turn, requireNonNull(ofOneCopy.get())));
    turn.entry().show(rows);
  }

  private SearchRun time(Turn turn, String chosen, List<Path> texts) throws IOException {
    return SearchRun.of(turn, turn.trawl(workload.command), chosen, workload, texts);
  }

  private Row row(long listBytes, long textBytes, SearchRun cpu, SearchRun device, SearchRun auto) {
    Row stats =
        new Row()
            .with("cpu", cpu.stats().values())
            .with("device", device.stats().values())
            .with("auto", auto.stats().values());
    return new Row()
        .with("command", workload.command)
        .with("listBytes", listBytes)
        .with("textBytes", textBytes)
        .with("cpuSeconds", cpu.child().seconds())
        .with("deviceSeconds", device.child().seconds())
        .with("autoSeconds", auto.child().seconds())
        .with("deviceSpeedUp", cpu.child().seconds() / device.child().seconds())
        .with("autoSpeedUp", cpu.child().seconds() / auto.child().seconds())
        .with("coreSecondsOnCpu", cpu.child().coreSeconds())
        .with("coreSecondsWithDevice", device.child().coreSeconds())
        .with("deviceRan", device.partsOnDevice())
        .with("autoEndedOn", auto.stats().text("backend"))
        .with("stats", stats.values());
  }
}

package dev.trawl.cli.job;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.output.Json;
import dev.trawl.internal.base.SerialClock;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.spi.Traffic;
import java.io.IOException;
import java.util.List;

/**
 * What {@code --stats} prints. A class whose lambdas name Jackson gets none of them into the
 * class-data archive, so this stays apart from those that every run needs.
 */
final class StatsLine {
  private StatsLine() {}

  /** For a search that has just ended; {@code started} is a reading of {@link System#nanoTime}. */
  static String of(
      Searcher.Statistics statistics, int threads, long started, SerialClock.Reading time) {
    long built = statistics.scanStart();
    long ended = System.nanoTime();
    return Json.toText(
        json -> {
          json.writeStringField("backend", statistics.backend());
          json.writeStringField("engine", Arguments.nameOf(statistics.engine()));
          json.writeNumberField("patterns", statistics.patterns());
          json.writeNumberField("survivingPatterns", statistics.survivingPatterns());
          json.writeNumberField("bytes", statistics.bytes());
          json.writeNumberField("survivingBytes", statistics.survivingBytes());
          json.writeNumberField("rounds", statistics.rounds());
          json.writeNumberField("threads", threads);
          json.writeNumberField("buildMillis", (built - started) / 1_000_000);
          json.writeNumberField("scanMillis", (ended - built) / 1_000_000);
          writeTime(json, time);
          Traffic traffic = statistics.traffic();
          if (traffic != null) {
            writeList(json, "onDevice", statistics.placement().onDevice());
            writeList(json, "onCpu", statistics.placement().onCpu());
            json.writeNumberField("bytesToDevice", traffic.bytesToDevice());
            json.writeNumberField("bytesFromDevice", traffic.bytesFromDevice());
            json.writeNumberField("hostCopiedBytes", traffic.hostCopiedBytes());
            json.writeNumberField("launches", traffic.launches());
            json.writeNumberField("blockingWaits", traffic.waits());
          }
          json.writeStringField("kernels", Kernels.name());
          json.writeStringField("reason", statistics.reason());
        });
  }

  /** For a list that has just been compiled. */
  static String ofBuild(int threads, long started, SerialClock.Reading time) {
    long ended = System.nanoTime();
    return Json.toText(
        json -> {
          json.writeNumberField("threads", threads);
          json.writeNumberField("buildMillis", (ended - started) / 1_000_000);
          writeTime(json, time);
        });
  }

  private static void writeTime(JsonGenerator json, SerialClock.Reading time) throws IOException {
    json.writeNumberField("cpuMillis", time.cpuMillis());
    json.writeNumberField("serialMillis", time.serialMillis());
  }

  private static void writeList(JsonGenerator json, String name, List<String> values)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }
}

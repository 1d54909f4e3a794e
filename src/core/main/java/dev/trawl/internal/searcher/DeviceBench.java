package dev.trawl.internal.searcher;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Backends;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.DeviceReport;
import dev.trawl.internal.backend.DeviceReport.Timing;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.pipeline.Pipeline;
import dev.trawl.internal.search.CompiledPatterns;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.search.PatternCounts;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.search.TableDesigner;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.text.Terminators;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * Times whole searches of text in memory, as {@code trawl count} runs them, and checks each
 * pattern's count against the CPU's. Building and uploading the tables are not timed.
 */
final class DeviceBench implements UnaryOperator<DeviceReport> {
  private static final int TEXT_BYTES = 128 * Sizes.MIB;

  /** A slow device is timed on less text. The size grows from this while searches are short. */
  private static final int FIRST_BYTES = 64 * Sizes.KIB;

  private static final int GROWTH = 4;
  private static final long SHORT_NANOS = 250_000_000;
  private static final long TIMED_NANOS = 1_000_000_000;

  /** Plans are made for a job that is large enough for a GPU. */
  private static final long PLANNED_BYTES = 16L * Sizes.GIB;

  private final List<BenchWorkload> workloads;
  private final int textBytes;
  private final LongSupplier clock;
  private final Map<String, Double> cpuSpeeds = new HashMap<>();

  DeviceBench() {
    this(BenchWorkload.MAIN, TEXT_BYTES, System::nanoTime);
  }

  DeviceBench(List<BenchWorkload> workloads, int textBytes, LongSupplier clock) {
    this.workloads = workloads;
    this.textBytes = textBytes;
    this.clock = clock;
  }

  /** Adds timings to the report of a usable device. The CPU's report must come first. */
  @Override
  public DeviceReport apply(DeviceReport report) {
    DeviceReport.Identity device = report.device();
    if (device == null || report.failed()) {
      return report;
    }
    Backends.Request request = new Backends.Request(report.backend(), device.number());
    long started = clock.getAsLong();
    // The listing has reported whatever a forced backend would warn of.
    try (DevicePool devices = Backends.open(request, warning -> {})) {
      long openNanos = clock.getAsLong() - started;
      return report.with(new DeviceReport.Bench(openNanos, run(devices)));
    } catch (TrawlException e) {
      return report.with(new DeviceReport.Bench(0, List.of(Timing.failed("open", e))));
    }
  }

  List<Timing> run(DevicePool devices) {
    List<Timing> timings = new ArrayList<>();
    for (BenchWorkload workload : workloads) {
      try {
        timings.add(time(workload, devices));
      } catch (TrawlException e) {
        timings.add(Timing.failed(workload.name(), e));
      }
    }
    return timings;
  }

  private Timing time(BenchWorkload workload, DevicePool devices) {
    Settings settings = settings().withEngine(workload.engine());
    byte[] text = workload.text(textBytes);
    boolean onCpu = !devices.isForced();
    try (PatternList list = workload.list(settings.threads());
        SearchState timed = load(list, text, devices, settings);
        SearchState reference = load(list, text, DevicePool.none(), settings)) {
      int length = Math.min(FIRST_BYTES, textBytes);
      while (length < textBytes && isShort(timed, text, length)) {
        length = (int) Math.min((long) GROWTH * length, textBytes);
      }
      double speed = bestSpeed(timed, text, length, count(reference, text, length));
      if (onCpu) {
        cpuSpeeds.put(workload.name(), speed);
      }
      Double cpuSpeed = cpuSpeeds.get(workload.name());
      return new Timing(
          workload.name(), null, length, speed, cpuSpeed == null ? 0 : speed / cpuSpeed);
    }
  }

  private double bestSpeed(SearchState state, byte[] text, int length, PatternCounts expected) {
    long best = Long.MAX_VALUE;
    for (long spent = 0; spent < TIMED_NANOS; ) {
      long started = clock.getAsLong();
      PatternCounts counts = count(state, text, length);
      long nanos = Math.max(1, clock.getAsLong() - started);
      if (!Arrays.equals(counts.ids(), expected.ids())
          || Arrays.stream(expected.ids()).anyMatch(id -> counts.get(id) != expected.get(id))) {
        throw new TrawlException("the counts differ from the CPU's");
      }
      best = Math.min(best, nanos);
      spent += nanos;
    }
    return length * 1e9 / best;
  }

  private boolean isShort(SearchState state, byte[] text, int length) {
    // One long search may be due to new buffers, a change of engine or another process.
    for (int tries = 0; tries < 2; tries++) {
      long started = clock.getAsLong();
      count(state, text, length);
      if (clock.getAsLong() - started < SHORT_NANOS) {
        return true;
      }
    }
    return false;
  }

  private static SearchState load(
      PatternList list, byte[] text, DevicePool devices, Settings settings) {
    Workload plannedFor =
        new Workload(PLANNED_BYTES, Arrays.copyOf(text, Math.min(text.length, FIRST_BYTES)));
    CompiledPatterns tables =
        TableDesigner.build(list.patterns, plannedFor, settings, !devices.isForced());
    return new SearchState(tables, devices, plannedFor, settings, Terminators.NEWLINE, Offer.NONE);
  }

  private static PatternCounts count(SearchState state, byte[] text, int length) {
    CountSink sink = CountSink.ofEach(MatchKind.OVERLAPPING, Failures::raise);
    Input input = Input.of("text", Content.of(ByteBuffer.wrap(text, 0, length)));
    Pipeline.run(state, new TextSource(Inputs.of(input)), sink, null);
    return sink.counts();
  }

  private static Settings settings() {
    return Settings.defaults().withLargeBatches();
  }
}

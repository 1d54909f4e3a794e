package dev.trawl.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.trawl.formats.output.Json;
import dev.trawl.internal.backend.DeviceReport;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.spi.BackendException;
import java.io.IOException;
import java.util.Locale;

/** Formats one entry of {@code trawl devices}, as text or as JSON. */
record DevicePrinter(DeviceReport report) implements Json.Fields {
  String text() {
    DeviceReport.Identity device = report.device();
    BackendException obstacle = report.obstacle();
    StringBuilder text = new StringBuilder(report.backend());
    if (device == null) {
      text.append(report.partial() ? ": partly unavailable" : ": unavailable");
    } else if (report.isCpu()) {
      text.append(": ").append(device.name());
      text.append("\n  kernels: ").append(Kernels.name());
      if (Kernels.name().equals(Kernels.JAVA)) {
        text.append(" (").append(Kernels.reasonForJava()).append(')');
      }
    } else {
      text.append(' ').append(device.number()).append(": ").append(device.name());
      text.append(", ").append(Sizes.describe(device.memoryBytes()));
      text.append(device.gpu() ? "" : " (not a GPU, so auto does not choose it)");
    }
    if (obstacle != null) {
      text.append("\n  cause:  ").append(obstacle.getMessage());
      text.append("\n  remedy: ").append(obstacle.remedy());
    }
    for (DeviceReport.KernelTest result : report.tests()) {
      String outcome =
          result.failure() == null
              ? String.format(Locale.ROOT, "pass %7.0f MB/s", result.bytesPerSecond() / 1e6)
              : "FAIL  " + result.failure();
      text.append(String.format(Locale.ROOT, "\n  %-14s %s", result.kernel(), outcome));
    }
    DeviceReport.Bench bench = report.bench();
    if (bench != null) {
      appendTable(bench, text);
    }
    return text.append('\n').toString();
  }

  /** The table is Markdown, so that it can be pasted into a report. */
  private void appendTable(DeviceReport.Bench bench, StringBuilder text) {
    if (!report.isCpu() && bench.openNanos() > 0) {
      text.append(
          String.format(Locale.ROOT, "\n  opened and tested in %.2f s", bench.openNanos() / 1e9));
    }
    text.append("\n\n  | workload   |      text |    MB/s | times CPU | answers |");
    text.append("\n  |------------|----------:|--------:|----------:|---------|");
    for (DeviceReport.Timing timing : bench.timings()) {
      text.append(
          String.format(
              Locale.ROOT,
              "\n  | %-10s | %9s | %7.0f | %9.2f | %-7s |",
              timing.workload(),
              Sizes.describe(timing.bytes()),
              timing.bytesPerSecond() / 1e6,
              timing.timesCpu(),
              timing.failure() == null ? "pass" : "FAIL: " + timing.failure()));
    }
    text.append('\n');
  }

  @Override
  public void writeTo(JsonGenerator json) throws IOException {
    DeviceReport.Identity device = report.device();
    BackendException obstacle = report.obstacle();
    json.writeStringField("backend", report.backend());
    json.writeBooleanField("usable", obstacle == null && !report.failed());
    if (report.partial()) {
      json.writeBooleanField("partial", true);
    }
    if (device != null) {
      json.writeNumberField("device", device.number());
      json.writeStringField("name", device.name());
      json.writeBooleanField("gpu", device.gpu());
      if (device.memoryBytes() > 0) {
        json.writeNumberField("memoryBytes", device.memoryBytes());
      }
    }
    if (report.isCpu()) {
      json.writeStringField("kernels", Kernels.name());
      if (Kernels.name().equals(Kernels.JAVA)) {
        json.writeStringField("kernelsReason", Kernels.reasonForJava());
      }
    }
    if (obstacle != null) {
      json.writeStringField("cause", obstacle.getMessage());
      json.writeStringField("remedy", obstacle.remedy());
    }
    if (!report.tests().isEmpty()) {
      json.writeArrayFieldStart("tests");
      for (DeviceReport.KernelTest result : report.tests()) {
        write(result, json);
      }
      json.writeEndArray();
    }
    DeviceReport.Bench bench = report.bench();
    if (bench != null) {
      json.writeNumberField("openSeconds", bench.openNanos() / 1e9);
      json.writeArrayFieldStart("bench");
      for (DeviceReport.Timing timing : bench.timings()) {
        write(timing, json);
      }
      json.writeEndArray();
    }
  }

  private static void write(DeviceReport.Timing timing, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("workload", timing.workload());
    json.writeBooleanField("passed", timing.failure() == null);
    if (timing.failure() == null) {
      json.writeNumberField("bytes", timing.bytes());
      json.writeNumberField("bytesPerSecond", (long) timing.bytesPerSecond());
      json.writeNumberField("timesCpu", timing.timesCpu());
    } else {
      json.writeStringField("cause", timing.failure());
    }
    json.writeEndObject();
  }

  private static void write(DeviceReport.KernelTest result, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("kernel", result.kernel());
    json.writeBooleanField("passed", result.failure() == null);
    if (result.failure() == null) {
      json.writeNumberField("bytesPerSecond", (long) result.bytesPerSecond());
    } else {
      json.writeStringField("cause", result.failure());
    }
    json.writeEndObject();
  }
}

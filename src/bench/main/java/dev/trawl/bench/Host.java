package dev.trawl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The machine that took some figures. */
record Host(String processor, int cores, String system, String java) {
  static final int CORES = Runtime.getRuntime().availableProcessors();

  static Host current() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    String facts = Files.exists(cpuInfo) ? Files.readString(cpuInfo) : "";
    Matcher model = Pattern.compile("model name\\s*: (.*)").matcher(facts);
    String processor = model.find() ? model.group(1) : System.getProperty("os.arch");
    return new Host(
        processor + (facts.contains(" avx512f") ? " with AVX-512" : ""),
        CORES,
        System.getProperty("os.name"),
        System.getProperty("java.version"));
  }

  String describe() {
    return processor + ", " + cores + " cores, " + system + ", Java " + java;
  }
}

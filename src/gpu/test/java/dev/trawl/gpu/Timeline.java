package dev.trawl.gpu;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.ToLongFunction;

/** The calls of a traced context on the stand-in's simulated clock; see {@code clock.h}. */
record Timeline(List<Call> calls) {
  /** A copy, a wait or a kernel. Times are in simulated nanoseconds. */
  record Call(
      String name,
      long start,
      long end,
      long bytes,
      long loads,
      long requests,
      long sectors,
      long usedBytes) {
    long nanos() {
      return end - start;
    }

    boolean overlaps(Call other) {
      return start < other.end && other.start < end;
    }
  }

  /** That of the context which was closed last. */
  static Timeline read() throws IOException {
    return new Timeline(
        Files.readAllLines(StandIn.FOLDER.resolve("timeline")).stream()
            .map(Timeline::parse)
            .toList());
  }

  List<Call> named(String name) {
    return calls.stream().filter(call -> call.name().equals(name)).toList();
  }

  long sum(String name, ToLongFunction<Call> field) {
    return named(name).stream().mapToLong(field).sum();
  }

  /** The calls from the upload before the first launch of this kernel on. */
  Timeline fromFirst(Kernel kernel) {
    int first = calls.indexOf(named(kernel.symbol()).get(0));
    while (!calls.get(first).name().equals("upload")) {
      first--;
    }
    return new Timeline(calls.subList(first, calls.size()));
  }

  long nanos() {
    return calls.stream().mapToLong(Call::end).max().orElseThrow() - calls.get(0).start();
  }

  private static Call parse(String line) {
    List<String> words = List.of(line.split(" ", -1));
    long[] n = words.stream().skip(1).mapToLong(Long::parseLong).toArray();
    return new Call(words.get(0), n[0], n[1], n[2], n[3], n[4], n[5], n[6]);
  }
}

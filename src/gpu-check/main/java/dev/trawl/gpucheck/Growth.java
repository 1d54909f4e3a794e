package dev.trawl.gpucheck;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/**
 * Repeats a measurement on a workload that grows while there is time. Devices differ in speed by a
 * factor of a million, so each size is chosen from what the one before it took.
 *
 * <p>The list and the text grow up to the workload's full size. Beyond that the text is named
 * several times, which takes no disk space and no time to generate.
 *
 * @param mostBytes the limit of such repeated text
 */
record Growth(Turn turn, TimedCommand workload, long mostBytes) {
  private static final double FIRST_SCALE = 1.0 / 1024;
  private static final int LARGEST_FACTOR = 32;

  /** An estimate can be too low, so only this share of the time is planned with. */
  private static final double PLANNED_SHARE = 0.8;

  /** The disk space, and the heap, that any workload of full size fits in with room to spare. */
  private static final double FULL_SIZE_BYTES = 3e9;

  /** This keeps the command line short. */
  private static final int MOST_COPIES = 1024;

  interface Measurement {
    /** Returns how many of its seconds are known to grow with the text. */
    double take(Path list, List<Path> texts) throws IOException;
  }

  void run(Measurement measurement) throws IOException {
    Path folder = turn.workspace().folder();
    Path list = workload.listIn(folder);
    Path text = workload.textIn(folder);
    // This process may use a quarter of the memory, and a worker half.
    long room =
        Math.min(Files.getFileStore(folder).getUsableSpace(), Runtime.getRuntime().maxMemory());
    double largest = Math.max(FIRST_SCALE, Math.min(1, room / FULL_SIZE_BYTES));
    double scale = FIRST_SCALE;
    int copies = 1;
    double generating = generate(scale);
    double fixed = Double.MAX_VALUE;
    while (true) {
      Deadline started = Deadline.in(0);
      double scanning = measurement.take(list, Collections.nCopies(copies, text));
      double taken = started.secondsAgo();
      fixed = Math.min(fixed, Math.max(0, taken - scanning));
      double seconds = PLANNED_SHARE * turn.aim().secondsLeft() - fixed;
      if (scale < largest) {
        double next = Math.min(largest, scale * factor(seconds, taken - fixed + generating));
        if (next <= scale) {
          return;
        }
        scale = next;
        generating = generate(scale);
      } else {
        int most = (int) Math.min(MOST_COPIES, mostBytes / Files.size(text));
        int next = (int) Math.min(most, copies * factor(seconds, taken - fixed));
        if (next < 1.5 * copies) {
          return;
        }
        copies = next;
      }
    }
  }

  /** By how much work that took {@code cost} can grow, or 1 if it cannot be doubled. */
  static double factor(double seconds, double cost) {
    double factor = Math.min(LARGEST_FACTOR, seconds / Math.max(cost, 1e-3));
    return factor < 2 ? 1 : factor;
  }

  /** Returns the seconds that it took, without the start of the worker. */
  private double generate(double scale) throws IOException {
    Path folder = turn.workspace().folder();
    double seconds =
        turn.work(Worker.Job.GENERATE, workload, scale, folder).get(0).number("seconds");
    return seconds + workload.compile(turn);
  }
}

package dev.trawl.gpucheck;

import dev.trawl.gpucheck.Step.State;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The table of what is done with a device, the most valuable first. */
record Steps(String backend) {
  private static final String ANSWERS = "Answers";

  List<Step> all() {
    List<Step> steps = new ArrayList<>();
    steps.add(
        new Step(ANSWERS, "shared cases", 3, turn -> compare(turn, Comparisons.SHARED_CASES)));
    steps.add(new Step(ANSWERS, "seeded searches", 2, turn -> compare(turn, Comparisons.SEEDED)));
    steps.add(sanitized("memcheck", "shared cases", Comparisons.SHARED_CASES));
    steps.add(sanitized("memcheck", "seeded searches", Comparisons.SEEDED));
    steps.add(sanitized("racecheck", "seeded searches", Comparisons.SEEDED));
    for (TimedCommand workload : TimedCommand.values()) {
      Step.Work timing = new ProcessTiming(backend, workload, new KernelTiming(backend, workload));
      steps.add(new Step("Whole processes", workload.label(), 4, timing));
    }
    steps.add(new Step(KernelTiming.KERNELS, "second filter", 1, this::timeSecondFilter));
    return steps;
  }

  private void timeSecondFilter(Turn turn) throws IOException {
    turn.entry()
        .show(turn.work(Worker.Job.TIME_SECOND_FILTER, backend, turn.aim().secondsLeft() / 2));
  }

  private void compare(Turn turn, Comparisons which) throws IOException {
    turn.entry().show(turn.work(Worker.Job.COMPARE, backend, which, turn.aim().secondsLeft()));
  }

  private Step sanitized(String tool, String name, Comparisons which) {
    return new Step(ANSWERS, name + " under " + tool, 1, turn -> sanitize(turn, tool, which));
  }

  private void sanitize(Turn turn, String tool, Comparisons which) throws IOException {
    if (!backend.equals("cuda")) {
      throw new Step.Ended(State.SKIPPED, "compute-sanitizer is only for CUDA");
    }
    new Sanitizer(Tools.find("compute-sanitizer"), tool).compare(turn, which);
  }
}

package dev.trawl.internal.search;

import dev.trawl.internal.base.Loadable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Which parts of a plan a device runs, and which only the CPU does, by their names for users. */
public record Placement(List<String> onDevice, List<String> onCpu) {
  /** Where a plan's parts run, given which of its tables a device runs. */
  public static Placement of(Plan plan, Predicate<Loadable> loaded) {
    List<String> onDevice = new ArrayList<>();
    List<String> onCpu = new ArrayList<>();
    for (Matcher matcher : plan.matchers()) {
      boolean taken = matcher.tables() != null && loaded.test(matcher.tables());
      (taken ? onDevice : onCpu).add(0, matcher.name());
      if (matcher.secondPart() != null) {
        (taken && matcher.offersSecondPart() ? onDevice : onCpu).add(matcher.secondPart());
      }
    }
    return new Placement(List.copyOf(onDevice), List.copyOf(onCpu));
  }
}

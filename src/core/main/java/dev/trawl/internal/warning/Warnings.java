package dev.trawl.internal.warning;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reports each cause once. Thread-safe. */
public final class Warnings {
  private final Reporter reporter;
  private final @Nullable Warnings parent;
  private final Set<Cause> reported = ConcurrentHashMap.newKeySet();

  /** Receives a cause in a file, with an example of it unless that is empty. */
  interface Reporter {
    void report(Cause cause, String file, String example);
  }

  private record Log(Consumer<String> lines, boolean command) implements Reporter {
    @Override
    public void report(Cause cause, String file, String example) {
      String shown = example.isEmpty() ? "" : " (" + example + ")";
      String remedy = command ? cause.commandRemedy : cause.libraryRemedy;
      lines.accept(file + ": " + cause.problem + shown + "; " + remedy);
    }
  }

  private Warnings(Reporter reporter, @Nullable Warnings parent) {
    this.reporter = reporter;
    this.parent = parent;
  }

  /** With remedies that name options. */
  public static Warnings forCommand(Consumer<String> log) {
    return new Warnings(new Log(log, true), null);
  }

  public static Warnings forLibrary(Consumer<String> log) {
    return new Warnings(new Log(log, false), null);
  }

  /** Warnings that give {@code other} each cause once, unless it has been reported here. */
  Warnings passingTo(Reporter other) {
    return new Warnings(other, this);
  }

  boolean isPending(Cause cause) {
    return !reported.contains(cause) && (parent == null || parent.isPending(cause));
  }

  /** Reports a cause in a file, with an example of it unless that is empty. */
  synchronized void report(Cause cause, String file, String example) {
    if (reported.add(cause)) {
      reporter.report(cause, file, example);
    }
  }
}

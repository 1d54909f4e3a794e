package dev.trawl.cli;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Word;

/** The process's entry point. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Thread.setDefaultUncaughtExceptionHandler(new Abort());
    new Preloader().start();
    Launcher.watch();
    Launcher.exit(run(arguments));
  }

  static int run(String[] arguments) {
    return Trawl.run(Word.ofProcess(arguments), Console.ofProcess());
  }

  /** Ends the run when any thread dies, because that thread's work would be missing. */
  private static final class Abort implements Thread.UncaughtExceptionHandler {
    @Override
    public synchronized void uncaughtException(Thread thread, Throwable failure) {
      try {
        Trawl.report(failure, Console.ofProcess());
      } catch (LinkageError e) {
        if (System.getenv("TRAWL_DEBUG") == null) {
          System.err.println("trawl: a jar is missing or damaged; install Trawl again: " + e);
        } else {
          System.err.print("trawl: internal error: ");
          failure.printStackTrace(System.err);
        }
      } finally {
        Launcher.exit(Command.FAILED);
      }
    }
  }
}

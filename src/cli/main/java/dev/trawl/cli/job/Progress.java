package dev.trawl.cli.job;

import dev.trawl.cli.frame.Console;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Storage;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.search.Statistics;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A bar on standard error with the rate and the time left. */
public final class Progress {
  private static final int WIDTH = 24;
  private static final long UNASKED_DELAY_MILLIS = 2000;
  private static final long TERMINAL_MILLIS = 200;
  private static final long LOG_MILLIS = 2000;

  private final Console console;
  private final boolean asked;
  private final boolean enabled;

  /** Stored bytes, since the decoded size of a compressed file is not known beforehand. */
  private final AtomicLong consumed = new AtomicLong();

  /** With {@code unasked}, the bar appears by itself once a run has become long. */
  Progress(Console console, boolean asked, boolean unasked) {
    this.console = console;
    this.asked = asked;
    this.enabled = asked || unasked;
  }

  /** The same content, whose reading now moves the bar. */
  public Content watch(Content stored) {
    if (!enabled || !(stored instanceof Content.Seekable file)) {
      return stored;
    }
    Storage counted =
        new Storage() {
          @Override
          public void read(long position, byte[] into, int offset, int length) throws IOException {
            file.storage().read(position, into, offset, length);
            consumed.addAndGet(length);
          }

          @Override
          public void close() throws IOException {
            file.close();
          }
        };
    return new Content.Seekable(counted, file.origin(), file.size(), file.from(), file.to());
  }

  void during(Statistics statistics, long total, Runnable search) {
    if (!enabled) {
      search.run();
      return;
    }
    long started = System.nanoTime();
    CountDownLatch done = new CountDownLatch(1);
    Parallel.start("trawl-progress", () -> draw(statistics, total, started, done));
    try {
      search.run();
    } finally {
      synchronized (this) {
        done.countDown();
        console.clearStatus();
      }
    }
    if (asked) {
      console.errorLine(line(statistics.bytes(), 1, secondsSince(started)));
    }
  }

  private void draw(Statistics statistics, long total, long started, CountDownLatch done) {
    long period = console.errIsTerminal() ? TERMINAL_MILLIS : LOG_MILLIS;
    try {
      long wait = asked ? period : UNASKED_DELAY_MILLIS;
      for (; !done.await(wait, TimeUnit.MILLISECONDS); wait = period) {
        double share = total > 0 ? Math.min(1, consumed.get() / (double) total) : 0;
        synchronized (this) {
          if (done.getCount() > 0) {
            console.status(line(statistics.bytes(), share, secondsSince(started)));
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The text of the bar; a {@code share} of 0 means that the total is not known. */
  static String line(long bytes, double share, double seconds) {
    String rate = Sizes.describe(bytes) + " at " + Sizes.describe((long) (bytes / seconds)) + "/s";
    if (share == 0) {
      return rate;
    }
    int filled = (int) (share * WIDTH);
    long left = Math.round(seconds * (1 - share) / share);
    return String.format(
        Locale.ROOT,
        "[%s%s] %3d%%  %s, %d:%02d left",
        "#".repeat(filled),
        "-".repeat(WIDTH - filled),
        (int) (100 * share),
        rate,
        left / 60,
        left % 60);
  }

  private static double secondsSince(long started) {
    return Math.max(1, System.nanoTime() - started) / 1e9;
  }
}

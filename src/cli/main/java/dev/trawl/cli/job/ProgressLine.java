package dev.trawl.cli.job;

import dev.trawl.internal.base.Sizes;
import java.util.Locale;

/**
 * The text of the progress bar, which should fit in 80 columns.
 *
 * @param share how much of the inputs has been read, from 0 to 1; 0 if their size is not known
 * @param files how many inputs there are, or 0 if that is not known
 * @param bytes how much decoded text has been searched
 */
record ProgressLine(double share, long filesRead, long files, long bytes, double seconds) {
  private static final int WIDTH = 10;

  @Override
  public String toString() {
    String counts =
        Sizes.describe(bytes) + " at " + Sizes.describe((long) (bytes / seconds)) + "/s";
    if (files > 1) {
      counts = Math.min(filesRead, files) + "/" + files + " files, " + counts;
    } else if (filesRead > 1) {
      counts = filesRead + " files, " + counts;
    }
    if (share == 0) {
      return counts;
    }
    int filled = (int) (share * WIDTH);
    return String.format(
        Locale.ROOT,
        "[%s%s] %3d%%  %s, %s left",
        "#".repeat(filled),
        "-".repeat(WIDTH - filled),
        (int) (100 * share),
        counts,
        duration(Math.round(seconds * (1 - share) / share)));
  }

  private static String duration(long seconds) {
    long minutes = seconds / 60;
    return minutes < 60
        ? String.format(Locale.ROOT, "%d:%02d", minutes, seconds % 60)
        : String.format(Locale.ROOT, "%d:%02d:%02d", minutes / 60, minutes % 60, seconds % 60);
  }
}

package dev.trawl.bench;

import java.util.Locale;

/** Quantities for people: two or three figures, and decimal units. */
final class Units {
  private Units() {}

  static String seconds(double seconds) {
    return figures(seconds) + " s";
  }

  static String ratio(double ratio) {
    return figures(ratio) + "×";
  }

  static String bytes(long bytes) {
    if (bytes >= 1e9) {
      return figures(bytes / 1e9) + " GB";
    }
    return bytes >= 1e6 ? figures(bytes / 1e6) + " MB" : figures(bytes / 1e3) + " kB";
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private static String figures(double value) {
    return String.format(Locale.ROOT, value >= 100 ? "%.0f" : value >= 10 ? "%.1f" : "%.2f", value);
  }
}

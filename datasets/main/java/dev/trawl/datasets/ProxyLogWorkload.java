package dev.trawl.datasets;

import java.io.IOException;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;

/** Indicators of compromise, and a proxy log in which one line in a thousand contains one. */
record ProxyLogWorkload(DatasetWriter writer, List<String> words) {
  private static final List<String> DOMAINS = List.of(".com", ".net", ".org");
  private static final int SECONDS_A_DAY = 86_400;

  /** What a line records, and how many such indicators are listed. */
  private enum Field {
    DIGEST(" sha256=", 400_000),
    ADDRESS(" src=", 300_000),
    HOST(" host=", 300_000);

    final String key;
    final int listed;

    Field(String key, int listed) {
      this.key = key;
      this.listed = listed;
    }
  }

  private record Indicator(Field field, String value) {}

  static void write(DatasetWriter writer) throws IOException {
    ProxyLogWorkload log = new ProxyLogWorkload(writer, writer.english().words.subList(0, 30_000));
    log.writeLines(log.writeIndicators());
  }

  private List<Indicator> writeIndicators() throws IOException {
    List<Indicator> indicators = new ArrayList<>();
    for (Field field : Field.values()) {
      for (int left = writer.scaled(field.listed); left > 0; left--) {
        String value = invent(field);
        indicators.add(new Indicator(field, value));
        writer.pattern(value);
      }
    }
    return indicators;
  }

  private void writeLines(List<Indicator> indicators) throws IOException {
    int lines = writer.scaled(4_000_000);
    BitSet planted = writer.subset(writer.scaled(4000), lines);
    for (int number = 0; number < lines; number++) {
      Indicator plant = planted.get(number) ? writer.pick(indicators) : null;
      StringBuilder line = new StringBuilder("2026-03-01T");
      DateTimeFormatter.ISO_TIME.formatTo(LocalTime.ofSecondOfDay(number % SECONDS_A_DAY), line);
      line.append("Z proxy[").append(writer.random.nextInt(10_000)).append("]: action=allow");
      for (Field field : Field.values()) {
        line.append(field.key)
            .append(plant != null && plant.field() == field ? plant.value() : invent(field));
      }
      writer.line(line.append(" status=200").toString());
    }
  }

  private String invent(Field field) {
    return switch (field) {
      case DIGEST -> digest();
      case ADDRESS -> octet() + "." + octet() + "." + octet() + "." + octet();
      case HOST -> writer.pick(words) + "-" + writer.pick(words) + writer.pick(DOMAINS);
    };
  }

  private String digest() {
    byte[] bytes = new byte[32];
    writer.random.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  private int octet() {
    return writer.random.nextInt(1, 255);
  }
}

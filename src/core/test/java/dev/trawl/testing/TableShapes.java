package dev.trawl.testing;

import static dev.trawl.testing.Scenario.pick;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Random tables as programs save them: titled, padded, ragged, joined, or as logs. */
public final class TableShapes {
  private static final List<String> VALUES =
      List.of("hit", "hit", "miss", "7", "1,5", "a;b", "a|b", "5\"", "\"open", "#tag", "x y");

  private TableShapes() {}

  /**
   * A table with the columns {@code id}, {@code key} and {@code note} in any order.
   *
   * @param keys the value of {@code key} in each row
   */
  public record Shape(String text, List<String> keys) {}

  /** One in which the names of the columns settle how it is read. */
  public static Shape named(Random random) {
    return random.nextInt(3) == 0 ? logs(random) : table(random, true, false);
  }

  /** One that may lack its header, or a name in it as R's tables do. */
  public static String any(Random random) {
    return random.nextBoolean()
        ? named(random).text()
        : table(random, random.nextBoolean(), random.nextInt(4) == 0).text();
  }

  /** A zip of these members. Each character stands for a byte. */
  public static String zip(List<String> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < members.size(); i++) {
        zip.putNextEntry(new ZipEntry(i + ".csv"));
        zip.write(members.get(i).getBytes(ISO_8859_1));
      }
    }
    return bytes.toString(ISO_8859_1);
  }

  private static Shape table(Random random, boolean header, boolean rowNames) {
    String delimiter = pick(random, List.of(",", ";", "\t", "|"));
    String end = pick(random, List.of("\n", "\r\n"));
    List<String> names = names(random);
    StringBuilder text = new StringBuilder();
    text.append(random.nextInt(6) == 0 ? "sep=" + delimiter + end : "");
    for (int left = random.nextInt(5) - 2; left > 0; left--) {
      text.append(pick(random, List.of("Report", "", "# made today", "hit" + delimiter)) + end);
    }
    text.append(header ? String.join(delimiter, names) + end : "");
    List<String> keys = new ArrayList<>();
    for (int left = random.nextInt(12); left > 0; left--) {
      StringJoiner row = new StringJoiner(delimiter, rowNames ? "r" + delimiter : "", end);
      for (String name : names) {
        boolean isKey = name.equals("key");
        String value =
            isKey || random.nextInt(3) > 0
                ? pick(random, VALUES)
                : pick(random, List.of("", "two\nlines"));
        if (isKey) {
          keys.add(value);
        }
        boolean quoted = value.contains(delimiter) || value.matches("(?s)[\"#].*|.*\n.*");
        String padding = " ".repeat(Math.max(0, random.nextInt(8) - 5));
        row.add(quoted ? '"' + value.replace("\"", "\"\"") + '"' : padding + value + padding);
      }
      text.append(row).append(random.nextInt(8) == 0 ? end : "");
      text.append(header && random.nextInt(12) == 0 ? String.join(delimiter, names) + end : "");
    }
    return new Shape(text.toString(), keys);
  }

  /** Logs of Zeek, IIS and CloudFront, one after another. */
  private static Shape logs(Random random) {
    StringBuilder text = new StringBuilder();
    List<String> keys = new ArrayList<>();
    for (int logs = 1 + random.nextInt(3); logs > 0; logs--) {
      List<String> names = names(random);
      boolean zeek = random.nextBoolean();
      boolean tabs = zeek || random.nextBoolean();
      text.append(
          zeek
              ? "#separator \\x09\n#fields\t" + String.join("\t", names) + "\n#types\thit\n"
              : "#Version: 1.0\n#Fields: " + String.join(" ", names) + "\n");
      for (int left = random.nextInt(6); left > 0; left--) {
        StringJoiner row = new StringJoiner(tabs ? "\t" : " ", "", "\n");
        for (String name : names) {
          String value = pick(random, VALUES).replace("#", "");
          value = tabs ? value : value.replace(' ', '+').replace("\"o", "o");
          if (name.equals("key")) {
            keys.add(value);
          }
          row.add(value);
        }
        text.append(row);
      }
      text.append(zeek ? "#close\thit\n" : "");
    }
    return new Shape(text.toString(), keys);
  }

  private static List<String> names(Random random) {
    List<String> names = new ArrayList<>(List.of("id", "key", "note"));
    Collections.shuffle(names, random);
    return names;
  }
}

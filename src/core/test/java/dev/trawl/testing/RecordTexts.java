package dev.trawl.testing;

import static dev.trawl.testing.Scenario.pick;

import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** Random JSON Lines and tables, in every spelling that their formats allow. */
public final class RecordTexts {
  /** What values and patterns are made of. */
  public static final List<String> PIECES =
      List.of(
          "a", "a", "b", "ab", "A", " ", "1", "\n", "\r\n", "\"", "\\", "/", ",", ";", "\t", "é",
          "語", "😀", "\0", "\b\f");

  private static final List<String> KEYS = List.of("a", "b", "a", "é", "a.b", "ab", "");
  private static final List<String> LITERALS =
      List.of("null", "true", "false", "0", "-1", "11", "1.10", "1e1", "-0.1E+11", "1E-1");

  private RecordTexts() {}

  /** One time in ten it is longer than a vector. */
  public static String value(Random random) {
    StringBuilder value = new StringBuilder();
    for (int left = random.nextInt(random.nextInt(10) == 0 ? 12 : 4); left > 0; left--) {
      value.append(pick(random, PIECES)).append(left > 8 ? "ab".repeat(random.nextInt(40)) : "");
    }
    return value.toString();
  }

  public static String jsonLines(Random random, int records) {
    StringBuilder text = new StringBuilder();
    String lineEnd = pick(random, List.of("\n", "\r\n"));
    for (int i = 0; i < records; i++) {
      text.append(random.nextInt(10) == 0 ? space(random) + lineEnd : "");
      text.append(space(random)).append(object(random, 3)).append(space(random)).append(lineEnd);
    }
    return text.toString();
  }

  /** Rows with up to four cells, under the header {@code a}, {@code b}, {@code c}, {@code d}. */
  public static String table(Random random, int rows, char delimiter) {
    return table(random, rows, delimiter, true);
  }

  /** The same, in which some rows lack their last cells only if it is {@code ragged}. */
  public static String table(Random random, int rows, char delimiter, boolean ragged) {
    String lineEnd = pick(random, List.of("\n", "\r\n"));
    StringBuilder text = new StringBuilder("a,b,c,d".replace(',', delimiter) + lineEnd);
    // An input must have the columns that are asked for by number.
    text.append("1,2,3,4".replace(',', delimiter)).append(lineEnd);
    for (int i = 0; i < rows; i++) {
      StringJoiner row = new StringJoiner(String.valueOf(delimiter));
      int cells = ragged && random.nextInt(5) == 0 ? random.nextInt(4) : 4;
      // Two of the names, or one in a short row, would look like the header of a joined table.
      String names = cells == 4 ? "b" : "[a-d]";
      for (int left = cells; left > 0; left--) {
        String value = value(random).replaceAll("(?i)(?<![a-z])" + names + "(?![a-z])", "bb");
        boolean quoted =
            random.nextInt(4) == 0 || value.matches("(?s) *\".*|.*[\n" + delimiter + "].*");
        row.add(quoted ? '"' + value.replace("\"", "\"\"") + '"' : value);
      }
      text.append(row).append(lineEnd);
    }
    return text.toString();
  }

  /** The text with a few characters dropped, or replaced by some that mean something. */
  public static String damaged(Random random, String text) {
    StringBuilder damaged = new StringBuilder(text);
    for (int left = 1 + random.nextInt(3); left > 0 && damaged.length() > 0; left--) {
      int at = random.nextInt(damaged.length());
      String signs = "\"\"\"\\,:;{}[] \t\r\n#0-.eu";
      String put = random.nextInt(4) == 0 ? "" : "" + signs.charAt(random.nextInt(signs.length()));
      damaged.replace(at, at + random.nextInt(2), put);
    }
    return damaged.toString();
  }

  private static String object(Random random, int depth) {
    StringJoiner members = new StringJoiner(",", "{", space(random) + "}");
    for (int left = random.nextInt(4); left > 0; left--) {
      String key = string(random, pick(random, KEYS));
      members.add(space(random) + key + space(random) + ":" + json(random, depth - 1));
    }
    return members.toString();
  }

  private static String json(Random random, int depth) {
    String value =
        switch (random.nextInt(depth > 0 ? 6 : 4)) {
          case 0 -> pick(random, LITERALS);
          case 4 -> object(random, depth);
          case 5 -> array(random, depth);
          default -> string(random, value(random));
        };
    return space(random) + value + space(random);
  }

  private static String array(Random random, int depth) {
    StringJoiner elements = new StringJoiner(",", "[", space(random) + "]");
    for (int left = random.nextInt(4); left > 0; left--) {
      elements.add(json(random, depth - 1));
    }
    return elements.toString();
  }

  private static String string(Random random, String value) {
    StringBuilder json = new StringBuilder("\"");
    for (int character : value.codePoints().toArray()) {
      int shortForm = "\"\\/\b\f\n\r\t".indexOf(character);
      boolean mustEscape = character < ' ' || character == '"' || character == '\\';
      if (shortForm >= 0 && random.nextInt(4) > 0) {
        json.append('\\').append("\"\\/bfnrt".charAt(shortForm));
      } else if (mustEscape || random.nextInt(character < 0x80 ? 20 : 2) == 0) {
        for (char unit : Character.toChars(character)) {
          json.append(String.format(random.nextBoolean() ? "\\u%04x" : "\\u%04X", (int) unit));
        }
      } else {
        json.appendCodePoint(character);
      }
    }
    return json.append('"').toString();
  }

  private static String space(Random random) {
    return random.nextInt(4) > 0 ? "" : pick(random, List.of(" ", " ", "\t", "  "));
  }
}

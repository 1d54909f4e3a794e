package dev.trawl.formats.fields;

import dev.trawl.internal.base.IntList;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Compares the names of fields, and shows them in messages. */
final class FieldNames {
  private static final int MOST_LISTED = 100;
  private static final int LONGEST_SHOWN = 60;

  /** More columns than any table has. Larger numbers are read as this one. */
  private static final int LARGEST_NUMBER = 10_000_000;

  private FieldNames() {}

  /** The number that a field consists of, or -1 if it is a name. */
  static int number(String field) {
    int number = 0;
    for (int i = 0; i < field.length(); i++) {
      int digit = field.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      number = Math.min(LARGEST_NUMBER, 10 * number + digit);
    }
    return number;
  }

  /** The columns with exactly this name, or else those in another case or with padding. */
  static int[] columnsNamed(String name, List<String> cells) {
    IntList exact = new IntList();
    IntList similar = new IntList();
    String loose = loose(name);
    for (int column = 0; column < cells.size(); column++) {
      String cell = loose(cells.get(column));
      if (cells.get(column).equals(name)) {
        exact.add(column);
      } else if (cell.equals(loose)
          || (column == 0 && loose.startsWith("#") && cell.equals(loose.substring(1).strip()))) {
        similar.add(column);
      }
    }
    return (exact.size() > 0 ? exact : similar).toArray();
  }

  /** A name without its padding, letter case and Unicode form. */
  private static String loose(String name) {
    String plain = name;
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) >= 0x80) {
        plain = Normalizer.normalize(name, Normalizer.Form.NFKC).replace("\ufeff", "");
        break;
      }
    }
    return plain.strip().toLowerCase(Locale.ROOT);
  }

  /** A name in quotes, on one line. */
  static String shown(String name) {
    String cut = name.length() > LONGEST_SHOWN ? name.substring(0, LONGEST_SHOWN) + "..." : name;
    return "'" + cut.replaceAll("\\p{Cntrl}+", " ") + "'";
  }

  static String noField(String name, Collection<String> names) {
    return "no record has the field "
        + shown(name)
        + "; the first records have "
        + (names.isEmpty() ? "no keys" : listed(names));
  }

  static String noColumn(String name, List<String> header) {
    return "no column is named " + shown(name) + "; the header has " + listed(header);
  }

  static String listed(Collection<String> names) {
    List<String> shown = new ArrayList<>();
    for (String name : names) {
      if (shown.size() == MOST_LISTED) {
        return String.join(", ", shown) + " and " + (names.size() - MOST_LISTED) + " more";
      }
      shown.add(shown(name));
    }
    return String.join(", ", shown);
  }
}

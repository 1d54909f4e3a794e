package dev.trawl.internal.records;

import dev.trawl.internal.records.TableHead.Row;
import java.util.ArrayList;
import java.util.List;

/** Tells a table's delimiter from how evenly each candidate divides its first rows. */
final class DelimiterSniffer {
  private static final int ROWS = 32;
  private static final int SPACED_ROWS = 4;

  private final TableHead head;
  private final int from;

  DelimiterSniffer(TableHead head, int from) {
    this.head = head;
    this.from = from;
  }

  /**
   * The best of the candidates. A tie goes to the earlier, and a table of one column to a comma.
   */
  byte choose(byte[] candidates) {
    if (candidates.length == 1) {
      return candidates[0];
    }
    byte obvious = obvious(candidates);
    if (obvious != Dialect.NONE) {
      return obvious;
    }
    byte best = Dialect.COMMA;
    int bestScore = 0;
    for (byte candidate : candidates) {
      List<Row> rows = rows(candidate, ROWS);
      int score = score(rows);
      boolean beatsComma =
          score > 0
              && score == bestScore
              && best == Dialect.COMMA
              && candidate == Dialect.SEMICOLON
              && commasArePunctuation(rows);
      if (score > bestScore || beatsComma) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  /** Whether a space follows each delimiter in the first rows. */
  boolean isFollowedBySpaces(byte delimiter) {
    // The usual table is told by its first row, so that a live pipe need not wait for more.
    return areSpaced(rows(delimiter, 1)) && areSpaced(rows(delimiter, SPACED_ROWS));
  }

  private boolean areSpaced(List<Row> rows) {
    boolean any = false;
    for (Row row : rows) {
      if (head.hasCell(row, false)) {
        return false;
      }
      any |= head.hasCell(row, true);
    }
    return any;
  }

  /** The first rows that are not blank. Comments are left out, unless there is nothing else. */
  List<Row> rows(byte delimiter, int most) {
    List<Row> rows = rows(delimiter, most, false);
    return rows.isEmpty() ? rows(delimiter, most, true) : rows;
  }

  private List<Row> rows(byte delimiter, int most, boolean withComments) {
    List<Row> rows = new ArrayList<>();
    for (int at = from; rows.size() < most && head.hasLineAt(at); ) {
      if (head.isComment(at) && !withComments) {
        at = head.nextLine(at);
        continue;
      }
      Row row = head.row(at, delimiter);
      if (row.fault() != null || !row.cells().isEmpty()) {
        rows.add(row);
      }
      at = row.end();
    }
    return rows;
  }

  /** The only candidate that divides the first two rows, so that a live pipe need not wait. */
  private byte obvious(byte[] candidates) {
    byte found = Dialect.NONE;
    for (byte candidate : candidates) {
      List<Row> rows = rows(candidate, 2);
      int first = rows.isEmpty() ? 0 : rows.get(0).cells().size();
      int second = rows.size() < 2 ? 0 : rows.get(1).cells().size();
      if (first > 1 || second > 1) {
        if (found != Dialect.NONE || first != second) {
          return Dialect.NONE;
        }
        found = candidate;
      }
    }
    return found;
  }

  /** Counts the rows that are divided, and again those of the most common width. */
  private static int score(List<Row> rows) {
    int divided = 0;
    int malformed = 0;
    int agreeing = 0;
    for (Row row : rows) {
      malformed += row.fault() == null ? 0 : 1;
      if (row.cells().size() > 1) {
        divided++;
        int same = 0;
        for (Row other : rows) {
          same += other.cells().size() == row.cells().size() ? 1 : 0;
        }
        agreeing = Math.max(agreeing, same);
      }
    }
    // Rows are compared by their share, as a wrong delimiter splits a row of several lines.
    return 2 * divided < rows.size() || divided == 0
        ? 0
        : ROWS * ROWS * (divided + agreeing - malformed) / rows.size();
  }

  /** Whether, in rows divided at semicolons, each comma is a decimal one or precedes a space. */
  private static boolean commasArePunctuation(List<Row> rows) {
    for (Row row : rows) {
      for (String cell : row.cells()) {
        boolean number = cell.matches("[^\\p{L},]*\\d,\\d+[^,]*");
        if (cell.startsWith(" ") || (!number && cell.replace(", ", "").contains(","))) {
          return false;
        }
      }
    }
    return true;
  }
}

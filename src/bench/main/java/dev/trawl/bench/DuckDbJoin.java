package dev.trawl.bench;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The peer for lists of keys: joins a text's first column with the list, and counts the rows. */
final class DuckDbJoin {
  /** What precedes the query's own time in the output. */
  static final String SECONDS = "seconds: ";

  private DuckDbJoin() {}

  /** Takes SEMI or ANTI, the list and the text. */
  public static void main(String[] arguments) throws SQLException {
    String query =
        "SELECT count(*) FROM %s text %s JOIN %s list ON text.column0 = list.column0"
            .formatted(table(arguments[2]), arguments[0], table(arguments[1]));
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("SELECT 1");
      long started = System.nanoTime();
      try (ResultSet rows = statement.executeQuery(query)) {
        rows.next();
        System.out.println(SECONDS + (System.nanoTime() - started) / 1e9 + "\n" + rows.getLong(1));
      }
    }
  }

  private static String table(String file) {
    return "read_csv('" + file.replace("'", "''") + "', header = false, all_varchar = true)";
  }
}

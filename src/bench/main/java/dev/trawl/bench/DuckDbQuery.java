package dev.trawl.bench;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Runs a query in DuckDB, and prints its own time and its first value. */
final class DuckDbQuery {
  private DuckDbQuery() {}

  /** Takes the number of threads and the query. */
  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET threads = " + Integer.parseInt(arguments[0]));
      long started = System.nanoTime();
      try (ResultSet rows = statement.executeQuery(arguments[1])) {
        rows.next();
        double seconds = (System.nanoTime() - started) / 1e9;
        System.out.println(Stopwatch.OWN_SECONDS + seconds + "\n" + rows.getString(1));
      }
    }
  }
}

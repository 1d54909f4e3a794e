package dev.trawl.formats.fields;

/** How a table writes a quote inside a quoted value. */
public enum Escape {
  /** Twice, by RFC 4180. A backslash is an ordinary byte. */
  QUOTE,
  /** After a backslash, as Spark does, or twice. A backslash is itself written twice. */
  BACKSLASH,

  /**
   * The same, and a backslash also escapes outside quotes, as in MySQL's {@code INTO OUTFILE}.
   * Spark leaves it as it is there, so the content cannot tell the two apart.
   */
  MYSQL
}

package dev.trawl.formats.fields;

/** How a table writes a quote inside a quoted value. */
public enum Escape {
  /** Twice, by RFC 4180. A backslash is an ordinary byte. */
  QUOTE,
  /** After a backslash, as Spark and MySQL do, or twice. A backslash is itself written twice. */
  BACKSLASH
}

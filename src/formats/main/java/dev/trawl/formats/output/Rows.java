package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.MatchKind;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import java.util.HexFormat;
import java.util.function.UnaryOperator;

/** The records that {@code find} and {@code count} print, in one format. */
public interface Rows {
  Option MATCH = new Option("--match=KIND", "overlapping, leftmost-longest or leftmost-first");
  Option JSON = new Option("--json", "print JSON Lines");

  /** A {@code line} or a {@code record} of 0 is left out. A table has room only for the latter. */
  void match(byte[] file, long line, long record, long start, long end, int id, byte[] pattern);

  void count(long count, int id, byte[] pattern);

  void missing(int id, byte[] pattern);

  void total(long total);

  static Rows of(Arguments arguments, Output out, boolean hex) {
    // Patterns that were given in hex are shown in hex.
    UnaryOperator<byte[]> shown =
        hex ? bytes -> HexFormat.of().formatHex(bytes).getBytes(US_ASCII) : bytes -> bytes;
    return arguments.has(JSON) ? new JsonRows(new Json(out), shown) : new TableRows(out, shown);
  }

  static MatchKind kind(Arguments arguments) {
    return arguments.choice(MATCH, MatchKind.values(), MatchKind.OVERLAPPING);
  }
}

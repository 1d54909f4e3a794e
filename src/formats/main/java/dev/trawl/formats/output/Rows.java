package dev.trawl.formats.output;

import dev.trawl.MatchKind;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.CoverageSink;

/** The records that {@code count} prints, in one format. */
public interface Rows {
  Option MATCH = new Option("--match=KIND", "overlapping, leftmost-longest or leftmost-first");
  Option JSON = new Option("--json", "print JSON Lines");

  void count(long count, int id, byte[] pattern);

  void missing(int id, byte[] pattern);

  void coverage(int covered, int total, long records, int id, byte[] pattern);

  void total(long total);

  /** Prints a row for every pattern, and returns whether a record counted for any. */
  default boolean coverage(CoverageSink found, PatternList list, Settings settings) {
    boolean[] any = {false};
    list.forEachDistinct(
        settings,
        id -> true,
        (pattern, id) ->
            found.row(
                id,
                (same, covered, total, records) -> {
                  coverage(covered, total, records, id, pattern);
                  any[0] |= records > 0;
                }));
    return any[0];
  }

  static Rows of(Arguments arguments, Output out, PatternList list) {
    return arguments.has(JSON)
        ? new JsonRows(new Json(out), list.isHex(), list.labels())
        : new TableRows(out, list.isHex(), list.labels());
  }

  static MatchKind kind(Arguments arguments) {
    return arguments.choice(MATCH, MatchKind.values(), MatchKind.OVERLAPPING);
  }
}

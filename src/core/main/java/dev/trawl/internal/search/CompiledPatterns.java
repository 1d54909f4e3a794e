package dev.trawl.internal.search;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.KeyIndex;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list, and the tables that were built for it before any search. Immutable.
 *
 * @param tables at most one of each type, such as a {@link Filter} of the longer patterns, its
 *     {@link KeyIndex}, and an {@link Automaton} of the others
 * @param reason why these tables were chosen, for people to read
 */
public record CompiledPatterns(Patterns patterns, List<Object> tables, String reason) {
  /** With those of the tables that are not null. */
  public static CompiledPatterns of(Patterns patterns, String reason, @Nullable Object... tables) {
    List<Object> present = new ArrayList<>();
    for (Object table : tables) {
      if (table != null) {
        present.add(table);
      }
    }
    return new CompiledPatterns(patterns, List.copyOf(present), reason);
  }

  /** Its table of this type, if it has one. */
  public <T> @Nullable T find(Class<T> type) {
    for (int i = 0; i < tables.size(); i++) {
      if (type.isInstance(tables.get(i))) {
        return type.cast(tables.get(i));
      }
    }
    return null;
  }

  /** The same tables with an index, for a dictionary that will answer many small searches. */
  public CompiledPatterns indexed(int threads, long heapBytes) {
    Filter filter = find(Filter.class);
    if (filter == null || find(KeyIndex.class) != null) {
      return this;
    }
    List<Object> more = new ArrayList<>(tables);
    more.add(KeyIndex.build(patterns, filter, threads, heapBytes));
    return new CompiledPatterns(patterns, List.copyOf(more), reason);
  }

  /** The same tables with that of the list's indicators, if it has any. */
  public CompiledPatterns withIndicators(Settings settings) {
    if (patterns.histogram().indicators() == 0) {
      return this;
    }
    List<Object> more = new ArrayList<>(tables);
    more.add(IndicatorMatcher.build(patterns, settings));
    return new CompiledPatterns(patterns, List.copyOf(more), reason);
  }

  public MatchRules rules() {
    return patterns.rules();
  }
}

package dev.trawl.spark;

import dev.trawl.Dictionary;
import dev.trawl.Text;
import dev.trawl.TrawlException;
import dev.trawl.spark.internal.sql.TextFunction;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Computes one column function, on the bytes that Spark holds. Each task has a copy. */
final class RowSearch implements TextFunction {
  private static final long serialVersionUID = 1;

  private final BroadcastFile broadcast;
  private final ColumnFunction function;
  private transient @Nullable Dictionary dictionary;
  private transient @Nullable RecentStrings strings;

  RowSearch(BroadcastFile broadcast, ColumnFunction function) {
    this.broadcast = broadcast.requireOpen();
    this.function = function;
  }

  @Override
  public DataType resultType(DataType text) {
    return function.resultType();
  }

  @Override
  public Object apply(ByteBuffer text, boolean isString) {
    try {
      return switch (function) {
        case CONTAINS_ANY -> dictionary().containsMatch(Text.of(text));
        case MATCHES -> patterns(text);
        case FIND_ALL -> findAll(text, isString);
      };
    } catch (TrawlException e) {
      throw broadcast.renamed(e);
    }
  }

  private ArrayData patterns(ByteBuffer text) {
    Set<Integer> ids = new LinkedHashSet<>();
    dictionary()
        .forEachMatch(
            Text.of(text),
            (start, end, id) -> {
              ids.add(id);
              return true;
            });
    return new GenericArrayData(ids.stream().map(this::string).toArray());
  }

  private ArrayData findAll(ByteBuffer text, boolean isString) {
    List<InternalRow> matches = new ArrayList<>();
    Positions positions = new Positions(text, isString);
    dictionary()
        .forEachMatch(
            Text.of(text),
            (start, end, id) -> {
              @Nullable Object[] fields = {
                positions.start((int) start), positions.end((int) end), id, string(id)
              };
              return matches.add(new GenericInternalRow(fields));
            });
    return new GenericArrayData(matches.toArray());
  }

  /** What this function shows of a pattern: its bytes or its label. */
  private @Nullable UTF8String string(int id) {
    if (strings == null) {
      strings = new RecentStrings();
    }
    return strings.get(id, this::read);
  }

  private @Nullable UTF8String read(int id) {
    return function == ColumnFunction.MATCHES
        ? UTF8String.fromBytes(dictionary().patternBytes(id))
        : UTF8String.fromString(dictionary().label(id));
  }

  private Dictionary dictionary() {
    if (dictionary == null) {
      dictionary = open(broadcast);
    }
    return dictionary;
  }

  /** The executor's dictionary. Spark gives a task one core. */
  static Dictionary open(BroadcastFile broadcast) {
    return broadcast.shared(Dictionary.class, Dictionary.builder().threads(1)::open);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowSearch that
        && function == that.function
        && broadcast.identity().equals(that.broadcast.identity());
  }

  @Override
  public int hashCode() {
    return Objects.hash(function.name(), broadcast.identity());
  }
}

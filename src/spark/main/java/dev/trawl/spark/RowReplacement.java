package dev.trawl.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.trawl.Dictionary;
import dev.trawl.Replacer;
import dev.trawl.Text;
import dev.trawl.TrawlException;
import dev.trawl.formats.output.Template;
import dev.trawl.spark.internal.sql.Columns;
import dev.trawl.spark.internal.sql.SqlFunction;
import dev.trawl.spark.internal.sql.TextFunction;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The column function that replaces, on the bytes that Spark holds. Each task has a copy. */
final class RowReplacement implements TextFunction {
  private static final long serialVersionUID = 1;
  private static final String NAME = "replace";

  private final BroadcastFile broadcast;
  private final String with;
  private transient @Nullable Dictionary dictionary;
  private transient @Nullable Replacer replacer;

  private RowReplacement(BroadcastFile broadcast, String with) {
    this.broadcast = broadcast.requireOpen();
    this.with = requireNonNull(with, "the replacement is null");
  }

  static Column of(BroadcastFile dictionary, Column text, String with) {
    return Columns.call(NAME, new RowReplacement(dictionary, with), text);
  }

  /** This function of the dictionary that SQL knows by {@code name}. */
  static SqlFunction inSql(String name, Supplier<BroadcastFile> dictionary) {
    return new SqlFunction(
        name + "_" + NAME,
        "The text with each match replaced. {label} and {match} stand for those.",
        List.of("replacement"),
        constants -> new RowReplacement(dictionary.get(), constants.get(0)));
  }

  @Override
  public DataType resultType(DataType text) {
    return text instanceof BinaryType ? text : DataTypes.StringType;
  }

  @Override
  public Object apply(ByteBuffer text, boolean isString) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(text.remaining());
    try {
      if (dictionary == null || replacer == null) {
        dictionary = RowSearch.open(broadcast);
        replacer = new Template(with.getBytes(UTF_8)).replacer(dictionary::label);
      }
      dictionary.replace(Text.of(text), out, replacer);
    } catch (TrawlException e) {
      throw broadcast.renamed(e);
    }
    return isString ? UTF8String.fromBytes(out.toByteArray()) : out.toByteArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowReplacement that
        && with.equals(that.with)
        && broadcast.identity().equals(that.broadcast.identity());
  }

  @Override
  public int hashCode() {
    return Objects.hash(with, broadcast.identity());
  }
}

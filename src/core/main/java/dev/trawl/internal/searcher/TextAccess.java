package dev.trawl.internal.searcher;

import static java.util.Objects.requireNonNull;

import dev.trawl.Text;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.records.RecordQuery;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Lets {@code trawl-formats} make a {@link Text}, without a public method that must stay. */
public final class TextAccess {
  private static volatile @Nullable Factory factory;

  private TextAccess() {}

  /** Decodes stored bytes, which it takes over, with the resources of the search. */
  public interface Decoder {
    Content decode(Content stored, Settings settings) throws IOException;
  }

  /** What {@link Text} provides. */
  public interface Factory {
    Text decoded(Text stored, Decoder decoder, @Nullable RecordQuery query);

    boolean isCharacters(Text text);
  }

  /** {@link Text} calls this when it is initialized, and so before there is a text to decode. */
  public static void provide(Factory provided) {
    factory = provided;
  }

  /** The decoded bytes of a text or, with a query, the values of its records. */
  public static Text decoded(Text stored, Decoder decoder, @Nullable RecordQuery query) {
    requireNonNull(stored);
    return requireNonNull(factory).decoded(stored, decoder, query);
  }

  /** Whether a text was made of a string, and so is UTF-8 already. */
  public static boolean isCharacters(Text text) {
    requireNonNull(text);
    return requireNonNull(factory).isCharacters(text);
  }
}

package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.Replacer;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.ReplaceSink;
import dev.trawl.internal.sink.ReplaceSink.Accepted;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.sink.Substitute;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The text of {@code --with}, in which <code>{label}</code> and <code>{match}</code> stand for
 * those.
 */
public final class Template {
  public static final Option WITH =
      new Option("--with=TEXT", "what replaces each match; {label} and {match} stand for those");
  public static final Option TEXT =
      new Option("-a, --text", "replace in the bytes, even where an encoding may hide a match");

  private static final String LABEL = "{label}";
  private static final String MATCH = "{match}";

  /** The literal texts. Between each two is the placeholder with the first one's index. */
  private final List<byte[]> literals = new ArrayList<>();

  private final List<String> placeholders = new ArrayList<>();

  public Template(byte[] text) {
    String bytes = new String(text, ISO_8859_1);
    int copied = 0;
    for (int at = 0; at < text.length; at++) {
      for (String placeholder : List.of(LABEL, MATCH)) {
        if (bytes.startsWith(placeholder, at)) {
          literals.add(Arrays.copyOfRange(text, copied, at));
          placeholders.add(placeholder);
          copied = at + placeholder.length();
        }
      }
    }
    literals.add(Arrays.copyOfRange(text, copied, text.length));
  }

  public static void requireIn(Arguments arguments) {
    if (!arguments.has(WITH)) {
      throw arguments.misuse("give the replacement with --with TEXT; --with '' deletes each match");
    }
  }

  /** Fails if a command line asks for the labels of a list that has none. */
  public static void requireLabels(Arguments arguments, PatternList list) {
    if (arguments.word(WITH, "").text().contains(LABEL) && !list.hasLabels() && list.count() > 0) {
      throw arguments.misuse("--with has {label}, but no pattern has a label; give --label-field");
    }
  }

  /** The sink that a command line asks for. */
  public static ReplaceSink sink(Arguments arguments, PatternList list, SelectionOutput output) {
    Template template = new Template(arguments.word(WITH, "").bytes());

    boolean takesBinary = arguments.has(TEXT) || list.isHex() || list.rules().raw();
    Accepted text = list.hasUtf8() ? Accepted.UTF_8 : Accepted.WITHOUT_NUL;
    return ReplaceSink.inParallel(
        () -> template.substitute(list.labels()), takesBinary ? Accepted.ANY_BYTES : text, output);
  }

  /** The template for the library, which has its matches and labels as characters. */
  public Replacer replacer(IntFunction<@Nullable String> labels) {
    return (found, id) -> {
      StringBuilder text = new StringBuilder(new String(literals.get(0), UTF_8));
      for (int i = 0; i < placeholders.size(); i++) {
        text.append(
            placeholders.get(i).equals(MATCH)
                ? found
                : Objects.requireNonNullElse(labels.apply(id), ""));
        text.append(new String(literals.get(i + 1), UTF_8));
      }
      return text;
    };
  }

  /** Where a pattern has no label, nothing stands for it: the pattern might be the secret. */
  public Substitute substitute(IntFunction<byte @Nullable []> labels) {
    return new Substitute() {
      @Override
      public void write(byte[] text, int from, int to, int id, OutputStream out)
          throws IOException {
        out.write(literals.get(0));
        for (int i = 0; i < placeholders.size(); i++) {
          if (placeholders.get(i).equals(MATCH)) {
            out.write(text, from, to - from);
          } else {
            out.write(Objects.requireNonNullElse(labels.apply(id), new byte[0]));
          }
          out.write(literals.get(i + 1));
        }
      }

      @Override
      public boolean readsMatch() {
        return placeholders.contains(MATCH);
      }
    };
  }
}

package dev.trawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.searcher.SearcherHandle;
import dev.trawl.internal.searcher.ShortSearch;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.LineRules;
import dev.trawl.internal.sink.LineSink;
import dev.trawl.internal.sink.MatchSink;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.sink.TextSink;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fixed strings, made ready for exact search. A dictionary is immutable and thread-safe, and one
 * call on a short text is cheap however many patterns it has.
 *
 * <pre>{@code
 * Dictionary names = Dictionary.builder().addLines(Path.of("names.txt")).ignoreCase(true).build();
 * long mentions = names.count(Text.of(Path.of("corpus.txt")));
 * }</pre>
 *
 * <p>A file or stream that cannot be read or written, or a limit that is passed, gives a {@link
 * TrawlException} whose message names the cause.
 */
public final class Dictionary implements AutoCloseable {
  private final SearcherHandle handle;
  private final MatchKind kind;

  Dictionary(Searcher searcher) {
    this.handle = new SearcherHandle(searcher);
    this.kind = searcher.list().kind();
  }

  /** Starts a dictionary. */
  public static DictionaryBuilder builder() {
    return new DictionaryBuilder();
  }

  /** A dictionary of these strings, with the builder's defaults. */
  public static Dictionary of(CharSequence... patterns) {
    return builder().addAll(Arrays.asList(patterns)).build();
  }

  /** Opens a stored dictionary, as {@link DictionaryBuilder#open} does with its defaults. */
  public static Dictionary open(Path file) {
    return builder().open(file);
  }

  /**
   * Stores the patterns, options and tables in one file, for {@link #open} and {@code trawl
   * --dict}. An existing file is replaced in one step, and is left whole if this fails.
   */
  public void save(Path file) {
    try (SearcherHandle.Lease lease = handle.lease()) {
      lease.searcher().save(file);
    }
  }

  /** Whether any pattern matches. The search ends at the first that does. */
  public boolean containsMatch(Text text) {
    String string = text.string();
    if (string != null) {
      return handle.get().containsMatch(string);
    }
    if (text.isShort()) {
      try (ShortSearch search = handle.get().shortSearch()) {
        return text.loadInto(search).containsMatch();
      }
    }
    boolean[] found = {false};
    MatchSink.Receiver first =
        (start, end, cursor) -> {
          found[0] = true;
          return false;
        };
    search(text, eagerSink(first));
    return found[0];
  }

  /** How many matches there are. */
  public long count(Text text) {
    if (text.isShort()) {
      try (ShortSearch search = handle.get().shortSearch()) {
        String string = text.string();
        return string != null ? search.countIn(string) : text.loadInto(search).count();
      }
    }
    CountSink counter = CountSink.ofTotal(kind, Failures::raise);
    search(text, counter);
    return counter.total();
  }

  /** Hands each match to {@code handler}, until it returns false. */
  public void forEachMatch(Text text, MatchHandler handler) {
    if (text.isShort()) {
      try (ShortSearch search = handle.get().shortSearch()) {
        String string = text.string();
        if (string != null) {
          search.forEachMatchIn(string, handler);
        } else {
          text.loadInto(search).forEachMatch(handler);
        }
        return;
      }
    }
    search(text, eagerSink(text.receiver(handler)));
  }

  /**
   * Copies the lines that hold a match, each with its newline, as {@code grep} does. The stream is
   * neither flushed nor closed.
   *
   * @return how many lines were copied
   */
  public long filterLines(Text text, OutputStream out) {
    SelectionOutput copy =
        (line, selected) -> {
          try {
            out.write(line.text(), line.start(), line.end() - line.start());
          } catch (IOException e) {
            throw Failures.of("output", e);
          }
        };
    LineRules rules = new LineRules(handle.get().list().rules(), Terminators.NEWLINE, false);
    LineSink lines = new LineSink(rules, copy);
    search(text, lines);
    return lines.count();
  }

  /**
   * A copy of the pattern with this ID, as it was added.
   *
   * @throws IllegalArgumentException if no pattern has the ID
   */
  public byte[] patternBytes(int id) {
    return handle.get().list().reader().apply(id);
  }

  /** The {@linkplain #patternBytes pattern with this ID}, read as UTF-8. */
  public String pattern(int id) {
    return new String(patternBytes(id), UTF_8);
  }

  /** The label of the pattern with this ID, or null if it has none. */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  public @Nullable String label(int id) {
    byte[] label = handle.get().list().labels().apply(id);
    return label == null ? null : new String(label, UTF_8);
  }

  /**
   * Unmaps a stored dictionary's file and lets go of the tables, which otherwise is left to the
   * garbage collector. Later calls throw {@link IllegalStateException}, and closing again does
   * nothing.
   *
   * <p>Other threads may be searching, and this does not wait for them. A search of a large text
   * runs to its end, and the file is unmapped after the last. A call on a short text either gives
   * its whole result or throws as a later one would.
   */
  @Override
  public void close() {
    handle.close();
  }

  private void search(Text text, TextSink<?> sink) {
    try (SearcherHandle.Lease lease = handle.lease()) {
      lease.searcher().search(text.input(), text.bytes(), sink);
    }
  }

  private MatchSink eagerSink(MatchSink.Receiver receiver) {
    return new MatchSink(kind, receiver, Failures::raise) {
      @Override
      public boolean mayStopEarly() {
        return true;
      }
    };
  }
}
